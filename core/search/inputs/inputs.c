#include "core/search/inputs/inputs.h"

#include "core/base/rng.h"
#include "core/census/row.h"
#include "core/group/cosets/permutations.h"
#include "core/subgroup/random/uniform.h"
#include "core/word/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { LETTERS_BETWEEN_POLLS = 20000, LETTERS_PER_INPUT = 50, ROW_OVERHEAD = 70 };

typedef struct {
    census census;
    buffer texts, generators;
} inputs;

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

static uint64_t sample_seed(const census_spec *spec, int64_t line)
{
    return rng_mix(rng_mix(0, (uint64_t)spec->seed), (uint64_t)line);
}

/* NULL when memory runs out. */
static stallings_words *random_words(const census_spec *spec, int64_t line)
{
    rng r = {sample_seed(spec, line)};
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

stallings_status inputs_read_permutations(stallings_subgroup **h, permutation_traits *traits,
                                          const census_spec *spec, span text,
                                          stallings_error *error)
{
    int64_t base = spec->base ? strtoll(spec->base, NULL, 10) : STALLINGS_LEAST_POINT;
    return permutations_parse_named(h, traits, text.data, text.size, base, (int)spec->ambient_rank,
                                    NULL, NULL, error);
}

static stallings_status draw_graph(stallings_subgroup **h, buffer *sample, const census_spec *spec,
                                   int64_t line, stallings_error *error)
{
    stallings_status status =
        uniform_subgroup(h, (int)spec->ambient_rank, spec->vertices, spec->finite_index_only,
                         sample_seed(spec, line), error);
    return status == STALLINGS_OK && sample
               ? stallings_subgroup_write_canonical(buffer_sink, sample, *h, error)
               : status;
}

static stallings_status fold_words(stallings_subgroup **h, buffer *sample, size_t *work,
                                   const census_spec *spec, census_line input,
                                   stallings_error *error)
{
    stallings_words *words = NULL;
    stallings_status status = STALLINGS_OK;
    if (spec->kind == CENSUS_LIST)
        status = stallings_words_parse(&words, input.text.data, input.text.size,
                                       (int)spec->ambient_rank, spec->alphabet, error);
    else if (!(words = random_words(spec, input.line)))
        status = error_no_memory(error);
    else if (sample)
        words_spell(sample, words);
    if (status == STALLINGS_OK) {
        *work += words_start(words, words->count);
        status = stallings_fold(h, words, error);
    }
    stallings_words_free(words);
    return status;
}

stallings_status inputs_keep(stallings_subgroup **h, const census_spec *spec,
                             stallings_error *error)
{
    stallings_subgroup *given = *h;
    bool kept = !spec->finite_index_only || stallings_subgroup_index(given) != STALLINGS_INFINITE;
    if (kept && !spec->up_to_conjugacy)
        return STALLINGS_OK;
    *h = NULL;
    stallings_status status = kept ? stallings_subgroup_class_rep(h, given, error) : STALLINGS_OK;
    stallings_subgroup_free(given);
    return status;
}

stallings_status inputs_compute(stallings_subgroup **h, buffer *sample, size_t *work,
                                const census_spec *spec, census_line input, stallings_error *error)
{
    *h = NULL;
    *work += LETTERS_PER_INPUT + (size_t)(spec->vertices * spec->ambient_rank) + input.text.size;
    stallings_status status =
        spec->permutations
            ? inputs_read_permutations(h, &(permutation_traits){0}, spec, input.text, error)
        : spec->vertices ? draw_graph(h, sample, spec, input.line, error)
                         : fold_words(h, sample, work, spec, input, error);
    if (sample && sample->failed)
        status = error_no_memory(error);
    if (status == STALLINGS_OK)
        return inputs_keep(h, spec, error);
    stallings_subgroup_free(*h);
    *h = NULL;
    return status;
}

static stallings_status put_input_row(buffer *rows, inputs *in, const stallings_subgroup *h,
                                      int64_t line, stallings_error *error)
{
    row r = {0};
    stallings_status status = h ? row_of_subgroup(&r, &in->texts, h, error) : STALLINGS_OK;
    if (status != STALLINGS_OK)
        return status;
    r.line = line;
    r.generators = span_of(&in->generators);
    if (r.canonical.size + r.graph.size + r.generators.size > ROW_MAX_TEXT)
        return error_set(error, STALLINGS_LIMIT, "the sample is over the limit for one stored row");
    row_put(rows, &r);
    return STALLINGS_OK;
}

static stallings_status take_input(census_yield *yield, inputs *in, census_line input, size_t *work,
                                   stallings_error *error)
{
    const census_spec *spec = &in->census.spec;
    stallings_subgroup *h = NULL;
    buffer_reset(&in->generators);
    stallings_status status =
        inputs_compute(&h, spec->count_only ? NULL : &in->generators, work, spec, input, error);
    if (h)
        tally_add(&yield->totals, (uint32_t)stallings_subgroup_rank(h),
                  (uint32_t)stallings_subgroup_index(h), 1, 1);
    if (status == STALLINGS_OK && !spec->count_only)
        status = put_input_row(&yield->rows, in, h, input.line, error);
    if (status != STALLINGS_OK && error)
        error_format(error, "line %" PRId64 ": %s", input.line, error->message);
    yield->effort++;
    stallings_subgroup_free(h);
    return status;
}

static int64_t last_line(const census_spec *spec)
{
    return spec->kind == CENSUS_LIST ? spec->last_line : spec->samples;
}

static stallings_status run_inputs(census_yield *yield, census *c, census_unit *unit,
                                   stallings_error *error)
{
    const census_spec *spec = &c->spec;
    bool listed = spec->kind == CENSUS_LIST;
    int64_t line = line_at(unit->from, 1);
    int64_t end = line_at(unit->to, last_line(spec) + 1);
    if (!listed)
        line +=
            (spec->shard + shard_count(spec) - (line - 1) % shard_count(spec)) % shard_count(spec);
    reader in = {unit->inputs};
    for (size_t work = 0;; line += shard_count(spec)) {
        if (listed && in.rest.size == 0) {
            line = unit->next_line ? unit->next_line : end;
            break;
        }
        census_line input = listed ? census_line_get(&in) : (census_line){line};
        line = input.line;
        if (in.failed || line < 1)
            return error_set(error, STALLINGS_BAD_INPUT, "the unit's inputs are malformed");
        if (line >= end || (yield->effort > 0 && yield->rows.size >= unit->row_bytes))
            break;
        if (work >= LETTERS_BETWEEN_POLLS) {
            if (unit->time_is_up(unit))
                break;
            work = 0;
        }
        stallings_status status = take_input(yield, (inputs *)c, input, &work, error);
        if (status != STALLINGS_OK)
            return status;
    }
    lines_cut(&yield->cuts, line, end, unit->successors,
              (double)inputs_expected(spec) / (double)last_line(spec));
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
    /* A uniform graph has about as many basis words as vertices for each generator but one. */
    double vertices = (double)spec->vertices;
    plan->bytes +=
        plan->size * vertices * (double)spec->ambient_rank * (2 + 3 * log2(1 + vertices));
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
    stallings_status status = spec->vertices
                                  ? uniform_check((int)spec->ambient_rank, spec->vertices, error)
                                  : STALLINGS_OK;
    if (status != STALLINGS_OK)
        return status;
    inputs *in = malloc(sizeof *in);
    if (!in)
        return error_no_memory(error);
    *in = (inputs){.census = {*spec, plan_inputs, run_inputs, close_inputs}};
    *c = &in->census;
    return STALLINGS_OK;
}
