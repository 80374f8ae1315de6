#include "core/search/inputs/inputs.h"

#include "core/base/rng.h"
#include "core/census/row.h"
#include "core/word/words.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LETTERS_BETWEEN_POLLS = 20000, LETTERS_PER_INPUT = 50, ROW_OVERHEAD = 70 };

typedef struct {
    census census;
    buffer texts, generators;
} inputs;

int64_t input_line_at(span position, int64_t otherwise)
{
    uint64_t line = 0;
    if (position.size != sizeof line)
        return otherwise;
    memcpy(&line, position.data, sizeof line);
    return (int64_t)(be64toh(line) & INT64_MAX);
}

void census_input_put(buffer *out, int64_t line, span generators)
{
    put_i64(out, line);
    put_span(out, generators);
}

static int64_t shard_count(const census_spec *spec)
{
    return spec->shards > 1 ? spec->shards : 1;
}

bool input_is_dealt(const census_spec *spec, int64_t place)
{
    return place % shard_count(spec) == spec->shard;
}

int64_t inputs_expected(const census_spec *spec)
{
    if (spec->kind == CENSUS_LIST)
        return spec->input_count;
    return spec->samples / shard_count(spec) + (spec->samples % shard_count(spec) > spec->shard);
}

stallings_words *inputs_random_sample(const census_spec *spec, int64_t line)
{
    rng r = {rng_mix(rng_mix(0, (uint64_t)spec->seed), (uint64_t)line)};
    uint32_t letters = 2 * (uint32_t)spec->ambient_rank;
    size_t length = (size_t)spec->max_length;
    stallings_words *words = words_new((int)spec->ambient_rank);
    letter *word = malloc((length + 1) * sizeof *word);
    bool ok = words && word;
    for (int64_t made = 0; ok && made < spec->max_generators; made++) {
        word[0] = (letter)rng_below(&r, letters);
        for (size_t i = 1; i < length; i++) {
            uint32_t x = rng_below(&r, letters - 1);
            word[i] = (letter)(x + (x >= letter_inverse(word[i - 1])));
        }
        ok = words_add(words, word, length);
    }
    free(word);
    if (!ok)
        stallings_words_free(words);
    return ok ? words : NULL;
}

stallings_status inputs_fold(stallings_subgroup **h, const census_spec *spec,
                             const stallings_words *words, stallings_error *error)
{
    stallings_subgroup *folded = NULL;
    stallings_status status = stallings_fold(&folded, words, error);
    *h = NULL;
    if (status != STALLINGS_OK)
        return status;
    bool kept = !spec->finite_index_only || stallings_subgroup_index(folded) != STALLINGS_INFINITE;
    if (kept && !spec->up_to_conjugacy) {
        *h = folded;
        return STALLINGS_OK;
    }
    if (kept)
        status = stallings_subgroup_class_rep(h, folded, error);
    stallings_subgroup_free(folded);
    return status;
}

static stallings_status put_input_row(buffer *rows, inputs *in, const stallings_subgroup *h,
                                      const stallings_words *words, int64_t line,
                                      stallings_error *error)
{
    row r = {0};
    stallings_status status = h ? row_of_subgroup(&r, &in->texts, h, error) : STALLINGS_OK;
    if (status != STALLINGS_OK)
        return status;
    r.line = line;
    if (in->census.spec.kind == CENSUS_RANDOM) {
        buffer_reset(&in->generators);
        words_spell(&in->generators, words);
        r.generators = span_of(&in->generators);
    }
    if (r.canonical.size + r.graph.size + r.generators.size > ROW_MAX_TEXT)
        return error_set(error, STALLINGS_LIMIT, "the sample is over the limit for one stored row");
    row_put(rows, &r);
    return in->generators.failed ? error_no_memory(error) : STALLINGS_OK;
}

