#include "client/verify/values.h"

#include "core/base/json.h"
#include "core/base/utf8.h"
#include "core/group/invariants/homology.h"
#include "schema/store/covers.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char digits[sizeof "-9223372036854775808"];
} spelling;

static span text_of(spelling *room, const sql_value *value)
{
    return value->type != SQLITE_INTEGER
               ? value->bytes
               : (span){room->digits, (size_t)snprintf(room->digits, sizeof room->digits,
                                                       "%" PRId64, value->integer)};
}

static bool is_text(const sql_value *value, const char *text)
{
    return span_compare(value->bytes, span_of_text(text)) == 0;
}

const target_name *target_named(const known_group *g, span name, int64_t order,
                                stallings_error *why)
{
    const target_list *list = &g->problem.targets;
    for (const target_name *t = list->items; t < list->items + list->count; t++) {
        char *shown = t->order == order ? strdup(t->text) : NULL;
        bool is_it =
            shown &&
            span_compare(name, (span){shown, utf8_make_printable(shown, strlen(shown))}) == 0;
        free(shown);
        if (is_it)
            return t;
    }
    error_format(why, "its quotient is no target of the job with order %" PRId64, order);
    return NULL;
}

/* The two columns that are made from others. */
static bool derived_values_agree(examiner *e, const sql_value *values, const char *table_name)
{
    span homology = values[COVER_INVARIANTS + INVARIANT_HOMOLOGY].bytes;
    const sql_value *betti = &values[COVER_BETTI];
    if (homology.size && (betti->type != SQLITE_INTEGER ||
                          betti->integer != invariants_betti(homology.data, homology.size)))
        return error_false(&e->fault, "its betti in %s is not that of its homology", table_name);
    spelling room;
    span order = text_of(&room, &values[COVER_INVARIANTS + INVARIANT_MONODROMY_ORDER]);
    const sql_value *logarithm = &values[COVER_LOG10];
    bool is_kept = order.size && e->audit->db->format >= 3;
    return (logarithm->type == (is_kept ? SQLITE_FLOAT : SQLITE_NULL) &&
            (!is_kept || fabs(logarithm->real - invariants_log10(order.data, order.size)) <=
                             1e-12 * logarithm->real)) ||
           error_false(&e->fault, "its monodromy_log10 in %s is not that of its monodromy_order",
                       table_name);
}

bool values_agree(examiner *e, const sql_value *row_values, const char *table_name)
{
    column_set asked = census_columns(&e->audit->job->spec);
    span computed = span_of(&e->group.results.values);
    for (int i = 0; i < COLUMN_COUNT; i++) {
        const sql_value *stored = &row_values[COVER_INVARIANTS + i];
        span value = asked >> i & 1 ? cover_next_value(&computed) : (span){"", 0};
        int type = !value.size                              ? SQLITE_NULL
                   : column_type(i) == INVARIANT_IS_INTEGER ? sql_digits(value).type
                                                            : SQLITE_TEXT;
        if (stored->type != type || span_compare(text_of(&(spelling){0}, stored), value) != 0)
            return error_false(&e->fault, "on line %" PRId64 " its %s in %s should be %.*s",
                               row_values[COVER_LINE].integer, column_name(i), table_name,
                               value.size ? (int)value.size : 4, value.size ? value.data : "NULL");
    }
    return derived_values_agree(e, row_values, table_name);
}

/* ---- With no subgroup at hand ---- */

/* A row of cover_counts. */
typedef struct {
    known_group *group;
    buffer *scratch;
    const sql_value *values; /* by column */
    int64_t index, rank;
    int64_t cycles; /* in its passport, or 0 */
    mpz_t number, previous;
} cell;

/* In decimal, with no 0 in front. */
static bool take_number(cell *c, json_reader *in)
{
    const char *start = in->at;
    while (in->at < in->end && *in->at >= '0' && *in->at <= '9')
        in->at++;
    buffer_reset(c->scratch);
    buffer_add(c->scratch, start, (size_t)(in->at - start));
    return in->at > start && (*start != '0' || in->at == start + 1) &&
           mpz_set_str(c->number, buffer_text(c->scratch), 10) == 0;
}

/* A finite cover has at least its group's Betti number, and at least the generators less the
 * relators of its Schreier presentation. */
