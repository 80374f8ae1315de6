/* Images in a target, each tuple once up to its automorphisms. They need not generate it, though
 * some that generate an abelian group are left out where the target is not one.
 *
 * A member is an element's number, and a batch is a range of those. So a level may take its
 * candidates from any list that holds all its members: the least of each orbit, a conjugacy class,
 * the elements of some order, or the solutions of an equation that holds the generator once or
 * twice. */
#ifndef CORE_SEARCH_IMAGES_TARGETS_TARGET_SOURCE_H
#define CORE_SEARCH_IMAGES_TARGETS_TARGET_SOURCE_H

#include "core/search/images/source.h"
#include "core/search/images/targets/listed_target.h"

enum { TARGET_BATCH = 1 << 14 };

typedef struct target_level target_level;

/* {0} is ready to be started, for one target and plan after another. */
typedef struct {
    image_source source;
    const image_plan *plan;
    listed_target *target;
    element *images; /* of each level */

    /* For a target with `outer`: the outer classes that each level may have, as bits. They are all
     * at first, and the user may change a level's before it is sifted. */
    uint32_t *outer_classes;

    first_image *first;
    sieve sieve;
    target_level *levels;
    int room;  /* for levels */
    int fixed; /* the levels up to this one have their fixers */
} target_source;

/* It borrows the plan and the target. NULL when memory runs out. O(rank). */
image_source *target_source_start(target_source *s, const image_plan *plan, listed_target *t);
void target_source_clear(target_source *s);

/* Gives a level an image that is known to do, but offers the next level none. */
void target_source_set(target_source *s, int level, element image);

/* The image of a word in the generators that have images. O(length). */
element target_source_evaluate(const target_source *s, const letter *word, size_t length);

#endif
