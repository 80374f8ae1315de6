/* The Betti numbers of closed manifolds' kernels onto simple groups, beside an elimination on the
 * whole coset table. */
#include "tests/support/cases.h"
#include "tests/support/process.h"

static int cases_left;

static void check_case(const char *json)
{
    if (cases_left-- <= 0)
        return;
    output("rm -f census.db* && stallings run quotients --simple --max-order %s --rank %s "
           "--relators %s "
           "--invariants betti_number --workers 1",
           json_get(json, "betti_max_order"), json_get(json, "rank"), json_get(json, "relators"));
    CHECK_TEXT(
        output("sqlite3 census.db \"SELECT quotient || ' ' || betti FROM quotients\" | sort"),
        output("echo %s | jq -r 'to_entries[] | \"\\(.key) \\(.value[])\"' | sort",
               quoted(json_get(json, "betti"))));
}

TEST(a_few_manifolds)
{
    cases_left = 3;
    cases_each("simple_quotients.jsonl", check_case);
}

LONG_TEST(all_the_manifolds)
{
    cases_left = INT32_MAX;
    cases_each("simple_quotients.jsonl", check_case);
}