static const char *judge_betti(cell *c, int64_t betti)
{
    known_group *g = c->group;
    const stallings_words *relators = g->problem.group.relators;
    if (g->betti < 0 &&
        homology_dimension(&g->betti, NULL, &(homology_problem){group_trivial_action(g), relators},
                           0, NULL) != STALLINGS_OK)
        g->betti = 0;
    int64_t relations = 0;
    for (size_t i = 0; i < relators->count; i++)
        relations += words_length(relators, i) ? c->index : 0;
    return betti < g->betti || betti < c->rank - relations || betti > c->rank
               ? "gives a Betti number that no subgroup of this index has"
               : NULL;
}

static const char *judge_homology(cell *c, json_reader *in)
{
    static const char malformed[] = "is not a list of invariant factors, each dividing the next";
    int64_t factors = 0;
    int64_t betti = 0;
    mpz_set_ui(c->previous, 1);
    if (!json_take(in, '['))
        return malformed;
    for (; !json_take(in, ']'); factors++) {
        if ((factors && !json_take(in, ',')) || !take_number(c, in) ||
            mpz_cmp_ui(c->number, 1) == 0 || !mpz_divisible_p(c->number, c->previous))
            return malformed;
        betti += mpz_sgn(c->number) == 0;
        mpz_swap(c->number, c->previous);
    }
    return !json_ends(in)      ? malformed
           : factors > c->rank ? "has more factors than the subgroup has generators"
                               : judge_betti(c, betti);
}

static bool take_partition(cell *c, json_reader *in)
{
    int64_t left = c->index;
    int64_t longest = c->index;
    for (int mark = '['; left > 0 && json_take(in, mark); mark = ',') {
        int64_t length = json_take_digits(in, INT32_MAX);
        if (length < 1 || length > longest ||
            (c->group->problem.is_normal && mark == ',' && length != longest))
            return false;
        longest = length;
        left -= length;
        c->cycles++;
    }
    return left == 0 && json_take(in, ']');
}

/* By the Riemann-Hurwitz formula. */
static int64_t twice_genus(const cell *c)
{
    return c->rank + 1 - c->cycles;
}

static const char *judge_passport(cell *c, json_reader *in)
{
    bool is_read = true;
    for (int type = 0; is_read && type <= c->group->problem.ambient_rank; type++)
        is_read = json_take(in, type ? ',' : '[') && take_partition(c, in);
    if (!is_read || !json_take(in, ']') || !json_ends(in))
        return "is not a cycle type of this index for each generator and their product";
    return twice_genus(c) < 0 || twice_genus(c) % 2 ? "is that of no surface" : NULL;
}

static const char *judge_genus(cell *c, json_reader *in)
{
    (void)in;
    int64_t genus = c->values[INVARIANT_GENUS].integer;
    if (genus < 0 || genus > (c->rank - c->group->problem.ambient_rank) / 2)
        return "is that of no cover of this index";
    return c->cycles && 2 * genus != twice_genus(c) ? "is not that of its passport" : NULL;
}

static const char *judge_order(cell *c, json_reader *in)
{
    const sql_value *type = &c->values[INVARIANT_COVER_TYPE];
    if (!take_number(c, in) || !json_ends(in) || mpz_sgn(c->number) == 0 ||
        !mpz_divisible_ui_p(c->number, (unsigned long)c->index))
        return "is no multiple of the index";
    bool is_regular = mpz_cmp_si(c->number, c->index) == 0;
    if (is_regular
            ? is_text(type, "irregular")
            : c->group->problem.is_normal || (type->bytes.size && !is_text(type, "irregular")))
        return "should be the index just when the subgroup is normal";
    if (!is_regular)
        mpz_fac_ui(c->previous, (unsigned long)c->index);
    return is_regular || mpz_divisible_p(c->previous, c->number)
               ? NULL
               : "does not divide the factorial of the index";
}

static bool has_prime_index(cell *c)
{
    mpz_set_si(c->number, c->index);
    return mpz_probab_prime_p(c->number, 25);
}

static const char *judge_cover_type(cell *c, json_reader *in)
{
    (void)in;
    const sql_value *type = &c->values[INVARIANT_COVER_TYPE];
    bool is_possible = is_text(type, "cyclic") ||
                       (is_text(type, "regular") && !has_prime_index(c)) ||
                       (is_text(type, "irregular") && c->index > 2 && !c->group->problem.is_normal);
    return is_possible ? NULL : "is not that of a subgroup of this index";
}

