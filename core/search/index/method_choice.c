#include "core/search/index/method_choice.h"

#include "core/search/forcing/forcing.h"
#include "core/search/index/trials.h"
#include "core/search/normal/normal.h"
#include "core/word/cyclic.h"

#include <math.h>

enum { LEAST_INDEX_FOR_IMAGES = 4 };

/* In steps. */
enum {
    NOT_WORTH_A_TRIAL = 12000,
    WORTH_OWN_TRIALS = 100000,
    WORTH_SIMPLIFYING = 1000000 /* for coset tables; ten times that if the images are ahead */
};

/* What it takes to list the pairs: there are about n! of them, and twice as many with repeats. */
static double listing_cost(const index_search *s)
{
    double cost = 0;
    for (int n = s->problem.min_index; n <= s->problem.max_index; n++)
        if (!s->pairs.room || n > PAIRS_MOST_KEPT_DEGREE)
            cost += image_group_symmetric(n).order;
    return cost;
}

/* The cost of the search over images, or infinity if the tables are clearly ahead. It carries their
 * trials as far as it takes to compare the two. */
static double weigh_images(index_search *s, growth *tables)
{
    const index_problem *p = &s->problem;
    image_group in = image_group_symmetric(p->max_index);
    double listing = listing_cost(s);
    /* So few generators have so few images, whatever the relators. */
    double all = listing + in.order * (p->ambient_rank == 2 ? 0.5 : in.order / 4);
    if (p->ambient_rank <= 3 && all < NOT_WORTH_A_TRIAL)
        return all;
    image_plan_clear(&s->plan);
    if (!image_plan_sketch(&s->plan, p->relators, in)) {
        image_plan_clear(&s->plan);
        return INFINITY;
    }
    double glance = listing + s->plan.cost;
    if (glance < NOT_WORTH_A_TRIAL)
        return glance;
    double least = listing + image_plan_effort(glance);
    growth_extend(tables, s, glance);
    bool is_ahead = p->cycles.count ? trial_beats(s, tables->method, least)
                                    : !tables->is_bound && tables->forecast < least;
    if (is_ahead || !index_search_plan(s))
        return INFINITY;
    double images = listing + s->plan.cost;
    /* The plan's forecast runs low where many maps have small images. */
    if (images > WORTH_OWN_TRIALS || (!tables->is_bound && tables->forecast < 30 * images)) {
        growth own = {METHOD_IMAGES};
        growth_extend(&own, s, fmax(tables->forecast, 4 * images));
        images = fmax(listing, own.forecast);
    }
    /* Nor do small degrees show how many images commute with a few that move few points. */
    if (s->plan.rank > 3 && p->max_index > 7)
        images = fmax(images, in.order * (s->plan.rank - 2) * (s->plan.rank - 2));
    if (images > 2 * glance)
        growth_extend(tables, s, images);
    return images;
}

static bool is_simpler(const index_search *s)
{
    return s->group.relators->ambient_rank < s->problem.ambient_rank ||
           8 * letters_in(s->group.relators) <= 7 * letters_in(s->problem.relators);
}

/* Short relators in many generators may suit coset tables better than long ones in few, so that is
 * tried too. */
static bool simplifying_pays(index_search *s, const growth *tables, double images)
{
    if (images < 10 * WORTH_SIMPLIFYING ||
        (!tables->is_bound && tables->forecast < WORTH_SIMPLIFYING) ||
        !index_search_can_use(s, METHOD_FORCING_SIMPLIFIED) || !is_simpler(s))
        return false;
    growth own = {METHOD_FORCING_SIMPLIFIED};
    growth_extend(&own, s, isfinite(images) ? images : WORTH_SIMPLIFYING);
    return own.forecast < images &&
           (own.index > tables->index ||
            (own.index == tables->index && 2 * own.latest < tables->latest));
}

/* Of the methods for subgroups that need not be normal. */
static index_method weigh_methods(index_search *s, index_method table_method)
{
    const index_problem *p = &s->problem;
    growth tables = {table_method};
    double images = index_search_can_use(s, METHOD_IMAGES) ? weigh_images(s, &tables) : INFINITY;
    if (images < NOT_WORTH_A_TRIAL && !tables.index)
        return METHOD_IMAGES;
    if (!tables.index && table_method == METHOD_FORCING && !p->cycles.count)
        growth_extend(&tables, s, WORTH_SIMPLIFYING);
    /* A trial that was given up took an eighth of the rival's cost, at a lesser index. */
    bool is_behind = images < tables.forecast * (tables.is_bound ? 4 : 1) ||
                     (p->cycles.count && isfinite(images)) ||
                     (tables.is_bound && images < 8.0 * TRIAL_MOST_WORK);
    index_method best = is_behind ? METHOD_IMAGES : table_method;
    if (tables.index && table_method == METHOD_FORCING && simplifying_pays(s, &tables, images))
        best = METHOD_FORCING_SIMPLIFIED;
    /* The others only filter by cycle types. */
    return best != table_method && p->cycles.count &&
                   trial_beats(s, table_method, isfinite(images) ? images : tables.forecast)
               ? table_method
               : best;
}

/* Rows are stored fastest in the order of Sims' search, and the free group's are counted fastest
 * with no base compared. The gain is not worth a shard that would not merge with those of format 1.
 */
static bool classes_pay(const index_search *s)
{
    const index_problem *p = &s->problem;
    return (s->spec.packed ? p->invariants & INVARIANTS_COSTLY : p->invariants) ||
           (s->spec.count_only && (index_problem_has_conditions(p) || s->spec.has_groups ||
                                   (p->relators->count && s->spec.shards <= 1)));
}

static bool is_free_product(const stallings_words *relators)
{
    for (size_t i = 0; i < relators->count; i++)
        if (word_root(words_at(relators, i), words_length(relators, i)) > 1)
            return false;
    return true;
}

/* Sims' search is nearly as fast in a free product of cyclic groups. Its order packs best, and its
 * shards merge with those of earlier releases. */
static index_method choose_table_method(index_search *s)
{
    const index_problem *p = &s->problem;
    bool keeps_sims = (s->spec.packed || s->spec.shards > 1) && !s->spec.cycles &&
                      !s->spec.torsion_free && is_free_product(p->group.relators);
    if (!keeps_sims && index_search_can_use(s, METHOD_FORCING) && forcing_pays(p))
        return METHOD_FORCING;
    return index_search_can_use(s, METHOD_SIMS_BY_CLASSES) && classes_pay(s)
               ? METHOD_SIMS_BY_CLASSES
               : METHOD_SIMS;
}

index_method index_search_choose(index_search *s)
{
    const index_problem *p = &s->problem;
    if (s->spec.kind == CENSUS_QUOTIENTS)
        return census_has_targets(&s->spec) ? METHOD_ONTO : METHOD_DESCENT;
    if (s->spec.normal_only)
        return !index_search_can_use(s, METHOD_SIMS) || normal_lattice_pays(p) ? METHOD_DESCENT
                                                                               : METHOD_SIMS;
    index_method table_method = choose_table_method(s);
    bool has_rivals = p->max_index >= LEAST_INDEX_FOR_IMAGES && p->ambient_rank > 1 &&
                      p->torsion.divisor <= 1 && letters_in(p->group.relators) > 0;
    return has_rivals ? weigh_methods(s, table_method) : table_method;
}
