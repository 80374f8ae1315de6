/* distinguish: each round refines the sets of groups that are still tied. */
#include "client/common/families.h"
#include "client/rounds/rounds.h"
#include "schema/store/by_group.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    round_group *group;
    int64_t set; /* the first line of those that it is tied with, the undecided aside */
    span totals; /* while a round is compared */
} tie;

/* Only the groups that are tied with another, by set and then by line. Nothing is told apart from
 * an undecided group, so that stays in each part into which its set falls. */
typedef struct {
    rounds rounds;
    buffer list;
    tie *ties; /* in the list */
    size_t count, sets, groups_tied;
    buffer history; /* the rounds, as JSON */
} comparison;

static int compare_numbers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int by_line(const void *left, const void *right)
{
    const tie *a = left;
    const tie *b = right;
    return a->set != b->set ? compare_numbers(a->set, b->set)
                            : compare_numbers(a->group->line.line, b->group->line.line);
}

/* Within a set, the undecided come first. */
static int compare_parts(const tie *a, const tie *b)
{
    int order = a->set != b->set ? compare_numbers(a->set, b->set)
                                 : b->group->is_undecided - a->group->is_undecided;
    return order ? order : span_compare(a->totals, b->totals);
}

static int by_part(const void *left, const void *right)
{
    int order = compare_parts(left, right);
    return order ? order : by_line(left, right);
}

static void add_ties(buffer *list, const tie *first, const tie *end, int64_t set)
{
    for (const tie *t = first; t < end; t++)
        buffer_add(list, &(tie){t->group, set}, sizeof *t);
}

/* Parts the ties whose totals differ, and drops the groups left alone. */
static bool split(comparison *c)
{
    qsort(c->ties, c->count, sizeof *c->ties, by_part);
    buffer list = {0};
    const tie *last = c->ties + c->count;
    const tie *undecided = c->ties;
    const tie *undecided_end = undecided;
    c->sets = 0;
    for (const tie *part = c->ties, *end; part < last; part = end) {
        for (end = part + 1; end < last && compare_parts(part, end) == 0;)
            end++;
        if (part == c->ties || part->set != part[-1].set)
            undecided = undecided_end = part;
        for (const tie *t = part; t < end; t++)
            t->group->is_active = !t->group->is_undecided && end - part > 1;
        bool is_shared = part->group->is_undecided && end < last && end->set == part->set;
        if (is_shared)
            undecided_end = end;
        if (is_shared || end - part + undecided_end - undecided < 2)
            continue;
        int64_t set = part->group->is_undecided ? part->set : part->group->line.line;
        add_ties(&list, undecided, undecided_end, set);
        add_ties(&list, part, end, set);
        c->sets++;
    }
    buffer_clear(&c->list);
    c->list = list;
    c->ties = (void *)buffer_text(&c->list);
    c->count = list.failed ? 0 : list.size / sizeof *c->ties;
    qsort(c->ties, c->count, sizeof *c->ties, by_line);
    c->groups_tied = 0;
    for (size_t i = 0; i < c->count; i++)
        c->groups_tied += !c->ties[i].group->is_undecided;
    for (size_t i = 0; i < c->rounds.count; i++)
        c->groups_tied += c->rounds.groups[i].is_undecided;
    return !c->list.failed;
}

/* The totals are compared whole, not by a hash. */
static int refine(comparison *c)
{
    database *db = &c->rounds.db;
    buffer all = {0};
    for (tie *t = c->ties; t < c->ties + c->count; t++) {
        size_t start = all.size;
        if (t->group->is_active && !t->group->is_undecided)
            group_put_totals(&all, db, t->group->job_id, t->group->line.line);
        t->totals.size = all.size - start;
    }
    const char *at = buffer_text(&all);
    for (tie *t = c->ties; !all.failed && t < c->ties + c->count; at += t++->totals.size)
        t->totals.data = at;
    if (sql_commit(db) && (all.failed || !split(c)))
        sql_fail_because(db, "out of memory");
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
                      c->groups_tied, c->sets);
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
    printf("%*s  %8zu  %10zu  %7zu\n", width, buffer_text(&name), searched, c->groups_tied,
           c->sets);
    fflush(stdout);
    buffer_clear(&name);
}

static int run_rounds(comparison *c)
{
    rounds *s = &c->rounds;
    for (; c->count < s->count; c->count++)
        buffer_add(&c->list, &(tie){&s->groups[c->count]}, sizeof(tie));
    c->ties = (void *)c->list.data;
    if (c->list.failed || !split(c))
        return complain(EXIT_FAILED, "out of memory");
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
            status = refine(c);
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
        buffer_printf(&out, "\n%zu of the %zu groups are tied up to index %" PRId64, c->groups_tied,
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
    buffer_clear(&c.list);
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