static const char *judge_betti_number(cell *c, json_reader *in)
{
    (void)in;
    return judge_betti(c, c->values[INVARIANT_BETTI_NUMBER].integer);
}

static const char *judge_primitive(cell *c, json_reader *in)
{
    (void)in;
    int64_t is_primitive = c->values[INVARIANT_PRIMITIVE].integer;
    bool is_possible = has_prime_index(c)
                           ? is_primitive == 1
                           : is_primitive == 0 || (is_primitive == 1 &&
                                                   (c->index == 1 || !c->group->problem.is_normal));
    return is_possible ? NULL : "is not that of a subgroup of this index";
}

static const char *judge_orbit_size(cell *c, json_reader *in)
{
    (void)in;
    return c->values[COLUMN_ORBIT_SIZE].integer < 1 ? "is no size" : NULL;
}

static const char *judge_fixed_by(cell *c, json_reader *in)
{
    const automorphism_list *moves = c->group->problem.automorphisms;
    bool is_read = json_take(in, '[');
    bool is_fixed = true;
    for (int i = 0; is_read && moves && i < moves->count; i++) {
        is_read = !i || json_take(in, ',');
        is_fixed &= json_peek(in) == '1';
        is_read = is_read && (json_take(in, '0') || json_take(in, '1'));
    }
    if (!is_read || !json_take(in, ']') || !json_ends(in))
        return "is not a 0 or a 1 for each automorphism";
    return is_fixed && c->values[COLUMN_ORBIT_SIZE].integer != 1
               ? "leaves no room for the rest of its orbit"
               : NULL;
}

static const char *judge_quotient(cell *c, json_reader *in)
{
    (void)in;
    return target_named(c->group, c->values[COLUMN_QUOTIENT].bytes, c->index, NULL)
               ? NULL
               : "is no target of the job with that order";
}

/* Each says what is wrong with a value of the right type, or NULL. */
static const char *(*const judges[COLUMN_COUNT])(cell *c, json_reader *in) = {
    [INVARIANT_HOMOLOGY] = judge_homology,     [INVARIANT_PASSPORT] = judge_passport,
    [INVARIANT_GENUS] = judge_genus,           [INVARIANT_MONODROMY_ORDER] = judge_order,
    [INVARIANT_COVER_TYPE] = judge_cover_type, [INVARIANT_BETTI_NUMBER] = judge_betti_number,
    [INVARIANT_PRIMITIVE] = judge_primitive,   [COLUMN_ORBIT_SIZE] = judge_orbit_size,
    [COLUMN_FIXED_BY] = judge_fixed_by,        [COLUMN_QUOTIENT] = judge_quotient};

static const char *judge(cell *c, int column, bool is_asked)
{
    const sql_value *value = &c->values[column];
    if (!is_asked)
        return value->type == SQLITE_NULL ? NULL : "was not asked for";
    spelling room;
    span text = text_of(&room, value);
    int type = column_type(column) != INVARIANT_IS_INTEGER ? SQLITE_TEXT
               : column == INVARIANT_MONODROMY_ORDER && value->type == SQLITE_TEXT && text.size > 18
                   ? SQLITE_TEXT
                   : SQLITE_INTEGER;
    if (value->type != type)
        return "is missing, or of the wrong type";
    return judges[column] ? judges[column](c, &(json_reader){text.data, text.data + text.size})
                          : NULL;
}

bool values_are_possible(examiner *e, const sql_value *row_values)
{
    column_set asked = census_columns(&e->audit->job->spec);
    cell c = {&e->group, &e->scratch, row_values + COVER_INVARIANTS,
              row_values[COVER_INDEX].integer};
    c.rank = 1 + c.index * (e->group.problem.ambient_rank - 1);
    mpz_inits(c.number, c.previous, NULL);
    const char *fault = NULL;
    int column = 0;
    while (column < COLUMN_COUNT && !(fault = judge(&c, column, asked >> column & 1)))
        column++;
    mpz_clears(c.number, c.previous, NULL);
    if (fault)
        return error_false(&e->fault, "at index %" PRId64 ", its %s in cover_counts %s", c.index,
                           column_name(column), fault);
    return derived_values_agree(e, row_values, "cover_counts");
}
