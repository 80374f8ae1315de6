#include "client/rounds/rounds.h"

#include "client/common/quoting.h"
#include "client/jobs/staging.h"
#include "core/finite/targets/names.h"
#include "schema/program/programs.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

const option rounds_options[] = {
    {"max-index", "N", "the last index to try"},
    {"max-order", "M", "also try finite quotients, up to this order"},
    GROUP_SECONDS_OPTION,
    {"rank", "R", "for the groups that name no generators (default: the highest used)"},
    {"alphabet", "NAMES", "the generators' names in those groups, as in s,t"},
    {"name", "TEXT", "a name for the rounds' jobs"},
    {"priority", "P", "jobs of higher priority run first (default: 0)"},
    {"force", NULL, "go on with a group even if it looks too large"},
    {"workers", "N", "worker processes (default: one for each CPU)"},
    {0}};

static bool set_text(census_spec *spec, const char *column, const char *text,
                     stallings_error *error)
{
    return spec_set_text(spec, job_option_named(column), span_of_text(text), SPEC_OPTIONS, error);
}

int rounds_define_job(job *j, const rounds *s, search_round r, round_terms terms)
{
    census_spec *spec = &j->spec;
    bool is_index = r.kind == ROUND_INDEX;
    *j = (job){.spec = {.kind = is_index ? CENSUS_INDEX : CENSUS_QUOTIENTS,
                        .has_groups = true,
                        .groups_file = strdup(s->file)},
               .has_list = true};
    int status = request_read_options(j, &s->args);
    spec->up_to_conjugacy = is_index && terms.up_to_conjugacy;
    spec->count_only = terms.count_only;
    spec->simple = r.kind == ROUND_SIMPLE;
    if (r.kind != ROUND_OTHER_TARGETS) {
        *(is_index ? &spec->min_index : &spec->min_order) = r.least;
        *(is_index ? &spec->max_index : &spec->max_order) = r.most;
    }
    buffer targets = {0};
    if (r.kind == ROUND_OTHER_TARGETS)
        round_put_targets(&targets, r);
    stallings_error error;
    j->is_sound = status == EXIT_OK && set_text(spec, "onto", buffer_text(&targets), &error) &&
                  set_text(spec, "invariants", terms.invariants, &error) &&
                  set_text(spec, "condition", terms.condition, &error) &&
                  spec_complete(spec, NULL, SPEC_OPTIONS, &error);
    buffer_clear(&targets);
    return j->is_sound || status != EXIT_OK ? status : complain(EXIT_USAGE, "%s", error.message);
}

static int hold_groups(rounds *s, FILE *staged, size_t count)
{
    if (!(s->groups = calloc(count, sizeof *s->groups)))
        return complain(EXIT_FAILED, "out of memory");
    buffer memory = {0};
    round_group g = {.is_active = true};
    for (rewind(staged); staged_next(&g.line, &g.name, &memory, staged); s->groups[s->count++] = g)
        buffer_add(&s->texts, g.line.text.data, g.line.text.size + g.name.size);
    buffer_clear(&memory);
    const char *at = buffer_text(&s->texts);
    if (s->texts.failed || !feof(staged))
        return complain(EXIT_FAILED, "cannot read the groups back: %s", strerror(errno));
    for (round_group *held = s->groups; held < s->groups + s->count; held++) {
        held->line.text.data = at;
        held->name.data = at + held->line.text.size;
        held->line.options = (span){0};
        at = held->name.data + held->name.size;
    }
    return EXIT_OK;
}

void rounds_drop_option(rounds *s, const char *name)
{
    arguments *args = &s->args;
    for (int i = args->given_count - 1; i >= 0; i--)
        if (strcmp(args->given[i].name, name) == 0)
            args->given[i] = args->given[--args->given_count];
}

int rounds_open(rounds *s, const arguments *args)
{
    *s = (rounds){.format = choose_format(args, text_or_json),
                  .file = args->operands[0],
                  .daemon = {options_text(args, "workers")}};
    stallings_error error;
    if (s->format < 0)
        return EXIT_USAGE;
    if (!options_flag(args, "max-index"))
        return complain(EXIT_USAGE, "%s needs --max-index, the last index to try",
                        options_flag(args, "where") ? "find" : "distinguish");
    if (!options_integer(&(int64_t){0}, args, "workers", 1, MAX_LOCAL_WORKERS, &error) ||
        !options_integer(&s->max_index, args, "max-index", 1, CENSUS_MAX_INDEX, &error) ||
        !options_integer(&s->max_order, args, "max-order", 1, TARGET_MAX_SIMPLE_ORDER, &error))
        return complain(EXIT_USAGE, "%s", error.message);
    s->args = *args;
    rounds_drop_option(s, "max-index");
    rounds_drop_option(s, "max-order");
    rounds_drop_option(s, "where");
    job all;
    FILE *staged = NULL;
    int status =
        rounds_define_job(&all, s, (search_round){ROUND_INDEX, 1, s->max_index}, (round_terms){0});
    if (status == EXIT_OK)
        status = stage_lines(&staged, &all, s->file, database_path(args));
    if (status == EXIT_OK)
        status = hold_groups(s, staged, (size_t)all.spec.input_count);
    if (staged)
        fclose(staged);
    job_clear(&all);
    return status;
}

void rounds_close(rounds *s)
{
    own_daemon_stop(&s->daemon);
    database_close(&s->db);
    free(s->groups);
    buffer_clear(&s->texts);
}

size_t rounds_count_active(const round_group *groups, size_t count)
{
    size_t active = 0;
    for (size_t i = 0; i < count; i++)
        active += groups[i].is_active;
    return active;
}

stallings_status round_group_read(index_problem *p, const round_group *g, stallings_error *error)
{
    span text = g->line.text;
    census_spec spec = {.kind = CENSUS_INDEX,
                        .max_index = 1,
                        .ambient_rank = g->line.ambient_rank,
                        .relators = text.size ? strndup(text.data, text.size) : NULL};
    *p = (index_problem){0};
    if (text.size && !spec.relators)
        return error_no_memory(error);
    stallings_status status = index_problem_read(p, &spec, NULL, NULL, error);
    free(spec.relators);
    return status;
}

void round_group_put_name(buffer *out, const round_group *g, int format)
{
    char line[32];
    snprintf(line, sizeof line, "line %" PRId64, g->line.line);
    (format == FORMAT_JSON ? quote_for_json
                           : quote_plainly)(out, g->name.size ? g->name : span_of_text(line));
}

int rounds_conclude(const rounds *s, buffer *answer)
{
    bool is_json = s->format == FORMAT_JSON;
    size_t undecided = 0;
    buffer_add_text(answer, is_json ? ",\"undecided\":[" : "");
    for (const round_group *g = s->groups; g < s->groups + s->count; g++) {
        if (!g->is_undecided)
            continue;
        const char *first = is_json ? "" : "\n\nUndecided, since a round did not finish:\n  ";
        buffer_add_text(answer, !undecided++ ? first : is_json ? "," : "\n  ");
        round_group_put_name(answer, g, s->format);
    }
    buffer_add_text(answer, is_json ? "]}" : "");
    const char *text = buffer_text(answer);
    if (answer->failed)
        return complain(EXIT_FAILED, "out of memory");
    puts(text);
    return undecided
               ? complain(EXIT_FAILED,
                          "%zu of the groups are undecided; the same command goes on with them",
                          undecided)
               : EXIT_OK;
}
