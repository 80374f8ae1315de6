/* The search over generators' images, as a tree. It goes through stages, each a finite group in
 * which the images lie: a symmetric group for each index, or each target of a job.
 *
 * A position is 4-byte big-endian numbers: the stage, and then for each level a batch and a member
 * (source.h). */
#ifndef CORE_SEARCH_IMAGES_IMAGE_TREE_H
#define CORE_SEARCH_IMAGES_IMAGE_TREE_H

#include "core/census/tree.h"
#include "core/search/images/source.h"
#include "core/search/problem/results.h"

typedef struct image_tree image_tree;

typedef struct {
    const uint32_t *members;
    size_t count, next;
} sifted_batch;

/* The head of a search's own structure, which sets the first five. */
struct image_tree {
    tree tree;
    uint32_t first_stage, end_stage;
    image_source *(*open_stage)(image_tree *t, uint32_t stage); /* NULL if it is empty, or fails */
    void (*keep)(image_tree *t);                                /* when every level has its image */

    index_results *results;
    image_source *source;
    uint32_t *digits, *position; /* the second in big-endian */
    sifted_batch *batches;       /* of each level */
};

/* For sources of at most so many levels. False when memory runs out; it is to be cleared even so.
 */
bool image_tree_init(image_tree *t, const census_spec *spec, index_results *results, int levels,
                     void (*close)(census *c));
void image_tree_clear(image_tree *t);

#endif
