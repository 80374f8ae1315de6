/* Setting up the search by forcing. */
#include "core/search/forcing/forcing.h"

#include "core/search/forcing/search.h"
#include "core/subgroup/graph/graph.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

/* The rivals take memory in proportion to the rank and to the square of the index. */
enum { MOST_GENERATORS = 256 };

bool forcing_can_search(const index_problem *p)
{
    return !p->is_normal && p->ambient_rank <= MOST_GENERATORS &&
           p->max_index <= CENSUS_MAX_INDEX && traces_fit(p);
}

bool forcing_pays(const index_problem *p)
{
    bool is_pruned = p->cycles.count > 0;
    for (size_t i = 0; i < p->relators->count; i++)
        is_pruned |= word_root(words_at(p->relators, i), words_length(p->relators, i)) > 1;
    return is_pruned && !p->containing->count && forcing_can_search(p);
}

/* The length of cycle that has the fewest points, if they are at most half of all. */
static void choose_anchor(forcing *f, const index_problem *p)
{
    int32_t fewest = p->max_index / 2 + 1;
    for (size_t i = 0; i < p->cycles.count; i++) {
        const cycle_condition *c = &p->cycles.at[i];
        const trace_rule *rule = traces_find_rule(&f->traces, c->word, c->length);
        for (size_t k = 0; rule && rule->is_counted && k < c->kinds; k++) {
            if (c->counts[k].length * c->counts[k].count < fewest) {
                fewest = c->counts[k].length * c->counts[k].count;
                f->anchor = rule;
                f->anchor_length = c->counts[k].length;
            }
        }
    }
}

/* The subgroup's own presentation: the relators in its generators, with all others made trivial. A
 * cyclic one may be smaller than those say. */
static stallings_words *present(const finite_subgroup *k, const stallings_words *relators)
{
    bool is_inside[STALLINGS_MAX_RANK] = {false};
    letter power[CENSUS_MAX_INDEX];
    for (int i = 0; i < k->rank; i++)
        is_inside[k->generators[i] / 2] = true;
    for (int i = 0; i < k->order; i++)
        power[i] = k->generators[0];
    stallings_words *own = words_new(relators->ambient_rank);
    bool ok = own && words_add(own, power, (size_t)k->order);
    for (letter x = 0; ok && x < 2 * relators->ambient_rank; x += 2)
        ok = is_inside[x / 2] || words_add(own, &x, 1);
    for (size_t i = 0; ok && i < relators->count; i++) {
        size_t inside = 0;
        while (inside < words_length(relators, i) && is_inside[words_at(relators, i)[inside] / 2])
            inside++;
        ok = inside < words_length(relators, i) || words_add(own, words_at(relators, i), inside);
    }
    if (!ok)
        stallings_words_free(own);
    return ok ? own : NULL;
}

/* Takes the Cayley graph of k as the block, unless some relator of k goes by way of other
 * generators, so that its own present a larger group. */
static stallings_status make_block(forcing *f, const finite_subgroup *k,
                                   const stallings_words *relators)
{
    stallings_words *own = present(k, relators);
    stallings_subgroup *trivial = graph_new(relators->ambient_rank, 1, 0);
    stallings_subgroup *cayley = NULL;
    stallings_status status = STALLINGS_NO_MEMORY;
    if (own && trivial) {
        trivial->first[0] = trivial->first[1] = 0;
        status =
            stallings_subgroup_enumerate(&cayley, trivial, own, &(stallings_limits){1 << 16}, NULL);
    }
    if (cayley && cayley->vertices == k->order) {
        f->block_size = cayley->vertices;
        for (vertex v = 0; v < cayley->vertices; v++) {
            for (int i = 0; i < 2 * k->rank; i++) {
                letter x = (letter)(k->generators[i / 2] + i % 2);
                trace_edge e = {x, (uint8_t)v, (uint8_t)graph_read(cayley, v, &x, 1)};
                buffer_add(&f->block, &e, sizeof e);
            }
        }
    }
    stallings_subgroup_free(cayley);
    stallings_subgroup_free(trivial);
    stallings_words_free(own);
    return status == STALLINGS_NO_MEMORY || f->block.failed ? STALLINGS_NO_MEMORY : STALLINGS_OK;
}

static bool choose_block(forcing *f, const index_problem *p)
{
    const finite_subgroup *largest = NULL;
    for (size_t i = 0; p->torsion.divisor <= p->max_index && i < torsion_count(&p->torsion); i++) {
        const finite_subgroup *k = torsion_subgroup(&p->torsion, i);
        largest = !largest || k->order > largest->order ? k : largest;
    }
    return !largest || make_block(f, largest, p->group.relators) == STALLINGS_OK;
}

static void close_forcing(census *c)
{
    forcing *f = (forcing *)c;
    traces_clear(&f->traces);
    table_clear(&f->table);
    buffer_clear(&f->block);
    free(f->path);
    free(f->digits);
    free(f->vertex_from);
    free(f->number_from);
    free(f->rivals);
    free(f);
}

static bool allocate(forcing *f, const index_problem *p)
{
    size_t vertices = (size_t)p->max_index + 1;
    size_t depth = (size_t)p->ambient_rank * vertices + 1;
    f->path = calloc(depth, sizeof *f->path);
    f->digits = calloc(depth, sizeof *f->digits);
    f->vertex_from = calloc(vertices, sizeof *f->vertex_from);
    f->number_from = calloc(vertices, sizeof *f->number_from);
    f->rivals = malloc(depth * vertices * sizeof *f->rivals);
    f->tree.position.data = (const char *)f->digits;
    return f->path && f->digits && f->vertex_from && f->number_from && f->rivals &&
           traces_init(&f->traces, p) &&
           table_init(&f->table, f->results->problem->ambient_rank, p->max_index);
}

static stallings_status open_on(census **opened, const census_spec *spec, index_results *results,
                                const index_problem *p, const stallings_words *images,
                                stallings_error *error)
{
    forcing *f = malloc(sizeof *f);
    if (!f)
        return error_no_memory(error);
    *f = (forcing){.tree = {.census = {*spec, tree_plan, tree_run, close_forcing},
                            .moves = &forcing_moves,
                            .digit_size = 1},
                   .results = results,
                   .images = images,
                   .block_size = 1};
    *opened = &f->tree.census;
    results->spec = &f->tree.census.spec;
    if (!allocate(f, p) || !choose_block(f, p))
        return error_no_memory(error);
    choose_anchor(f, p);
    return STALLINGS_OK;
}

stallings_status forcing_open(census **opened, const census_spec *spec, index_results *results,
                              stallings_error *error)
{
    return open_on(opened, spec, results, results->problem, NULL, error);
}

static index_problem bare_problem(const index_problem *p, const simplified *group)
{
    static stallings_words none;
    return (index_problem){.ambient_rank = group->relators->ambient_rank,
                           .max_index = p->max_index,
                           .is_normal = p->is_normal,
                           .excluding = &none,
                           .relators = group->relators};
}

bool forcing_can_search_from(const index_problem *p, const simplified *group)
{
    index_problem bare = bare_problem(p, group);
    return forcing_can_search(&bare);
}

stallings_status forcing_open_from(census **opened, const census_spec *spec, index_results *results,
                                   const simplified *group, stallings_error *error)
{
    index_problem bare = bare_problem(results->problem, group);
    return open_on(opened, spec, results, &bare, group->images, error);
}
