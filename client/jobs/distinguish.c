/* distinguish: a round for each index, on the groups that are still tied. A round is an ordinary
 * job, so the same command finds again the rounds that it has done or begun. */
#include "client/common/families.h"
#include "client/common/quoting.h"
#include "client/jobs/follow.h"
#include "client/jobs/request.h"
#include "client/jobs/staging.h"
#include "client/jobs/ties.h"
#include "schema/program/programs.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const arguments *args;
    int format;
    database db;
    own_daemon daemon;
    FILE *groups; /* all of them, staged */
    int64_t group_count, max_index;
    buffer names;
    ties ties;
    buffer rounds; /* as JSON */
} comparison;

/* The job for the covers of one degree, or with 0 of all that were asked for. */
static int define_round(job *j, const arguments *args, int64_t index)
{
    census_spec *spec = &j->spec;
    *j = (job){.spec = {.kind = CENSUS_INDEX, .has_groups = true}, .has_list = true};
    int status = request_read_options(j, args);
    spec->up_to_conjugacy = spec->count_only = true;
    if (index)
        spec->min_index = spec->max_index = index;
    stallings_error error;
    j->is_sound = status == EXIT_OK &&
                  spec_set_text(spec, job_option_named("invariants"), span_of_text("homology"),
                                SPEC_OPTIONS, &error) &&
                  spec_complete(spec, NULL, SPEC_OPTIONS, &error);
    return j->is_sound || status != EXIT_OK ? status : complain(EXIT_USAGE, "%s", error.message);
}

static int cannot_copy(void)
{
    return complain(EXIT_FAILED, "cannot keep a copy of the groups: %s", strerror(errno));
}

/* At first all the groups are tied, if there are two. */
static int tie_all(comparison *s)
{
    ties *t = &s->ties;
    if (!(t->groups = calloc((size_t)s->group_count, sizeof *t->groups)))
        return complain(EXIT_FAILED, "out of memory");
    buffer memory = {0};
    census_line group;
    span name;
    for (rewind(s->groups); staged_next(&group, &name, &memory, s->groups);) {
        t->groups[t->count++] = (tied_group){group.line, .name.size = name.size};
        buffer_add(&s->names, name.data, name.size);
    }
    buffer_clear(&memory);
    const char *at = buffer_text(&s->names);
    if (s->names.failed || !feof(s->groups))
        return cannot_copy();
    for (tied_group *g = t->groups; g < t->groups + t->count; at += g++->name.size)
        g->name.data = at;
    t->count = t->count > 1 ? t->count : 0;
    return EXIT_OK;
}

static int read_groups(comparison *s)
{
    job all;
    int status = define_round(&all, s->args, 0);
    if (status == EXIT_OK)
        status = stage_lines(&s->groups, &all, s->args->operands[0], database_path(s->args));
    s->group_count = all.spec.input_count;
    s->max_index = all.spec.max_index;
    job_clear(&all);
    return status == EXIT_OK ? tie_all(s) : status;
}

static bool stage_tied(FILE *staged, job *j, const comparison *s)
{
    const tied_group *next = s->ties.groups;
    const tied_group *end = next + s->ties.count;
    buffer memory = {0};
    census_line group;
    span name;
    bool ok = true;
    for (rewind(s->groups); ok && next < end;) {
        ok = staged_next(&group, &name, &memory, s->groups);
        if (ok && group.line == next->line) {
            ok = stage_line(staged, j, group, name);
            next++;
        }
    }
    buffer_clear(&memory);
    return ok && fflush(staged) == 0;
}

/* In text, at once: the last rounds may take hours. */
static void show_round(comparison *s, int64_t index, int64_t job_id, size_t searched)
{
    const ties *t = &s->ties;
    if (s->format == FORMAT_JSON) {
        buffer_printf(&s->rounds,
                      "%s{\"index\":%" PRId64 ",\"job\":%" PRId64
                      ",\"searched\":%zu,\"still_tied\":%zu,\"sets\":%zu}",
                      index > 1 ? "," : "", index, job_id, searched, t->count, t->sets);
        return;
    }
    if (index == 1)
        puts("index  searched  still tied  in sets");
    printf("%5" PRId64 "  %8zu  %10zu  %7zu\n", index, searched, t->count, t->sets);
    fflush(stdout);
}

static int run_round(comparison *s, int64_t index)
{
    job j;
    FILE *staged = NULL;
    size_t searched = s->ties.count;
    int status = define_round(&j, s->args, index);
    if (status == EXIT_OK &&
        !((staged = stage_open(database_path(s->args))) && stage_tied(staged, &j, s)))
        status = cannot_copy();
    if (status == EXIT_OK)
        status = request_enqueue(&s->db, &j, staged, s->args, REUSE_ANY);
    if (staged)
        fclose(staged);
    if (status == EXIT_OK)
        status = follow_job(&j, &s->db, &s->daemon);
    if (status == EXIT_OK) {
        ties_refine(&s->ties, &s->db, j.id);
        status = database_conclude(&s->db);
    }
    if (status == EXIT_OK)
        show_round(s, index, j.id, searched);
    job_clear(&j);
    return status;
}

