/* The children N of M with M/N a given socle T.
 *
 * G acts on M/N by conjugation, which is a map to Aut(T) that takes M onto T, and N is the kernel
 * on M. So N is one class of such maps under conjugation in Aut(T). This is a backtrack search for
 * the least of each class, one generator's image at a time. */
#ifndef CORE_SEARCH_NORMAL_NONABELIAN_IMAGES_H
#define CORE_SEARCH_NORMAL_NONABELIAN_IMAGES_H

#include "core/finite/socle.h"
#include "core/search/normal/nonabelian/generator_order.h"
#include "core/search/normal/quotient/extension.h"

typedef struct {
    int image;
    unsigned classes; /* the outer classes that it may have, as bits */
    int centralizing; /* the first so many of `centralizer` commute with all the earlier images */
    int block;        /* of 64 images that was sieved last, or -1 */
    uint64_t passed;  /* those of them that may do, as bits */
} image_choice;

typedef struct {
    arena *arena;
    const quotient *q;
    const socle *socle;
    const order_step *order;
    image_choice *choices; /* by step, and one more */
    const perm **letters;  /* the image of each */
    uint16_t *centralizer;
    uint16_t *queue;
    int *labels;
    stabilizers *generated;
} image_search;

image_search images_open(arena *a, const quotient *q, const socle *s, const order_step *order);

/* Starts a step, after the earlier ones have their images. Its own lies from *first to before the
 * number returned. */
int images_begin(image_search *s, int step, int *first);

/* The first image, from `first` to before `end`, that a few quick tests allow; or `end`. It may
 * stop early, at one that they do not. */
int images_skip(image_search *s, int step, int first, int end);

/* Sets the image. Returns whether a least map can start so. */
bool images_choose(image_search *s, int step, int image);

/* With all images chosen. It is PARENT_NO too unless M maps onto T, as a minimal normal subgroup.
 */
parent_verdict images_verdict(const image_search *s);

/* The table of that child. */
extension images_extend(arena *a, const image_search *s);

#endif
