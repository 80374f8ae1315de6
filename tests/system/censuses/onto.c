/* Maps onto given targets, and groups with many generators, through the commands. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <string.h>

#define SIMPLE "\"$SOURCE/tests/data/simple_quotients.jsonl\""

/* The first file stands in for GAP's library of small groups. */
#define GAP "gap -q -A --quitonbreak \"$SOURCE\"/tests/system/censuses/{normal_groups,onto}.g "

static void check_named(const char *json)
{
    const char *relators = json_get(json, "relators");
    CHECK_TEXT(output("stallings run quotients --rank %s %s --onto %s --format json | jq .total",
                      json_get(json, "rank"),
                      *relators ? text("--relators %s", quoted(relators)) : "",
                      quoted(json_get(json, "onto"))),
               json_get(json, "kernels"));
}

LONG_TEST(named_targets)
{
    cases_each("named_quotients.jsonl", check_named);
    output("stallings verify");
}

/* The reference groups that were searched to just this order. */
static void check_simple(int max_order)
{
    output("jq -c 'select(.max_order == %d)' " SIMPLE " >cases.jsonl", max_order);
    output("jq -r '[.name, .relators] | @tsv' cases.jsonl >groups.tsv && "
           "stallings run quotients --groups groups.tsv --simple --max-order %d --db %d.db",
           max_order, max_order);
    const char *want =
        output("jq -rs 'to_entries[] | (.key + 1) as $line | .value.kernels | "
               "to_entries[] | \"\\($line)|\\(.key)|\\(.value)\"' cases.jsonl | sort");
    CHECK(strlen(want) > 100);
    CHECK_TEXT(
        output("sqlite3 %d.db 'SELECT line, quotient, count(*) FROM quotients GROUP BY 1, 2' "
               "| sort",
               max_order),
        want);
}

TEST(simple_quotients_with_three_generators)
{
    check_simple(2520);
}

LONG_TEST(larger_simple_quotients)
{
    check_simple(7920);
    check_simple(33000);
}

TEST(a_target_out_of_reach_is_refused_by_name)
{
    outcome o = shell("stallings run quotients --relators aabbcc --onto 'A5; PSL(2,1021)'");
    CHECK(o.status != 0);
    CHECK_HAS(o.err, "PSL(2,1021) is searched by traces alone");
}

/* GAP prints random groups with its own counts. */
LONG_TEST(random_groups_beside_gap)
{
    rng r = test_rng();
    char *lines = (char *)output(GAP "-c 'RandomCases(%u, 33); QUIT_GAP();' </dev/null",
                                 rng_below(&r, 1000000));
    int cases = 0;
    for (char *line; (line = strsep(&lines, "\n")); cases++) {
        test_note("%s", line);
        check_named(line);
    }
    CHECK_INT(cases, 33);
}

/* GAP says which of the normal subgroups have a simple quotient. */
LONG_TEST(kernels_are_among_the_normal_subgroups)
{
    output("gzip -dc \"$SOURCE/tests/data/manifolds.tsv.gz\" | awk 'NR == 1 || NR %% 20 == 0' "
           ">groups.tsv && stallings run quotients --groups groups.tsv --simple --max-order 660 && "
           "stallings run index --groups groups.tsv --normal --max-index 660 --min-index 60");
    const char *kernels =
        ask("SELECT line, finite_index, count(*) FROM quotients GROUP BY 1, 2 ORDER BY 1, 2");
    CHECK(strlen(kernels) > 500);
    output("sqlite3 census.db 'SELECT line, covers.finite_index, graph FROM covers JOIN subgroups "
           "ON id = "
           "subgroup_id WHERE covers.finite_index IN "
           "(60, 168, 360, 504, 660)' >normal.txt");
    CHECK_TEXT(output(GAP "-c 'CountSimple(\"normal.txt\"); QUIT_GAP();' </dev/null"), kernels);
}

static void check_links(const char *json)
{
    CHECK_TEXT(
        output("sqlite3 census.db 'SELECT name, sum(count) FROM cover_counts JOIN job_groups "
               "USING (job_id, line) WHERE finite_index = %s GROUP BY line' | "
               "LC_ALL=C sort | sha256sum | cut -c1-64",
               json_get(json, "finite_index")),
        json_get(json, "sha256"));
}

TEST(links)
{
    output("gzip -dc \"$SOURCE/tests/data/links.tsv.gz\" >links.tsv && stallings run index "
           "--groups links.tsv --max-index 5 --up-to-conjugacy --count-only");
    cases_each("links.jsonl", check_links);
}

static void check_hard(const char *json)
{
    CHECK_TEXT(output("stallings run index --rank %s --relators %s %s --max-index %s --count-only "
                      "--format json | jq .total",
                      json_get(json, "rank"), json_get(json, "relators"), json_get(json, "flags"),
                      json_get(json, "max_index")),
               json_get(json, "total"));
}

LONG_TEST(hard_cases)
{
    cases_each("hard.jsonl", check_hard);
}
