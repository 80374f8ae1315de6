/* A presentation as the search over images wants it: simplified, with its generators numbered in
 * the order in which they get their images, one to a level.
 *
 * Once the earlier generators have images, a relator that closes at x is an equation
 *
 *     x^e1 F1 x^e2 F2 ... x^ek Fk = 1,
 *
 * where each e is 1 or -1, and each F is the known image of a segment of the relator. Positions
 * depend on the plan, which depends on the arguments alone. */
#ifndef CORE_SEARCH_IMAGES_PLAN_H
#define CORE_SEARCH_IMAGES_PLAN_H

#include "core/group/rewriting/simplify.h"
#include "core/search/images/generator_order.h"

typedef struct {
    const letter *word;
    size_t length;
} segment;

typedef struct {
    uint32_t segment; /* that follows; number 0 is the empty one */
    bool inverse;
} equation_term;

typedef struct {
    const equation_term *terms;
    size_t count;
    uint32_t first_segment, end_segment; /* its own */
    const letter *word;                  /* the whole relator, from its first term on */
    size_t length;
    int level;
} equation;

typedef struct {
    const equation *equations; /* fewest terms first */
    size_t count;
    size_t power; /* of the generator, that is a relator; or 0 */
    int kin;      /* an earlier letter to which the generator is conjugate, or -1 */

    /* If the relators fix its sign: the earlier generators whose signs have that product. */
    bool has_sign;
    uint64_t sign;
} plan_level;

/* {0} may be cleared. */
typedef struct {
    simplified generators;
    int rank;
    double cost; /* a forecast, in steps */
    plan_level *levels;
    segment *segments;
    uint32_t segment_count;

    equation *equations;
    equation_term *terms;
    letter *letters;
} image_plan;

static inline size_t common_divisor(size_t a, size_t b)
{
    while (b) {
        size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Each of these returns false when memory runs out, and the plan is to be cleared even so. */

/* Takes a small share of what the search in that group would. */
bool image_plan_make(image_plan *p, const stallings_words *relators, image_group in);

/* The same levels with more relators, in the plan's generators, which follow from its own. */
bool image_plan_extend(image_plan *p, const image_plan *from, const stallings_words *more);

/* The same, unless it would look for better generators: then it sets only the cost before that, and
 * leaves `levels` NULL. */
bool image_plan_sketch(image_plan *p, const stallings_words *relators, image_group in);

/* About the steps that looking takes, given that cost. */
double image_plan_effort(double cost);

void image_plan_clear(image_plan *p);

#endif