/* Folds one input: the line's text, or else its random sample. Adds its letters to *work. */
static stallings_status take_input(census_yield *yield, inputs *in, int64_t line, span text,
                                   size_t *work, stallings_error *error)
{
    const census_spec *spec = &in->census.spec;
    stallings_words *words = NULL;
    stallings_subgroup *h = NULL;
    stallings_status status = STALLINGS_OK;
    if (spec->kind == CENSUS_LIST)
        status = stallings_words_parse(&words, text.data, text.size, (int)spec->ambient_rank,
                                       spec->alphabet, error);
    else
        words = inputs_random_sample(spec, line);
    if (status == STALLINGS_OK && !words)
        return error_no_memory(error);
    if (status == STALLINGS_OK)
        status = inputs_fold(&h, spec, words, error);
    if (h)
        tally_add(&yield->totals, (uint32_t)stallings_subgroup_rank(h),
                  (uint32_t)stallings_subgroup_index(h), 1, 1);
    if (status == STALLINGS_OK && !spec->count_only)
        status = put_input_row(&yield->rows, in, h, words, line, error);
    if (status == STALLINGS_OK)
        *work += LETTERS_PER_INPUT + words_start(words, words->count);
    else if (error)
        error_format(error, "line %" PRId64 ": %s", line, error->message);
    yield->effort++;
    stallings_subgroup_free(h);
    stallings_words_free(words);
    return status;
}

static int64_t last_line(const census_spec *spec)
{
    return spec->kind == CENSUS_LIST ? spec->last_line : spec->samples;
}

/* Cuts the lines from `line` up to `end` into equal runs. */
static void cut_lines(buffer *cuts, const census_spec *spec, int64_t line, int64_t end,
                      uint32_t successors)
{
    double density = (double)inputs_expected(spec) / (double)last_line(spec);
    for (int64_t left = successors ? successors : 1; left > 0 && line < end; left--) {
        int64_t run = (end - line - 1) / left + 1;
        uint64_t position = htobe64((uint64_t)line);
        census_cut_put(cuts,
                       (census_cut){{(char *)&position, sizeof position}, density * (double)run});
        line += run;
    }
}

static stallings_status run_inputs(census_yield *yield, census *c, census_unit *unit,
                                   stallings_error *error)
{
    const census_spec *spec = &c->spec;
    bool listed = spec->kind == CENSUS_LIST;
    int64_t line = input_line_at(unit->from, 1);
    int64_t end = input_line_at(unit->to, last_line(spec) + 1);
    if (!listed)
        line +=
            (spec->shard + shard_count(spec) - (line - 1) % shard_count(spec)) % shard_count(spec);
    reader in = {unit->inputs};
    for (size_t work = 0;; line += shard_count(spec)) {
        if (listed && in.rest.size == 0) {
            line = unit->next_line ? unit->next_line : end;
            break;
        }
        line = listed ? get_i64(&in) : line;
        span text = listed ? get_span(&in) : (span){0};
        if (in.failed || line < 1)
            return error_set(error, STALLINGS_BAD_INPUT, "the unit's inputs are malformed");
        if (line >= end || (yield->effort > 0 && yield->rows.size >= unit->row_bytes))
            break;
        if (work >= LETTERS_BETWEEN_POLLS) {
            if (unit->time_is_up(unit))
                break;
            work = 0;
        }
        stallings_status status = take_input(yield, (inputs *)c, line, text, &work, error);
        if (status != STALLINGS_OK)
            return status;
    }
    cut_lines(&yield->cuts, spec, line, end, unit->successors);
    return STALLINGS_OK;
}

/* Supposes that little folds: a vertex to a letter, and no two inputs the same subgroup. */
static stallings_status plan_inputs(census_plan *plan, census *c, stallings_error *error)
{
    (void)error;
    const census_spec *spec = &c->spec;
    plan->size = plan->effort = (double)inputs_expected(spec);
    double letters = spec->kind == CENSUS_LIST
                         ? (double)spec->input_size
                         : plan->size * (double)spec->max_generators * (double)spec->max_length;
    plan->bytes = plan->size * ROW_OVERHEAD + letters * (3 + 4 * (double)spec->ambient_rank);
    plan->exact = true;
    return STALLINGS_OK;
}

static void close_inputs(census *c)
{
    inputs *in = (inputs *)c;
    buffer_clear(&in->texts);
    buffer_clear(&in->generators);
    free(in);
}

stallings_status inputs_open(census **c, const census_spec *spec, stallings_error *error)
{
    if (spec->max_generators * spec->max_length > STALLINGS_MAX_LETTERS)
        return error_set(error, STALLINGS_LIMIT,
                         "--generators times --length is over the limit of 2^30 letters");
    inputs *in = malloc(sizeof *in);
    if (!in)
        return error_no_memory(error);
    *in = (inputs){.census = {*spec, plan_inputs, run_inputs, close_inputs}};
    *c = &in->census;
    return STALLINGS_OK;
}
