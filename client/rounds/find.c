/* find: for each group, the first subgroup in the order of the rounds for which an expression
 * holds. */
#include "client/common/families.h"
#include "client/common/quoting.h"
#include "client/rounds/finder.h"
#include "client/subgroup/sources.h"
#include "core/group/quotient/relators.h"
#include "schema/store/by_group.h"
#include "schema/where/where.h"

#include <inttypes.h>
#include <stdlib.h>

/* A quotient with no name is stored as relators, and its kernel is given as a graph. */
static void take_result(finder *f, size_t group, sqlite3_stmt *result, bool has_relators)
{
    int64_t index = sqlite3_column_int64(result, RESULT_INDEX);
    const char *action = sql_column_text(result, RESULT_ACTION);
    index_problem p = {0};
    stallings_subgroup *h = NULL;
    buffer graph = {0};
    stallings_error error;
    if (has_relators &&
        (round_group_read(&p, &f->rounds.groups[group], &error) != STALLINGS_OK ||
         quotient_relators_kernel(&h, action, p.group.relators, index, NULL, &error) !=
             STALLINGS_OK ||
         stallings_subgroup_write_graph(buffer_sink, &graph, h, &error) != STALLINGS_OK))
        sql_fail_because(&f->rounds.db, "%s", error.message);
    finder_record(f, group, index, has_relators ? buffer_text(&graph) : action,
                  sql_column_text(result, RESULT_TARGET));
    buffer_clear(&graph);
    stallings_subgroup_free(h);
    index_problem_clear(&p);
}

/* An expression that reads the graph may hold for one subgroup and not for its conjugates. */
static int run_round(finder *f, search_round r, size_t searched)
{
    rounds *s = &f->rounds;
    int64_t job_id = 0;
    round_terms terms = {f->where.condition, .up_to_conjugacy = !f->where.filter->reads_graph};
    int status = rounds_run(&job_id, s, r, terms, s->groups, s->count);
    for (size_t i = 0; status == EXIT_OK && i < s->count; i++) {
        if (!s->groups[i].is_active || s->groups[i].is_undecided)
            continue;
        sqlite3_stmt *first = group_list_results(&s->db, s->groups[i].job_id,
                                                 s->groups[i].line.line, r.kind != ROUND_INDEX);
        if (sql_next(&s->db, first))
            take_result(f, i, first, r.kind == ROUND_ALL_QUOTIENTS);
        sqlite3_reset(first);
    }
    return status == EXIT_OK ? finder_end_round(f, r, 1, job_id, searched) : status;
}

static int run_rounds(finder *f, int64_t depth)
{
    rounds *s = &f->rounds;
    if (!(f->found = calloc(s->count, sizeof *f->found)))
        return complain(EXIT_FAILED, "out of memory");
    search_round list[MOST_ROUNDS];
    size_t count = rounds_schedule(list, s->max_index, s->max_order);
    int status = EXIT_OK;
    size_t searched = 0;
    for (size_t i = 0;
         status == EXIT_OK && i < count && (searched = rounds_count_active(s->groups, s->count));
         i++)
        status = run_round(f, list[i], searched);
    return status == EXIT_OK && depth > 1 ? find_inside(f) : status;
}

static void append_find(buffer *out, const round_group *g, const witness *w, int format)
{
    if (format != FORMAT_JSON) {
        buffer_add_text(out, "\n");
        round_group_put_name(out, g, format);
        buffer_printf(out, "\tindex %" PRId64 "\t%s%s%s%s", w->index,
                      *w->target ? "the kernel onto " : "", w->target, *w->target ? ": " : "",
                      w->action);
        return;
    }
    buffer_printf(out, "{\"line\":%" PRId64 ",\"name\":", g->line.line);
    round_group_put_name(out, g, format);
    buffer_printf(out, ",\"finite_index\":%" PRId64, w->index);
    if (*w->target) {
        buffer_add_text(out, ",\"quotient\":");
        quote_for_json(out, span_of_text(w->target));
    }
    buffer_printf(out, ",\"%s\":%s}", *w->target ? "images" : "graph", w->action);
}

