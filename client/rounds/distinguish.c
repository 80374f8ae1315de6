/* distinguish: each round refines the sets of groups that are still tied. */
#include "client/common/families.h"
#include "client/rounds/rounds.h"
#include "schema/store/by_group.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    round_group *group;
    int64_t set; /* the first line of those that it is tied with, itself included */
    span totals; /* while a round is compared */
} tie;

/* Only the groups that are tied with another, by set and then by line. */
typedef struct {
    rounds rounds;
    tie *ties;
    size_t count, sets;
    buffer history; /* the rounds, as JSON */
} comparison;

static int compare_numbers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int compare_sets(const tie *a, const tie *b)
{
    return a->set != b->set ? compare_numbers(a->set, b->set) : span_compare(a->totals, b->totals);
}

static int by_set(const void *left, const void *right)
{
    const tie *a = left;
    const tie *b = right;
    int order = compare_sets(a, b);
    return order ? order : compare_numbers(a->group->line.line, b->group->line.line);
}

/* The end of the ties that are alike, from `start` on. */
static size_t end_of_set(const comparison *c, size_t start)
{
    size_t end = start + 1;
    while (end < c->count && compare_sets(&c->ties[start], &c->ties[end]) == 0)
        end++;
    return end;
}

/* Nothing is told apart from an undecided group, so its set stays as it is, and rests. */
static void rest_undecided_sets(comparison *c)
{
    for (size_t start = 0, end; start < c->count; start = end) {
        end = end_of_set(c, start);
        bool rests = false;
        for (size_t i = start; i < end; i++)
            rests |= c->ties[i].group->is_undecided;
        for (size_t i = start; i < end; i++)
            c->ties[i].group->is_active = !rests;
    }
}

/* Parts the ties whose totals differ, and drops the groups left alone. */
static void split(comparison *c)
{
    qsort(c->ties, c->count, sizeof *c->ties, by_set);
    size_t kept = 0;
    c->sets = 0;
    for (size_t start = 0, end; start < c->count; start = end) {
        end = end_of_set(c, start);
        int64_t set = c->ties[start].group->line.line;
        c->ties[start].group->is_active &= end - start > 1;
        c->sets += end - start > 1;
        for (size_t i = start; i < end && end - start > 1; i++)
            c->ties[kept++] = (tie){c->ties[i].group, set};
    }
    c->count = kept;
    qsort(c->ties, c->count, sizeof *c->ties, by_set);
}

/* The totals are compared whole, not by a hash. */
static int refine(comparison *c, int64_t job_id)
{
    database *db = &c->rounds.db;
    buffer all = {0};
    rest_undecided_sets(c);
    for (tie *t = c->ties; t < c->ties + c->count; t++) {
        size_t start = all.size;
        if (t->group->is_active)
            group_put_totals(&all, db, job_id, t->group->line.line);
        t->totals.size = all.size - start;
    }
    const char *at = buffer_text(&all);
    if (all.failed)
        sql_fail_because(db, "out of memory");
    for (tie *t = c->ties; !db->failed && t < c->ties + c->count; at += t++->totals.size)
        t->totals.data = at;
    if (sql_commit(db))
        split(c);
    buffer_clear(&all);
    return database_conclude(db);
}

/* In text, at once: the last rounds may take hours. */
static void show_round(comparison *c, search_round r, int64_t job_id, size_t searched)
{
    bool is_first = r.kind == ROUND_INDEX && r.most == 1;
    if (c->rounds.format == FORMAT_JSON) {
        buffer_add_text(&c->history, is_first ? "{" : ",{");
        round_put_json(&c->history, r, job_id);
        buffer_printf(&c->history, ",\"searched\":%zu,\"still_tied\":%zu,\"sets\":%zu}", searched,
                      c->count, c->sets);
        return;
    }
    int width = c->rounds.max_order ? 17 : 5;
    buffer name = {0};
    if (c->rounds.max_order)
        round_describe(&name, r);
    else
        buffer_printf(&name, "%" PRId64, r.most);
    if (is_first)
        printf("%*s  searched  still tied  in sets\n", width,
               c->rounds.max_order ? "round" : "index");
    printf("%*s  %8zu  %10zu  %7zu\n", width, buffer_text(&name), searched, c->count, c->sets);
    fflush(stdout);
    buffer_clear(&name);
}

