#include "core/search/images/plan.h"

#include "core/group/rewriting/explore.h"
#include "core/search/images/conjugates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_COST_TO_SIMPLIFY = 5000,
    LEAST_COST_TO_EXPLORE = 20000,
    SEGMENTS_COMPARED = 64 /* with a new one, to share its image */
};

/* ---- Generators ---- */

static double cost_of(const void *context, const stallings_words *relators)
{
    letter kin[STALLINGS_MAX_RANK];
    int order[STALLINGS_MAX_RANK];
    conjugates_find(kin, relators);
    return generator_order_choose(order, relators, kin, *(const image_group *)context);
}

/* Renumbers the generators in their best order, and returns its cost; or 0. */
static double put_in_order(simplified *s, letter *kin, const letter *old_kin, image_group in)
{
    int rank = s->relators->ambient_rank;
    int order[STALLINGS_MAX_RANK];
    conjugates_find(kin, s->relators);
    conjugates_inherit(kin, s->originals, old_kin);
    double cost = generator_order_choose(order, s->relators, kin, in);
    simplified step = {NULL, substitute_identity(rank), substitute_identity(rank)};
    bool ok = cost > 0 && step.images && step.originals;
    for (int i = 0; ok && i < rank; i++) {
        step.images->letters[order[i]] = (letter)(2 * i);
        step.originals->letters[i] = (letter)(2 * order[i]);
    }
    step.relators = ok ? substitute(s->relators, step.images, true) : NULL;
    ok = ok && simplify_follow(s, &step);
    simplify_clear(&step);
    if (!ok)
        return 0;
    conjugates_find(kin, s->relators);
    conjugates_inherit(kin, s->originals, old_kin);
    return cost;
}

/* New generators may no longer be known as conjugates, and so be worse after all. */
static bool explore_generators(image_plan *p, letter *kin, const letter *old_kin,
                               const stallings_words *relators, image_group in)
{
    letter other_kin[STALLINGS_MAX_RANK];
    simplified other;
    bool ok = simplify(&other, relators) &&
              simplify_further(&other, &(search_cost){cost_of, &in, p->cost});
    double cost = ok ? put_in_order(&other, other_kin, old_kin, in) : 0;
    if (cost > 0 && cost <= p->cost) {
        simplified worse = p->generators;
        p->generators = other;
        other = worse;
        p->cost = cost;
        memcpy(kin, other_kin, p->generators.originals->count * sizeof *kin);
    }
    simplify_clear(&other);
    return cost > 0;
}

static bool simplify_generators(image_plan *p, letter *kin, letter *old_kin,
                                const stallings_words *relators, image_group in)
{
    simplified *s = &p->generators;
    if (!simplify_nothing(s, relators))
        return false;
    conjugates_find(old_kin, s->relators);
    if (relators->ambient_rank > 3 || cost_of(&in, s->relators) >= LEAST_COST_TO_SIMPLIFY) {
        simplify_clear(s);
        if (!simplify(s, relators))
            return false;
    }
    p->cost = put_in_order(s, kin, old_kin, in);
    return p->cost > 0;
}

double image_plan_effort(double cost)
{
    return fmin(cost / EXPLORE_SHARE, EXPLORE_MOST_WORK / 10.0);
}

/* ---- Equations ---- */

static uint32_t add_segment(image_plan *p, const equation *q, segment s)
{
    for (uint32_t i = q->first_segment;
         i < p->segment_count && i < q->first_segment + SEGMENTS_COMPARED; i++)
        if (p->segments[i].length == s.length &&
            !memcmp(p->segments[i].word, s.word, s.length * sizeof *s.word))
            return i;
    p->segments[p->segment_count] = s;
    return p->segment_count++;
}

/* Rotates the relator to start with its last generator, and splits it at each occurrence. It uses
 * the letters and terms from `at` on. */
static equation split(image_plan *p, size_t at, const letter *relator, size_t length)
{
    size_t start = 0;
    for (size_t k = 1; k < length; k++)
        start = relator[k] / 2 > relator[start] / 2 ? k : start;
    letter *word = p->letters + at;
    memcpy(word, relator + start, (length - start) * sizeof *word);
    memcpy(word + length - start, relator, start * sizeof *word);
    equation q = {p->terms + at, 0, p->segment_count, 0, word, length, word[0] / 2};
    for (size_t k = 0, end = 1; k < length; k = end++) {
        while (end < length && word[end] / 2 != q.level)
            end++;
        segment s = {word + k + 1, end - k - 1};
        p->terms[at + q.count++] =
            (equation_term){s.length ? add_segment(p, &q, s) : 0, word[k] & 1};
    }
    q.end_segment = p->segment_count;
    return q;
}

