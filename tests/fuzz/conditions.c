/* Fuzzes the readers of passports, cycle types, automorphisms, torsion and lists of invariants, and
 * what they accept. */
#include "core/search/problem/problem.h"

#include <stdlib.h>

static void check_passport(const passport *p)
{
    for (int type = 0; type < p->types; type++) {
        const int *cycles = passport_cycles(p, type);
        int points = 0;
        for (int n = 1; cycles && n <= p->degree; n++)
            points += n * cycles[n];
        if (cycles && points != p->degree)
            abort();
    }
}

static void check_invariants(invariant_set set)
{
    buffer names = {0};
    invariant_set again = 0;
    invariants_spell(&names, set);
    if (invariants_parse(&again, buffer_text(&names), NULL) != STALLINGS_OK || again != set)
        abort();
    buffer_clear(&names);
}

static void check_cycles(const cycle_conditions *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const cycle_condition *c = &list->at[i];
        int64_t points = 0;
        for (size_t k = 0; k < c->kinds; k++) {
            if (c->counts[k].length <= (k ? c->counts[k - 1].length : 1) || c->counts[k].count < 1)
                abort();
            points += (int64_t)c->counts[k].length * c->counts[k].count;
        }
        if (points != c->moved)
            abort();
    }
}

static void read_problem(census_spec spec)
{
    index_problem p;
    stallings_error error;
    spec.kind = CENSUS_INDEX;
    if (index_problem_read(&p, &spec, NULL, NULL, &error) == STALLINGS_OK) {
        check_passport(&p.passport);
        check_cycles(&p.cycles);
        const automorphism_list *moves = p.automorphisms;
        if (moves && moves->images->count != (size_t)moves->count * (size_t)p.ambient_rank)
            abort();
    }
    index_problem_clear(&p);
}

/* A word can be spelled out only if its powers are small. */
static bool has_large_powers(const char *text)
{
    size_t digits = 0;
    for (const char *at = text; (at = strpbrk(at, "0123456789")); at++)
        digits++;
    return digits > 5;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    stallings_error error;
    read_problem((census_spec){.passport = text});
    if (!has_large_powers(text)) {
        read_problem((census_spec){.cycles = text});
        read_problem((census_spec){.up_to = text});
        read_problem((census_spec){.relators = text, .torsion_free = true, .max_index = 255});
    }
    invariant_set set = 0;
    if (invariants_parse(&set, text, &error) == STALLINGS_OK)
        check_invariants(set);
    free(text);
    return 0;
}