static int run_rounds(comparison *c)
{
    rounds *s = &c->rounds;
    if (!(c->ties = calloc(s->count, sizeof *c->ties)))
        return complain(EXIT_FAILED, "out of memory");
    for (; c->count < s->count; c->count++)
        c->ties[c->count].group = &s->groups[c->count];
    split(c);
    search_round list[MOST_ROUNDS];
    size_t count = rounds_schedule(list, s->max_index, s->max_order);
    int status = EXIT_OK;
    size_t searched = 0;
    for (size_t i = 0;
         status == EXIT_OK && i < count && (searched = rounds_count_active(s->groups, s->count));
         i++) {
        int64_t job_id = 0;
        round_terms terms = {NULL, list[i].kind == ROUND_INDEX ? "homology" : NULL, true, true};
        status = rounds_run(&job_id, s, list[i], terms, s->groups, s->count);
        if (status == EXIT_OK)
            status = refine(c, job_id);
        if (status == EXIT_OK)
            show_round(c, list[i], job_id, searched);
    }
    return status;
}

/* The marks go before the first name, between names, and between sets. */
static void append_sets(buffer *out, const comparison *c, const char *const marks[3])
{
    enum { FIRST, BETWEEN_NAMES, BETWEEN_SETS };
    for (const tie *t = c->ties; t < c->ties + c->count; t++) {
        buffer_add_text(out, marks[t == c->ties          ? FIRST
                                   : t->set != t[-1].set ? BETWEEN_SETS
                                                         : BETWEEN_NAMES]);
        round_group_put_name(out, t->group, c->rounds.format);
    }
}

static int show_ties(comparison *c)
{
    const rounds *s = &c->rounds;
    buffer out = {0};
    if (s->format == FORMAT_JSON) {
        buffer_printf(&out, "{\"groups\":%zu,\"max_index\":%" PRId64 ",\"tied\":[", s->count,
                      s->max_index);
        append_sets(&out, c, (const char *const[]){"[", ",", "],["});
        buffer_printf(&out, "%s],\"rounds\":[%s]", c->count ? "]" : "", buffer_text(&c->history));
    } else if (c->count) {
        buffer_printf(&out, "\n%zu of the %zu groups are tied up to index %" PRId64, c->count,
                      s->count, s->max_index);
        buffer_printf(&out, s->max_order ? " and order %" PRId64 ":" : ":", s->max_order);
        append_sets(&out, c, (const char *const[]){"\n  ", "  ~  ", "\n  "});
    } else if (s->count > 1) {
        buffer_printf(&out, "\nAll %zu groups are told apart.", s->count);
    } else {
        buffer_add_text(&out, "There is only one group.");
    }
    out.failed |= c->history.failed;
    int status = rounds_conclude(s, &out);
    buffer_clear(&out);
    return status;
}

static int distinguish(const arguments *args)
{
    comparison c = {0};
    int status = rounds_open(&c.rounds, args);
    if (status == EXIT_OK)
        status = run_rounds(&c);
    own_daemon_stop(&c.rounds.daemon);
    if (status == EXIT_OK)
        status = show_ties(&c);
    rounds_close(&c.rounds);
    free(c.ties);
    buffer_clear(&c.history);
    return status;
}

const command distinguish_commands[] = {
    {{.name = "stallings distinguish",
      .operands = "FILE",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Tell groups apart by the homology of their covers, and by their finite quotients",
      .details = "FILE holds groups, as for `run index --groups`; - is standard input.\n\n"
                 "It compares the homology of their conjugacy classes of subgroups, index by\n"
                 "index, and with --max-order the number of kernels onto each of some finite\n"
                 "groups. It goes on with the groups that are still tied. Groups that it parts\n"
                 "are not isomorphic; those left tied may or may not be. Each round is a job, so\n"
                 "the same command resumes, and higher bounds reuse the rounds done.",
      .example = "stallings distinguish census.tsv --max-index 7 --max-order 10000",
      .groups = {rounds_options, database_option, format_option}},
     distinguish},
    {.run = NULL}};
