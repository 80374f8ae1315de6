/* The second depth of `find`. Each subgroup H that the first met is presented as a group, and the
 * rounds run on those. What they find in H is then a subgroup of the whole group. Its homology is
 * the same either way, so workers can test that; any other expression is tested here. */
#include "client/rounds/finder.h"

#include "core/group/presentation/presentation.h"
#include "core/search/inside/inside.h"
#include "core/search/problem/problem.h"
#include "schema/store/by_group.h"
#include "schema/where/where.h"

#include <inttypes.h>
#include <stdlib.h>

/* A find is given by its graph, which is as large as its index. */
enum { MOST_ORDER_INSIDE = 2520 };

typedef struct {
    size_t group;
    stallings_subgroup *h;
    inside inside;
    buffer relators; /* of H, as text */
} part;

typedef struct {
    finder *f;
    index_problem *problems; /* for each group */
    buffer parts;
    buffer lines; /* a round_group for each part */
    stallings_error error;
} second_depth;

static size_t part_count(const second_depth *d)
{
    return d->parts.size / sizeof(part);
}

static part *part_at(const second_depth *d, size_t i)
{
    return (part *)(void *)d->parts.data + i;
}

static round_group *line_of_part(const second_depth *d, size_t i)
{
    return (round_group *)(void *)d->lines.data + i;
}

static stallings_status add_part(second_depth *d, size_t group, span graph)
{
    buffer_add(&d->parts, &(part){group}, sizeof(part));
    buffer_add(&d->lines, &(round_group){0}, sizeof(round_group));
    if (d->parts.failed || d->lines.failed)
        return error_no_memory(&d->error);
    size_t i = part_count(d) - 1;
    part *p = part_at(d, i);
    stallings_status status =
        stallings_subgroup_parse_graph(&p->h, graph.data, graph.size, &d->error);
    if (status == STALLINGS_OK)
        status = inside_open(&p->inside, p->h, d->problems[group].group.relators, &d->error);
    if (status != STALLINGS_OK)
        return status;
    words_spell(&p->relators, p->inside.relators);
    *line_of_part(d, i) =
        (round_group){{(int64_t)i + 1, p->inside.relators->ambient_rank, span_of(&p->relators)},
                      d->f->rounds.groups[group].name};
    return p->relators.failed ? STALLINGS_NO_MEMORY : STALLINGS_OK;
}

static void give_up_group(second_depth *d, size_t group)
{
    round_group *g = &d->f->rounds.groups[group];
    complain(EXIT_OK, "cannot search inside the group on line %" PRId64 ": %s", g->line.line,
             d->error.message);
    g->is_undecided = true;
}

static int list_parts(second_depth *d)
{
    rounds *s = &d->f->rounds;
    int64_t job_id = 0;
    int status = rounds_run(&job_id, s, (search_round){ROUND_INDEX, 2, s->max_index},
                            (round_terms){.up_to_conjugacy = !d->f->where.filter->reads_graph},
                            s->groups, s->count);
    for (size_t i = 0; status == EXIT_OK && i < s->count; i++) {
        if (!s->groups[i].is_active || s->groups[i].is_undecided)
            continue;
        stallings_status read = round_group_read(&d->problems[i], &s->groups[i], &d->error);
        sqlite3_stmt *subgroups =
            group_list_results(&s->db, s->groups[i].job_id, s->groups[i].line.line, false);
        while (read == STALLINGS_OK && sql_next(&s->db, subgroups))
            read = add_part(d, i, sql_column_span(subgroups, RESULT_ACTION));
        sqlite3_reset(subgroups);
        if (read != STALLINGS_OK)
            give_up_group(d, i);
    }
    if (status == EXIT_OK && (d->parts.failed || d->lines.failed))
        sql_fail_because(&s->db, "out of memory");
    return status != EXIT_OK || sql_commit(&s->db) ? status : database_conclude(&s->db);
}

typedef struct {
    filtered_result result;
    const stallings_subgroup *k;
    const stallings_words *relators;
    buffer values[FILTER_VALUES];
} lifted;

static stallings_status give_value(span *text, filtered_result *result, int which,
                                   stallings_error *error)
{
    lifted *l = (lifted *)result;
    buffer *out = &l->values[which];
    stallings_status status = STALLINGS_OK;
    if (!out->size && which < INVARIANT_COUNT)
        status = invariants_of_subgroup(out, l->k, l->relators, 1U << which, error);
    else if (!out->size && which == FILTER_GRAPH)
        status = stallings_subgroup_write_graph(buffer_sink, out, l->k, error);
    else if (!out->size && which == FILTER_IS_NORMAL)
        buffer_add_text(out, stallings_subgroup_is_normal(l->k) ? "1" : "0");
    *text = span_of(out);
    return out->failed ? STALLINGS_NO_MEMORY : status;
}