static int compare_equations(const void *left, const void *right)
{
    const equation *a = left;
    const equation *b = right;
    if (a->level != b->level)
        return a->level - b->level;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    return (a->length != b->length ? a->length < b->length : a->word < b->word) ? -1 : 1;
}

/* The signs of permutations satisfy the relators too. This eliminates the later generators. */
static void find_signs(image_plan *p, const equation *q)
{
    uint64_t odd = 0;
    for (size_t k = 0; k < q->length; k++)
        odd ^= (uint64_t)1 << q->word[k] / 2;
    while (odd) {
        int last = 63 - __builtin_clzll(odd);
        plan_level *level = &p->levels[last];
        odd ^= (uint64_t)1 << last;
        level->sign = level->has_sign ? level->sign : odd;
        level->has_sign = true;
        odd ^= level->sign;
    }
}

static bool make_levels(image_plan *p, const stallings_words *relators)
{
    size_t letters = letters_in(relators) + 1;
    p->rank = relators->ambient_rank;
    p->levels = calloc((size_t)p->rank, sizeof *p->levels);
    p->equations = malloc((relators->count + 1) * sizeof *p->equations);
    p->segments = malloc(letters * sizeof *p->segments);
    p->terms = malloc(letters * sizeof *p->terms);
    p->letters = malloc(letters * sizeof *p->letters);
    if (!p->levels || !p->equations || !p->segments || !p->terms || !p->letters)
        return false;
    p->segments[p->segment_count++] = (segment){p->letters, 0};
    for (size_t i = 0; i < relators->count; i++)
        p->equations[i] =
            split(p, words_start(relators, i), words_at(relators, i), words_length(relators, i));
    qsort(p->equations, relators->count, sizeof *p->equations, compare_equations);
    for (const equation *q = p->equations; q < p->equations + relators->count; q++) {
        plan_level *level = &p->levels[q->level];
        level->equations = level->count++ ? level->equations : q;
        if (q->count == q->length)
            level->power = common_divisor(level->power, q->count);
        if (q->level < 64)
            find_signs(p, q);
    }
    return true;
}

static bool make(image_plan *p, const stallings_words *relators, image_group in, bool explores)
{
    *p = (image_plan){0};
    letter kin[STALLINGS_MAX_RANK];
    letter old_kin[STALLINGS_MAX_RANK];
    if (!simplify_generators(p, kin, old_kin, relators, in))
        return false;
    if (p->cost >= LEAST_COST_TO_EXPLORE && p->generators.relators->ambient_rank > 2 &&
        (!explores || !explore_generators(p, kin, old_kin, relators, in)))
        return !explores;
    if (!make_levels(p, p->generators.relators))
        return false;
    for (int g = 0; g < p->rank; g++)
        p->levels[g].kin = kin[g] / 2 < g ? kin[g] : -1;
    return true;
}

bool image_plan_make(image_plan *p, const stallings_words *relators, image_group in)
{
    return make(p, relators, in, true);
}

bool image_plan_sketch(image_plan *p, const stallings_words *relators, image_group in)
{
    return make(p, relators, in, false);
}

bool image_plan_extend(image_plan *p, const image_plan *from, const stallings_words *more)
{
    *p = (image_plan){.cost = from->cost};
    bool ok = simplify_nothing(&p->generators, more);
    const stallings_words *own = from->generators.relators;
    for (size_t i = 0; ok && i < own->count; i++)
        ok = words_add(p->generators.relators, words_at(own, i), words_length(own, i));
    ok = ok && make_levels(p, p->generators.relators);
    for (int g = 0; ok && g < p->rank; g++)
        p->levels[g].kin = from->levels[g].kin;
    return ok;
}

void image_plan_clear(image_plan *p)
{
    simplify_clear(&p->generators);
    free(p->levels);
    free(p->segments);
    free(p->equations);
    free(p->terms);
    free(p->letters);
    *p = (image_plan){0};
}
