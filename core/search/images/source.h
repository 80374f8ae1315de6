/* Where the search over images gets its images. Each level of a plan offers them in batches, and
 * only those that satisfy the level's equations and are the least of their kind: no symmetry that
 * fixes the earlier images takes one to a lesser. So each class of maps is met once.
 *
 * A batch's and a member's numbers are digits of a position. They never depend on the processor, or
 * on what happens to be kept from earlier searches. */
#ifndef CORE_SEARCH_IMAGES_SOURCE_H
#define CORE_SEARCH_IMAGES_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct image_source image_source;

typedef struct {
    /* Moves *batch on to the first that may have members; false if there is none. A level's batches
     * are asked for in turn, from 0. */
    bool (*seek)(image_source *s, int level, uint32_t *batch);

    /* The number of members of the batch last sought. *members is their numbers in increasing
     * order, or NULL if they count from 0. It takes some milliseconds at most. */
    size_t (*sift)(image_source *s, int level, uint32_t batch, const uint32_t **members);

    /* Gives the level an image from the batch last sifted. False if that leads nowhere. */
    bool (*choose)(image_source *s, int level, uint32_t member);
} source_moves;

/* The head of each source's own structure. */
struct image_source {
    const source_moves *moves;
    int levels;
    uint64_t work; /* in steps of some ten nanoseconds, for its user to take */
    bool failed;   /* memory ran out */
};

#endif