static int show_finds(finder *f)
{
    const rounds *s = &f->rounds;
    bool is_json = s->format == FORMAT_JSON;
    buffer found = {0};
    buffer missing = {0};
    size_t count = 0;
    for (size_t i = 0; i < s->count; i++) {
        buffer *list = f->found[i].index ? &found : &missing;
        buffer_add_text(list, is_json ? list->size ? "," : "" : list == &missing ? "\n  " : "");
        if (f->found[i].index)
            append_find(list, &s->groups[i], &f->found[i], s->format);
        else
            round_group_put_name(list, &s->groups[i], s->format);
        count += list == &found;
    }
    buffer out = {0};
    if (is_json)
        buffer_printf(&out, "{\"groups\":%zu,\"found\":[%s],\"missing\":[%s],\"rounds\":[%s]",
                      s->count, buffer_text(&found), buffer_text(&missing),
                      buffer_text(&f->history));
    else
        buffer_printf(&out, "%s%s\nFound in %zu of the %zu groups%s%s", buffer_text(&found),
                      count ? "\n" : "", count, s->count, count < s->count ? ", and not in:" : ".",
                      buffer_text(&missing));
    out.failed |= found.failed || missing.failed || f->history.failed;
    int status = rounds_conclude(s, &out);
    buffer_clear(&found);
    buffer_clear(&missing);
    buffer_clear(&out);
    return status;
}

static int read_terms(finder *f, int64_t *depth, buffer *expression, const arguments *args)
{
    stallings_error error;
    if (!options_integer(depth, args, "depth", 1, 2, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    if (!options_flag(args, "where"))
        return complain(EXIT_USAGE, "find needs --where, as in --where 'betti > 0'");
    int status = source_read_text(expression, options_text(args, "where"));
    f->where.condition = (char *)buffer_text(expression);
    if (status == EXIT_OK && !(f->where.filter = where_open(&f->where, &error)))
        return complain(EXIT_USAGE, "--where: %s", error.message);
    return status;
}

static int find(const arguments *args)
{
    finder f = {0};
    int64_t depth = 1;
    buffer expression = {0};
    int status = read_terms(&f, &depth, &expression, args);
    if (status == EXIT_OK)
        status = rounds_open(&f.rounds, args);
    if (status == EXIT_OK)
        status = run_rounds(&f, depth);
    own_daemon_stop(&f.rounds.daemon);
    if (status == EXIT_OK)
        status = show_finds(&f);
    for (size_t i = 0; f.found && i < f.rounds.count; i++) {
        free(f.found[i].action);
        free(f.found[i].target);
    }
    free(f.found);
    rounds_close(&f.rounds);
    where_close(f.where.filter);
    buffer_clear(&expression);
    buffer_clear(&f.history);
    return status;
}

static const option find_options[] = {
    {"where", "EXPR", "what the subgroup must meet, in SQL, as in 'betti > 0'"},
    {"depth", "D", "2: then also search inside the subgroups met (default: 1)"},
    {0}};

const command find_commands[] = {
    {{.name = "stallings find",
      .operands = "FILE",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "In each of many groups, find a subgroup of finite index with some property",
      .details =
          "FILE holds groups, as for `run index --groups`; - is standard input.\n\n"
          "It tries each index, and with --max-order the kernels onto some finite groups,\n"
          "cheapest first, and goes on with the groups that have no find yet. Each round is\n"
          "a job, so the same command resumes, and higher bounds reuse the rounds done.",
      .example = "stallings find census.tsv --where 'betti > 0' --max-index 7 --max-order 10000",
      .groups = {find_options, rounds_options, database_option, format_option}},
     find},
    {.run = NULL}};