/* The marks go before the first name, between names, and between sets. */
static void append_sets(buffer *out, const ties *t, const char *const marks[3],
                        void (*quote)(buffer *, span))
{
    enum { FIRST, BETWEEN_NAMES, BETWEEN_SETS };
    for (const tied_group *g = t->groups; g < t->groups + t->count; g++) {
        char line[32];
        snprintf(line, sizeof line, "line %" PRId64, g->line);
        buffer_add_text(out, marks[g == t->groups             ? FIRST
                                   : g->line == g->first_line ? BETWEEN_SETS
                                                              : BETWEEN_NAMES]);
        quote(out, g->name.size ? g->name : span_of_text(line));
    }
}

static int show_ties(comparison *s)
{
    ties *t = &s->ties;
    ties_order_by_set(t);
    buffer out = {0};
    if (s->format == FORMAT_JSON) {
        buffer_printf(&out, "{\"groups\":%" PRId64 ",\"max_index\":%" PRId64 ",\"tied\":[",
                      s->group_count, s->max_index);
        append_sets(&out, t, (const char *const[]){"[", ",", "],["}, quote_for_json);
        buffer_printf(&out, "%s],\"rounds\":[%s]}", t->count ? "]" : "", buffer_text(&s->rounds));
    } else if (t->count) {
        buffer_printf(&out, "\n%zu of the %" PRId64 " groups are tied up to index %" PRId64 ":",
                      t->count, s->group_count, s->max_index);
        append_sets(&out, t, (const char *const[]){"\n  ", "  ~  ", "\n  "}, quote_plainly);
    } else if (s->group_count > 1) {
        buffer_printf(&out, "\nAll %" PRId64 " groups are told apart.", s->group_count);
    } else {
        buffer_add_text(&out, "There is only one group.");
    }
    const char *text = buffer_text(&out);
    bool failed = out.failed || s->rounds.failed;
    if (!failed)
        puts(text);
    buffer_clear(&out);
    return failed ? complain(EXIT_FAILED, "out of memory") : EXIT_OK;
}

static int distinguish(const arguments *args)
{
    comparison s = {args, choose_format(args, text_or_json),
                    .daemon = {options_text(args, "workers")}};
    stallings_error error;
    if (s.format < 0)
        return EXIT_USAGE;
    if (!options_flag(args, "max-index"))
        return complain(EXIT_USAGE, "distinguish needs --max-index, the last index to try");
    if (!options_integer(&(int64_t){0}, args, "workers", 1, MAX_LOCAL_WORKERS, &error) ||
        !options_integer(&(int64_t){0}, args, "max-index", 1, CENSUS_MAX_INDEX, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    int status = read_groups(&s);
    for (int64_t index = 1; status == EXIT_OK && s.ties.count && index <= s.max_index; index++)
        status = run_round(&s, index);
    own_daemon_stop(&s.daemon);
    if (status == EXIT_OK)
        status = show_ties(&s);
    if (s.groups)
        fclose(s.groups);
    database_close(&s.db);
    free(s.ties.groups);
    buffer_clear(&s.names);
    buffer_clear(&s.rounds);
    return status;
}

static const option distinguish_options[] = {
    {"max-index", "N", "the last index to try"},
    {"rank", "R", "for the groups that name no generators (default: the highest used)"},
    {"alphabet", "NAMES", "the generators' names in those groups, as in s,t"},
    {"name", "TEXT", "a name for the rounds' jobs"},
    {"priority", "P", "jobs of higher priority run first (default: 0)"},
    {"workers", "N", "worker processes (default: one for each CPU)"},
    {0}};

const command distinguish_commands[] = {
    {{.name = "stallings distinguish",
      .operands = "FILE",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Tell groups apart by the homology of their covers",
      .details = "FILE holds groups, as for `run index --groups`; - is standard input.\n\n"
                 "It compares the homology of their conjugacy classes of subgroups, index by\n"
                 "index, and goes on with the groups that are still tied. Groups that it parts\n"
                 "are not isomorphic; those left tied may or may not be. Each round is a job, so\n"
                 "the same command resumes, and a higher --max-index reuses the rounds done.",
      .example = "stallings distinguish census.tsv --max-index 7",
      .groups = {distinguish_options, database_option, format_option}},
     distinguish},
    {.run = NULL}};
