#include "core/search/membership.h"

#include "core/group/invariants/cycles.h"
#include "core/search/orbits/leader.h"
#include "core/search/problem/conditions.h"
#include "core/subgroup/graph/basis.h"

#include <inttypes.h>
#include <stdlib.h>

bool is_class_representative(const stallings_subgroup *h, stallings_error *why)
{
    stallings_subgroup *rep = NULL;
    if (stallings_subgroup_class_rep(&rep, h, why) != STALLINGS_OK)
        return false;
    bool same = rep->vertices == h->vertices && rep->arcs == h->arcs &&
                memcmp(rep->first, h->first, (size_t)h->vertices * sizeof *h->first) == 0 &&
                memcmp(rep->label, h->label, h->arcs * sizeof *h->label) == 0 &&
                memcmp(rep->target, h->target, h->arcs * sizeof *h->target) == 0;
    stallings_subgroup_free(rep);
    return same || error_false(why, "it is not the representative of its conjugacy class");
}

/* The length of the last word of the canonical form, or -1 if memory runs out. */
static int64_t longest_basis_word(const stallings_subgroup *h)
{
    basis b = {0};
    int64_t length = -1;
    if (h && basis_init(&b, h))
        length = b.count ? (int64_t)basis_spell_word(&b, b.count - 1) : 0;
    basis_clear(&b);
    return length;
}

/* A class belongs to a `words` job if any conjugate does, which need not be its representative. */
bool words_admit(const census_spec *spec, const stallings_subgroup *h, stallings_error *why)
{
    int64_t length = longest_basis_word(h);
    for (vertex v = 1; spec->up_to_conjugacy && length > spec->max_length && v < h->vertices; v++) {
        stallings_subgroup *conjugate = graph_rebase(h, v);
        length = longest_basis_word(conjugate);
        stallings_subgroup_free(conjugate);
    }
    if (length < 0)
        return error_false(why, "out of memory");
    return length <= spec->max_length ||
           error_false(why, "words of length up to %" PRId64 " do not generate it",
                       spec->max_length);
}

/* How many of the words are loops at v. */
static size_t loops_at(const stallings_subgroup *h, const stallings_words *words, vertex v)
{
    size_t loops = 0;
    for (size_t i = 0; i < words->count; i++)
        loops += graph_read(h, v, words_at(words, i), words_length(words, i)) == v;
    return loops;
}

static bool has_cycles(const stallings_subgroup *h, const cycle_condition *type,
                       stallings_error *why)
{
    int32_t *cycles = cycles_count(h, type->word, type->length);
    if (!cycles)
        return error_false(why, "out of memory");
    bool same = type->every ? (int64_t)cycles[0] * type->every == h->vertices &&
                                  cycles[type->every] == cycles[0]
                            : cycles[1] == h->vertices - type->moved;
    for (size_t i = 0; same && i < type->kinds; i++)
        same = cycles[type->counts[i].length] == type->counts[i].count;
    free(cycles);
    return same || error_false(why, type->every ? "it has an element of finite order"
                                                : "its cycle types are not the job's");
}

typedef struct {
    const index_problem *problem;
    int64_t order; /* of a kernel's quotient, or 0 */
} question;

static stallings_status meets_conditions(bool *meets, void *context, const coset_action *a,
                                         stallings_error *error)
{
    const question *q = context;
    return q->order ? conditions_hold_in_kernel(meets, q->problem, a, q->order, error)
                    : conditions_hold_in_class(meets, q->problem, a, error);
}

/* Which members meet an SQL condition is not known here. */
static bool is_kept(const index_problem *p, const census_spec *spec, const coset_action *a,
                    int64_t order, stallings_error *why)
{
    question q = {p, order};
    bool kept = false;
    if (meets_conditions(&kept, &q, a, why))
        return false;
    if (!kept)
        return error_false(why, "it does not meet the job's conditions");
    if (!p->automorphisms || spec->condition)
        return true;
    orbit_walk w = {meets_conditions, &q, spec->watch};
    stallings_status status = orbit_lead(&kept, &w, p->automorphisms, a, order, why);
    orbit_walk_clear(&w);
    return !status && (kept || error_false(why, "another member of its orbit has a lesser table"));
}

static bool solves(const index_problem *p, const census_spec *spec, const stallings_subgroup *h,
                   stallings_error *why)
{
    bool contains = false;
    if (h->ambient_rank != p->ambient_rank)
        return error_false(why, "ambient_rank is %d, but its group's is %d", h->ambient_rank,
                           p->ambient_rank);
    for (vertex v = 0; v < h->vertices; v++) {
        if (loops_at(h, p->group.relators, v) < p->group.relators->count)
            return error_false(why, "it does not hold the normal closure of the job's relators");
        if (loops_at(h, p->excluding, v))
            return error_false(why, "it holds a conjugate of a word that the job excludes");
        if (v == 0 || spec->up_to_conjugacy)
            contains |= loops_at(h, p->containing, v) == p->containing->count;
    }
    if (!contains)
        return error_false(why, "it does not hold the words that the job asks for");
    if (p->passport.degree && h->vertices != p->passport.degree)
        return error_false(why, "its passport is not the job's");
    for (size_t i = 0; i < p->cycles.count; i++)
        if (!has_cycles(h, &p->cycles.at[i], why))
            return false;
    coset_action a = action_of(h);
    return (!p->torsion.divisor && !p->automorphisms) ||
           is_kept(p, spec, &a, h->normal ? h->vertices : 0, why);
}

bool index_admits(const census_spec *spec, const stallings_subgroup *h, stallings_error *why)
{
    if (spec->normal_only && !stallings_subgroup_is_normal(h))
        return error_false(why, "it is not normal, and the job keeps only normal subgroups");
    if (!spec->relators && !spec->up_to && !census_filters(spec))
        return true;
    index_problem p;
    bool admits =
        index_problem_read(&p, spec, NULL, NULL, why) == STALLINGS_OK && solves(&p, spec, h, why);
    index_problem_clear(&p);
    return admits;
}

bool quotients_admit(const census_spec *spec, const coset_action *a, int64_t order,
                     stallings_error *why)
{
    index_problem p;
    bool admits = index_problem_read(&p, spec, NULL, NULL, why) == STALLINGS_OK;
    if (admits && a->ambient_rank != p.ambient_rank)
        admits = error_false(why, "it has %d generators, but its group has %d", a->ambient_rank,
                             p.ambient_rank);
    if (admits && (order < p.min_index || (p.max_index && order > p.max_index)))
        admits = error_false(why, "its order is outside the job's range");
    /* A kernel holds the relators as it holds any other words. */
    index_problem plain = {.containing = p.group.relators, .excluding = &(stallings_words){0}};
    bool holds = false;
    admits = admits && !conditions_hold_in_kernel(&holds, &plain, a, order, why) &&
             (holds || error_false(why, "it is not a quotient of the job's group")) &&
             is_kept(&p, spec, a, order, why);
    index_problem_clear(&p);
    return admits;
}
