/* Fuzzes the readers of passports and of lists of invariants, and what they accept. */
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    stallings_error error;
    index_problem p;
    census_spec spec = {.kind = CENSUS_INDEX, .passport = text};
    if (index_problem_read(&p, &spec, NULL, NULL, &error) == STALLINGS_OK)
        check_passport(&p.passport);
    index_problem_clear(&p);
    invariant_set set = 0;
    if (invariants_parse(&set, text, &error) == STALLINGS_OK)
        check_invariants(set);
    free(text);
    return 0;
}
