#include "schema/job/spec.h"

#include "core/search/index/sims/coset.h"
#include "core/word/parse/parse.h"
#include "schema/program/command_line.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WORDS = 1 << CENSUS_WORDS,
    INDEX = 1 << CENSUS_INDEX,
    LIST = 1 << CENSUS_LIST,
    RANDOM = 1 << CENSUS_RANDOM,
    ALL = (1 << CENSUS_KINDS) - 1,
    LONGEST_DESCRIBED = 200
};
#define FIELD(column, option) #column, option, offsetof(census_spec, column)

const spec_field spec_fields[] = {
    {FIELD(ambient_rank, "rank"), 1, STALLINGS_MAX_RANK, false, ALL, LIST},
    {FIELD(max_length, "length"), 1, STALLINGS_MAX_LETTERS, false, WORDS | RANDOM, WORDS | RANDOM},
    {FIELD(max_generators, "generators"), 1, STALLINGS_MAX_LETTERS, false, WORDS | RANDOM, RANDOM},
    {FIELD(min_index, "min-index"), 1, CENSUS_MAX_INDEX, false, INDEX, 0},
    {FIELD(max_index, "max-index"), 1, CENSUS_MAX_INDEX, false, INDEX, INDEX},
    {FIELD(normal_only, "normal"), 0, 1, true, INDEX, 0},
    {FIELD(samples, "samples"), 1, CENSUS_MAX_LINE, false, RANDOM, RANDOM},
    {FIELD(seed, "seed"), INT64_MIN, INT64_MAX, false, RANDOM, 0},
    {FIELD(up_to_conjugacy, "up-to-conjugacy"), 0, 1, true, ALL, 0},
    {FIELD(finite_index_only, "finite-index"), 0, 1, true, ALL, 0},
    {FIELD(count_only, "count-only"), 0, 1, true, ALL, 0},
    {FIELD(shard, NULL), 0, CENSUS_MAX_SHARDS - 1, false, ALL, 0},
    {FIELD(shards, NULL), 1, CENSUS_MAX_SHARDS, false, ALL, 0},
    {0},
};

typedef struct {
    char text[32];
} label;

static label name_of(const char *column, const char *option_name, spec_naming naming)
{
    label name;
    bool as_option = naming == SPEC_OPTIONS && option_name;
    snprintf(name.text, sizeof name.text, "%s%s", as_option ? "--" : "",
             as_option ? option_name : column);
    return name;
}

bool spec_set_kind(census_spec *spec, const char *name, stallings_error *error)
{
    suggestion meant = {.typed = name};
    buffer kinds = {0};
    for (spec->kind = 0; spec->kind < CENSUS_KINDS; spec->kind++) {
        if (strcmp(census_kinds[spec->kind].name, name) == 0)
            return true;
    }
    for (spec->kind = 0; spec->kind < CENSUS_KINDS; spec->kind++) {
        suggestion_offer(&meant, census_kinds[spec->kind].name);
        buffer_printf(&kinds, "%s%s", spec->kind ? ", " : "", census_kinds[spec->kind].name);
    }
    spec->kind = 0;
    if (meant.best)
        error_format(error, "unknown kind of job '%s'; did you mean '%s'?", name, meant.best);
    else
        error_format(error, "unknown kind of job '%s'; the kinds are %s", name,
                     buffer_text(&kinds));
    buffer_clear(&kinds);
    return false;
}

static bool does_not_apply(const census_spec *spec, label name, stallings_error *error)
{
    return error_false(error, "%s does not apply to a job of kind %s", name.text,
                       census_kinds[spec->kind].name);
}

bool spec_set(census_spec *spec, const spec_field *field, int64_t value, spec_naming naming,
              stallings_error *error)
{
    label name = name_of(field->column, field->option, naming);
    if (!(field->allowed >> spec->kind & 1) && !(field->is_flag && value == 0))
        return does_not_apply(spec, name, error);
    if (field->is_flag && (value < 0 || value > 1))
        return error_false(error, "%s must be 0 or 1, not %" PRId64, name.text, value);
    if (value < field->min)
        return error_false(error, "%s must be at least %" PRId64 ", not %" PRId64, name.text,
                           field->min, value);
    if (value > field->max)
        return error_false(error, "%s %" PRId64 " is over the limit of %" PRId64, name.text, value,
                           field->max);
    *spec_slot(spec, field) = value;
    return true;
}

/* Reads the relators, or failing those the alphabet, for their faults and their rank. */
static bool read_words(census_spec *spec, spec_naming naming, stallings_error *error)
{
    const char *field = spec->relators ? "relators" : "alphabet";
    stallings_words *words = NULL;
    stallings_error fault;
    stallings_status status = spec->relators
                                  ? coset_parse_relators(&words, spec, &fault)
                                  : stallings_words_parse(&words, "1", 1, (int)spec->ambient_rank,
                                                          spec->alphabet, &fault);
    if (status == STALLINGS_OK) {
        spec->ambient_rank = words->ambient_rank;
        stallings_words_free(words);
        return true;
    }
    buffer described = {0};
    parse_error_describe(&described, name_of(field, field, naming).text, &fault);
    error_format(error, "%s", buffer_text(&described));
    buffer_clear(&described);
    return false;
}

