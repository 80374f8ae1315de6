#include "core/search/problem/cycle_conditions.h"

#include "core/base/divisors.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

static int64_t take_multiplicity(json_reader *in)
{
    if (!json_take(in, '^'))
        return 1;
    bool is_braced = json_take(in, '{');
    int64_t count = json_take_digits(in, CYCLE_TYPE_MAX_POINTS + INT64_C(1));
    return !is_braced || count > CYCLE_TYPE_MAX_POINTS || json_take(in, '}') ? count : 0;
}

int64_t cycle_counts_take(buffer *counts, json_reader *in, char between)
{
    int64_t points = 0;
    do {
        int64_t length = json_take_digits(in, CYCLE_TYPE_MAX_POINTS + INT64_C(1));
        int64_t count = length > 0 ? take_multiplicity(in) : 0;
        if (count <= 0)
            return 0;
        if (count > (CYCLE_TYPE_MAX_POINTS - points) / length)
            return INT64_MAX;
        points += length * count;
        buffer_add(counts, &(cycle_count){(int32_t)length, (int32_t)count}, sizeof(cycle_count));
    } while (json_take(in, between));
    return points;
}

static int compare_lengths(const void *left, const void *right)
{
    return ((const cycle_count *)left)->length - ((const cycle_count *)right)->length;
}

/* Leaves one count to a length, and none for fixed points. */
static void gather_counts(cycle_condition *type, size_t given)
{
    qsort(type->counts, given, sizeof *type->counts, compare_lengths);
    for (size_t i = 0; i < given; i++) {
        cycle_count next = type->counts[i];
        if (next.length == 1)
            continue;
        type->moved += next.length * next.count;
        if (type->kinds && type->counts[type->kinds - 1].length == next.length)
            type->counts[type->kinds - 1].count += next.count;
        else
            type->counts[type->kinds++] = next;
    }
}

bool cycle_conditions_add(cycle_conditions *list, const letter *word, size_t length, int32_t every,
                          const cycle_count *counts, size_t kinds)
{
    if ((list->count & (list->count - 1)) == 0) {
        cycle_condition *longer = realloc(list->at, (2 * list->count + 1) * sizeof *longer);
        if (!longer)
            return false;
        list->at = longer;
    }
    cycle_condition *type = &list->at[list->count++];
    *type = (cycle_condition){.word = calloc(length + 1, sizeof *word),
                              .every = every,
                              .counts = calloc(kinds + 1, sizeof *counts)};
    if (!type->word || !type->counts)
        return false;
    if (length)
        memcpy(type->word, word, length * sizeof *word);
    if (kinds)
        memcpy(type->counts, counts, kinds * sizeof *counts);
    type->length = word_reduce_cyclically(type->word, length);
    gather_counts(type, kinds);
    return true;
}

static stallings_status read_type(buffer *counts, json_reader in, stallings_error *error)
{
    int64_t points = cycle_counts_take(counts, &in, '.');
    if (points > CYCLE_TYPE_MAX_POINTS)
        return error_set(error, STALLINGS_LIMIT, "it is over the limit of %d points",
                         CYCLE_TYPE_MAX_POINTS);
    if (points == 0 || !json_ends(&in))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "after '=' come lengths with dots between, as in abAB=3.2.2 or a=2^4, "
                         "or 1 for the identity; ';' starts the next word");
    if (counts->failed)
        return error_no_memory(error);
    const cycle_count *count = (const void *)counts->data;
    for (size_t i = 0; points > 1 && i < counts->size / sizeof *count; i++)
        if (count[i].length == 1)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "leave out the fixed points: the index decides how many there are");
    return STALLINGS_OK;
}

static stallings_status read_condition(cycle_conditions *list, json_reader in,
                                       const presentation *group, buffer *notes,
                                       stallings_error *error)
{
    const char *equals = memchr(in.at, '=', (size_t)(in.end - in.at));
    if (!equals)
        return error_set(error, STALLINGS_BAD_INPUT, "write it as WORD=TYPE, as in abAB=2.2");
    parse_text text = {in.at, (size_t)(equals - in.at), .single_word = true};
    stallings_words *word = NULL;
    buffer counts = {0};
    stallings_status status = read_type(&counts, (json_reader){equals + 1, in.end}, error);
    if (!status)
        status = presentation_parse_words(&word, &text, 1, NULL, notes, group, error);
    if (!status &&
        !cycle_conditions_add(list, word->letters, words_start(word, word->count), 0,
                              (const void *)counts.data, counts.size / sizeof(cycle_count)))
        status = error_no_memory(error);
    stallings_words_free(word);
    buffer_clear(&counts);
    return status;
}

stallings_status cycle_conditions_parse(cycle_conditions *list, const char *text,
                                        const presentation *group, buffer *notes,
                                        stallings_error *error)
{
    int count = 0;
    for (const char *at = text; *at;) {
        json_reader in = {at, at + strcspn(at, ";")};
        at = in.end + (*in.end == ';');
        if (json_ends(&in))
            continue;
        count++;
        stallings_status status = read_condition(list, in, group, notes, error);
        if (status && error && strchr(text, ';'))
            error_format(error, "condition %d: %s", count, error->message);
        if (status)
            return status;
    }
    return count ? STALLINGS_OK
                 : error_set(error, STALLINGS_BAD_INPUT, "it is empty; write it as in abAB=2.2");
}

void cycle_conditions_clear(cycle_conditions *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->at[i].word);
        free(list->at[i].counts);
    }
    free(list->at);
    *list = (cycle_conditions){0};
}

int64_t cycle_condition_order(const cycle_condition *type, int64_t most)
{
    int64_t order = type->every ? type->every : 1;
    for (size_t i = 0; i < type->kinds && order <= most; i++)
        order = (int64_t)lcm((uint64_t)order, (uint64_t)type->counts[i].length);
    return order <= most ? order : 0;
}

void cycle_condition_bounds(uint8_t *most, const cycle_condition *type, int degree)
{
    memset(most, 0, (size_t)degree + 1);
    if (type->every > degree || type->moved > degree)
        return;
    int length = type->every ? type->every : 1;
    most[length] = (uint8_t)((degree - type->moved) / length);
    for (size_t i = 0; i < type->kinds; i++)
        most[type->counts[i].length] = (uint8_t)type->counts[i].count;
}
