#include "core/search/problem/passport.h"

#include "core/census/census.h"

#include <ctype.h>
#include <stdlib.h>

/* The counts as they come, with {0} after each type; a type of no counts is not given. */
typedef struct {
    json_reader in;
    buffer counts;
    int64_t label_degree; /* the 7 of 7T5, or 0 */
    bool is_too_large;
} passport_text;

static bool take_counts(passport_text *t, char between)
{
    int64_t points = cycle_counts_take(&t->counts, &t->in, between);
    t->is_too_large |= points > CENSUS_MAX_NORMAL_INDEX;
    return points > 0 && !t->is_too_large;
}

/* The LMFDB's label of a transitive group, and a dash. */
static void take_label(passport_text *t)
{
    json_reader in = t->in;
    int64_t degree = json_take_digits(&in, INT32_MAX);
    if (degree > 0 && json_take(&in, 'T') && json_take_digits(&in, INT32_MAX) > 0 &&
        json_take(&in, '-')) {
        t->in = in;
        t->label_degree = degree;
    }
}

static bool take_types(passport_text *t)
{
    json_reader *in = &t->in;
    take_label(t);
    bool is_json = json_take(in, '[');
    do {
        if (is_json ? !json_take_word(in, "null") && !json_take_word(in, "None") &&
                          !(json_take(in, '[') && take_counts(t, ',') && json_take(in, ']'))
                    : !take_counts(t, '.'))
            return false;
        buffer_add(&t->counts, &(cycle_count){0}, sizeof(cycle_count));
    } while (json_take(in, is_json ? ',' : '_'));
    /* The label of a map goes on with letters for its Galois orbit. */
    if (t->label_degree && in->at[0] == '-' && islower((unsigned char)in->at[1]))
        for (in->at++; islower((unsigned char)*in->at);)
            in->at++;
    return (!is_json || json_take(in, ']')) && json_ends(in);
}

static stallings_status refuse_size(stallings_error *error)
{
    return error_set(error, STALLINGS_LIMIT, "it is over the limit of %d cycle types of %d points",
                     STALLINGS_MAX_RANK + 1, CENSUS_MAX_NORMAL_INDEX);
}

static stallings_status measure(passport *p, const cycle_count *at, const cycle_count *end,
                                stallings_error *error)
{
    for (int sum = 0; at < end; at++) {
        sum += at->length * at->count;
        if (at->length)
            continue;
        if (p->types++ > STALLINGS_MAX_RANK)
            return refuse_size(error);
        if (sum && p->degree && sum != p->degree)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "cycle type %d moves %d points, and an earlier one %d; write the "
                             "cycles of length 1 too",
                             p->types, sum, p->degree);
        p->degree = sum ? sum : p->degree;
        sum = 0;
    }
    return p->degree ? STALLINGS_OK
                     : error_set(error, STALLINGS_BAD_INPUT, "it gives no cycle type at all");
}

static stallings_status fill(passport *p, const passport_text *t, stallings_error *error)
{
    const cycle_count *at = (const void *)t->counts.data;
    const cycle_count *end = at + t->counts.size / sizeof *at;
    stallings_status status = measure(p, at, end, error);
    if (status)
        return status;
    if ((p->names_group = t->label_degree > 0) && t->label_degree != p->degree)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "its cycle types are of %d points, and the group in front is not",
                         p->degree);
    p->is_given = calloc((size_t)p->types + 1, sizeof *p->is_given);
    p->cycles = calloc((size_t)p->types * ((size_t)p->degree + 1) + 1, sizeof *p->cycles);
    if (!p->is_given || !p->cycles)
        return error_no_memory(error);
    for (int type = 0; at < end; type += at++->length == 0) {
        p->is_given[type] |= at->length > 0;
        p->cycles[type * (p->degree + 1) + at->length] += at->count;
    }
    return STALLINGS_OK;
}

stallings_status passport_parse(passport *p, const char *text, stallings_error *error)
{
    *p = (passport){0};
    passport_text t = {{text, text + strlen(text)}};
    stallings_status status;
    bool is_read = take_types(&t);
    if (t.counts.failed)
        status = error_no_memory(error);
    else if (is_read)
        status = fill(p, &t, error);
    else if (t.is_too_large)
        status = refuse_size(error);
    else
        status = error_set(error, STALLINGS_BAD_INPUT,
                           "cannot be read near character %d; write it as [[3,2,1],[4,2],null] or "
                           "as 3.2.1_4.2_6",
                           (int)(t.in.at - text) + 1);
    buffer_clear(&t.counts);
    return status;
}

void passport_clear(passport *p)
{
    free(p->is_given);
    free(p->cycles);
    *p = (passport){0};
}

bool passport_add_types(cycle_conditions *list, const passport *p)
{
    letter generators[STALLINGS_MAX_RANK + 1];
    for (int g = 0; g < p->types; g++)
        generators[g] = (letter)(2 * g);
    buffer counts = {0};
    bool ok = true;
    for (int type = 0; ok && type < p->types; type++) {
        const int *cycles = passport_cycles(p, type);
        buffer_reset(&counts);
        for (int n = 2; cycles && n <= p->degree; n++)
            if (cycles[n])
                buffer_add(&counts, &(cycle_count){n, cycles[n]}, sizeof(cycle_count));
        bool is_product = type == p->types - 1;
        ok = !cycles ||
             (!counts.failed &&
              cycle_conditions_add(list, generators + (is_product ? 0 : type),
                                   is_product ? (size_t)type : 1, 0, (const void *)counts.data,
                                   counts.size / sizeof(cycle_count)));
    }
    buffer_clear(&counts);
    return ok;
}

bool passport_has_wrong_signs(const passport *p)
{
    int even_cycles = 0;
    for (int type = 0; type < p->types; type++) {
        const int *cycles = passport_cycles(p, type);
        if (!cycles)
            return false;
        for (int n = 2; n <= p->degree; n += 2)
            even_cycles += cycles[n];
    }
    return even_cycles % 2 == 1;
}