/* Lifts a result in a part, and records it if the expression holds for it. */
static stallings_status try_result(second_depth *d, const part *p, span action, bool is_kernel)
{
    result_filter *filter = d->f->where.filter;
    stallings_subgroup *given = NULL;
    stallings_subgroup *kernel_of_it = NULL;
    stallings_subgroup *whole = NULL;
    stallings_status status =
        stallings_subgroup_parse_graph(&given, action.data, action.size, &d->error);
    if (status == STALLINGS_OK && is_kernel)
        status = stallings_subgroup_core(&kernel_of_it, given, NULL, &d->error);
    if (status == STALLINGS_OK)
        status = inside_lift(&whole, &p->inside, is_kernel ? kernel_of_it : given, &d->error);
    lifted l = {{whole ? stallings_subgroup_index(whole) : 0, give_value},
                whole,
                d->problems[p->group].group.relators};
    bool holds = where_is_intrinsic(filter);
    if (status == STALLINGS_OK && !holds)
        status = filter->keeps(&holds, filter, &l.result, &d->error);
    if (status == STALLINGS_OK && holds &&
        (status = give_value(&action, &l.result, FILTER_GRAPH, &d->error)) == STALLINGS_OK)
        finder_record(d->f, p->group, l.result.index, buffer_text(&l.values[FILTER_GRAPH]), "");
    for (int i = 0; i < FILTER_VALUES; i++)
        buffer_clear(&l.values[i]);
    stallings_subgroup_free(given);
    stallings_subgroup_free(kernel_of_it);
    stallings_subgroup_free(whole);
    return status;
}

/* A group's parts are taken in order, so its find does not depend on the later ones. */
static void read_part(second_depth *d, size_t i, bool has_targets)
{
    rounds *s = &d->f->rounds;
    const part *p = part_at(d, i);
    round_group *g = &s->groups[p->group];
    if (!line_of_part(d, i)->is_active || !g->is_active ||
        (g->is_undecided |= line_of_part(d, i)->is_undecided))
        return;
    sqlite3_stmt *results =
        group_list_results(&s->db, line_of_part(d, i)->job_id, (int64_t)i + 1, has_targets);
    while (g->is_active && !g->is_undecided && sql_next(&s->db, results))
        if (try_result(d, p, sql_column_span(results, RESULT_ACTION), has_targets) != STALLINGS_OK)
            give_up_group(d, p->group);
    sqlite3_reset(results);
}

static int run_round(second_depth *d, search_round r)
{
    finder *f = d->f;
    rounds *s = &f->rounds;
    for (size_t i = 0; i < part_count(d); i++) {
        const round_group *g = &s->groups[part_at(d, i)->group];
        line_of_part(d, i)->is_active =
            g->is_active && !g->is_undecided && line_of_part(d, i)->line.ambient_rank;
    }
    if (!rounds_count_active(line_of_part(d, 0), part_count(d)))
        return EXIT_OK;
    size_t searched = rounds_count_active(s->groups, s->count);
    int64_t job_id = 0;
    round_terms terms = {where_is_intrinsic(f->where.filter) ? f->where.condition : NULL,
                         .up_to_conjugacy = !f->where.filter->reads_graph};
    int status = rounds_run(&job_id, s, r, terms, line_of_part(d, 0), part_count(d));
    for (size_t i = 0; status == EXIT_OK && i < part_count(d); i++)
        read_part(d, i, r.kind != ROUND_INDEX);
    return status == EXIT_OK ? finder_end_round(f, r, 2, job_id, searched) : status;
}

int find_inside(finder *f)
{
    rounds *s = &f->rounds;
    if (s->max_index < 2 || !rounds_count_active(s->groups, s->count))
        return EXIT_OK;
    second_depth d = {f, calloc(s->count, sizeof *d.problems)};
    if (!d.problems)
        return complain(EXIT_FAILED, "out of memory");
    int status = list_parts(&d);
    /* The parts have generators of their own. */
    rounds_drop_option(s, "alphabet");
    search_round list[MOST_ROUNDS];
    size_t count = rounds_schedule(
        list, s->max_index, s->max_order < MOST_ORDER_INSIDE ? s->max_order : MOST_ORDER_INSIDE);
    for (size_t i = 1; status == EXIT_OK && part_count(&d) && i < count; i++)
        status = run_round(&d, list[i]);
    for (size_t i = 0; i < part_count(&d); i++) {
        inside_clear(&part_at(&d, i)->inside);
        stallings_subgroup_free(part_at(&d, i)->h);
        buffer_clear(&part_at(&d, i)->relators);
    }
    for (size_t i = 0; i < s->count; i++)
        index_problem_clear(&d.problems[i]);
    free(d.problems);
    buffer_clear(&d.parts);
    buffer_clear(&d.lines);
    return status;
}
