#include "core/search/problem/passport.h"

#include "core/base/json.h"
#include "core/census/census.h"

#include <stdlib.h>

/* The lengths as they come, with 0 after each type; a type of no lengths is not given. */
typedef struct {
    json_reader in;
    buffer lengths;
} passport_text;

static bool take_lengths(passport_text *t, char between)
{
    do {
        int64_t n = json_take_digits(&t->in, INT32_MAX / 20);
        if (n <= 0)
            return false;
        put_u32(&t->lengths, (uint32_t)n);
    } while (json_take(&t->in, between));
    return true;
}

static bool take_types(passport_text *t)
{
    json_reader *in = &t->in;
    bool is_json = json_take(in, '[');
    do {
        if (is_json ? !json_take_word(in, "null") && !json_take_word(in, "None") &&
                          !(json_take(in, '[') && take_lengths(t, ',') && json_take(in, ']'))
                    : !take_lengths(t, '.'))
            return false;
        put_u32(&t->lengths, 0);
    } while (json_take(in, is_json ? ',' : '_'));
    return (!is_json || json_take(in, ']')) && json_ends(in);
}

static stallings_status measure(passport *p, span lengths, stallings_error *error)
{
    int sum = 0;
    for (reader in = {lengths}; in.rest.size;) {
        int n = (int)get_u32(&in);
        if ((sum += n) > CENSUS_MAX_NORMAL_INDEX || p->types > STALLINGS_MAX_RANK)
            return error_set(error, STALLINGS_LIMIT,
                             "it is over the limit of %d cycle types of %d points",
                             STALLINGS_MAX_RANK + 1, CENSUS_MAX_NORMAL_INDEX);
        if (n)
            continue;
        p->types++;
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

static stallings_status fill(passport *p, span lengths, stallings_error *error)
{
    p->is_given = calloc((size_t)p->types + 1, sizeof *p->is_given);
    p->cycles = calloc((size_t)p->types * ((size_t)p->degree + 1) + 1, sizeof *p->cycles);
    if (!p->is_given || !p->cycles)
        return error_no_memory(error);
    int type = 0;
    for (reader in = {lengths}; in.rest.size;) {
        int n = (int)get_u32(&in);
        p->is_given[type] |= n > 0;
        p->cycles[type * (p->degree + 1) + n] += n > 0;
        type += n == 0;
    }
    return STALLINGS_OK;
}

stallings_status passport_parse(passport *p, const char *text, stallings_error *error)
{
    *p = (passport){0};
    passport_text t = {{text, text + strlen(text)}};
    stallings_status status = STALLINGS_OK;
    if (!take_types(&t))
        status = error_set(error, STALLINGS_BAD_INPUT,
                           "cannot be read near character %d; write it as [[3,2,1],[4,2],null] or "
                           "as 3.2.1_4.2_6",
                           (int)(t.in.at - text) + 1);
    else if (t.lengths.failed)
        status = error_no_memory(error);
    if (status == STALLINGS_OK)
        status = measure(p, span_of(&t.lengths), error);
    if (status == STALLINGS_OK)
        status = fill(p, span_of(&t.lengths), error);
    buffer_clear(&t.lengths);
    return status;
}

void passport_clear(passport *p)
{
    free(p->is_given);
    free(p->cycles);
    *p = (passport){0};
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