bool spec_complete(census_spec *spec, spec_naming naming, stallings_error *error)
{
    for (const spec_field *f = spec_fields; f->column; f++)
        if ((f->required >> spec->kind & 1) && spec_value(spec, f) == 0)
            return error_false(error, "a job of kind %s needs %s", census_kinds[spec->kind].name,
                               name_of(f->column, f->option, naming).text);
    if (spec->relators && spec->kind != CENSUS_INDEX)
        return does_not_apply(spec, name_of("relators", "relators", naming), error);
    if (spec->min_index > spec->max_index)
        return error_false(error, "%s is above %s", name_of("min_index", "min-index", naming).text,
                           name_of("max_index", "max-index", naming).text);
    if (spec->shard && spec->shard >= spec->shards)
        return error_false(error,
                           "shard %" PRId64 " of %" PRId64 " does not exist: shards count from 0",
                           spec->shard, spec->shards);
    if (spec->relators || spec->alphabet)
        return read_words(spec, naming, error);
    if (spec->ambient_rank == 0)
        spec->ambient_rank = 2;
    return true;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* However they are spelled. Their order counts, since nothing says that a search ignores it. */
static bool same_relators(const census_spec *a, const census_spec *b)
{
    buffer spelled[2] = {0};
    bool read = true;
    for (int i = 0; i < 2 && read; i++) {
        stallings_words *words = NULL;
        read = coset_parse_relators(&words, i ? b : a, NULL) == STALLINGS_OK;
        if (read)
            words_spell(&spelled[i], words);
        stallings_words_free(words);
    }
    bool same = read && same_text(buffer_text(&spelled[0]), buffer_text(&spelled[1])) &&
                !spelled[0].failed && !spelled[1].failed;
    buffer_clear(&spelled[0]);
    buffer_clear(&spelled[1]);
    return same;
}

/* Saying --min-index 1, --shard 0/1 or, for an index job, --finite-index changes nothing. */
static census_spec plainest(census_spec spec)
{
    spec.min_index = spec.min_index > 1 ? spec.min_index : 0;
    spec.shards = spec.shards > 1 ? spec.shards : 0;
    spec.finite_index_only &= spec.kind != CENSUS_INDEX;
    return spec;
}

bool spec_equal(const census_spec *a, const census_spec *b)
{
    census_spec left = plainest(*a);
    census_spec right = plainest(*b);
    for (const spec_field *f = spec_fields; f->column; f++)
        if (spec_value(&left, f) != spec_value(&right, f))
            return false;
    if (a->kind != b->kind)
        return false;
    if (same_text(a->relators, b->relators) && same_text(a->alphabet, b->alphabet))
        return true;
    return a->relators && b->relators && same_relators(a, b);
}

static void describe_text(buffer *out, const char *option_name, const char *text)
{
    if (!text)
        return;
    int shown = (int)strnlen(text, LONGEST_DESCRIBED);
    while (shown > 0 && (text[shown] & 0xc0) == 0x80)
        shown--;
    /* Quoted for a shell. */
    buffer_printf(out, " --%s '", option_name);
    for (int i = 0; i < shown; i++)
        buffer_printf(out, text[i] == '\'' ? "'\\%c'" : "%c", text[i]);
    buffer_add_text(out, text[shown] ? "...'" : "'");
}

void spec_describe(buffer *out, const census_spec *spec)
{
    buffer_add_text(out, census_kinds[spec->kind].name);
    for (const spec_field *f = spec_fields; f->column; f++) {
        int64_t value = spec_value(spec, f);
        if (f->option && value)
            buffer_printf(out, " --%s", f->option);
        if (f->option && value && !f->is_flag)
            buffer_printf(out, " %" PRId64, value);
    }
    describe_text(out, "relators", spec->relators);
    describe_text(out, "alphabet", spec->alphabet);
    if (spec->shards)
        buffer_printf(out, " --shard %" PRId64 "/%" PRId64, spec->shard, spec->shards);
}

const char *spec_counted(const census_spec *spec)
{
    if (census_kinds[spec->kind].has_inputs)
        return "inputs";
    return spec->up_to_conjugacy ? "conjugacy classes" : "subgroups";
}

static void put_text(buffer *out, const char *text)
{
    put_span(out, (span){text, text ? strlen(text) : 0});
}

void spec_put(buffer *out, const census_spec *spec)
{
    put_text(out, census_kinds[spec->kind].name);
    for (const spec_field *f = spec_fields; f->column; f++)
        put_i64(out, spec_value(spec, f));
    put_i64(out, spec->shard_depth);
    put_i64(out, spec->input_count);
    put_i64(out, spec->last_line);
    put_text(out, spec->relators);
    put_text(out, spec->alphabet);
}

static char *get_text(reader *in)
{
    span text = get_span(in);
    char *copy = text.size ? strndup(text.data, text.size) : NULL;
    in->failed |= text.size && (!copy || strlen(copy) != text.size);
    return copy;
}

static int64_t get_amount(reader *in)
{
    int64_t n = get_i64(in);
    in->failed |= n < 0 || n > CENSUS_MAX_LINE;
    return n;
}

bool spec_get(census_spec *spec, span bytes, stallings_error *error)
{
    *spec = (census_spec){0};
    reader in = {bytes};
    char *kind = get_text(&in);
    bool ok = spec_set_kind(spec, kind ? kind : "", error);
    free(kind);
    for (const spec_field *f = spec_fields; ok && f->column; f++) {
        int64_t value = get_i64(&in);
        ok = value == 0 || spec_set(spec, f, value, SPEC_COLUMNS, error);
    }
    spec->shard_depth = get_amount(&in);
    spec->input_count = get_amount(&in);
    spec->last_line = get_amount(&in);
    spec->relators = get_text(&in);
    spec->alphabet = get_text(&in);
    if (ok && (in.failed || in.rest.size))
        return error_false(error, "the job's definition is malformed");
    return ok && spec_complete(spec, SPEC_COLUMNS, error);
}

void spec_clear(census_spec *spec)
{
    free(spec->relators);
    free(spec->alphabet);
    spec->relators = spec->alphabet = NULL;
}
