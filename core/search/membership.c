#include "core/search/membership.h"

#include "core/group/invariants/cycles.h"
#include "core/search/problem/problem.h"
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

static bool has_passport(const stallings_subgroup *h, const passport *wanted, stallings_error *why)
{
    letter generators[STALLINGS_MAX_RANK];
    for (int g = 0; g < h->ambient_rank; g++)
        generators[g] = (letter)(2 * g);
    bool same = h->vertices == wanted->degree;
    for (int type = 0; same && type < wanted->types; type++) {
        bool is_product = type == h->ambient_rank;
        int32_t *cycles =
            cycles_count(h, generators + (is_product ? 0 : type), is_product ? (size_t)type : 1);
        if (!cycles)
            return error_false(why, "out of memory");
        for (int n = 1; wanted->is_given[type] && n <= wanted->degree; n++)
            same &= cycles[n] == passport_cycles(wanted, type)[n];
        free(cycles);
    }
    return same || error_false(why, "its passport is not the job's");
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
    return !p->passport.degree || has_passport(h, &p->passport, why);
}

bool index_admits(const census_spec *spec, const stallings_subgroup *h, stallings_error *why)
{
    if (spec->normal_only && !stallings_subgroup_is_normal(h))
        return error_false(why, "it is not normal, and the job keeps only normal subgroups");
    if (!spec->relators && !census_filters(spec))
        return true;
    index_problem p;
    bool admits =
        index_problem_read(&p, spec, NULL, NULL, why) == STALLINGS_OK && solves(&p, spec, h, why);
    index_problem_clear(&p);
    return admits;
}
