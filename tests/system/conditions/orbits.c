/* --up-to and `stallings orbit`, against brute force and published counts. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#define ORBITS                                                                                     \
    "SELECT json_group_array(json_array(finite_index, orbit_size, n)) FROM (SELECT finite_index, " \
    "orbit_size, sum(count) n FROM cover_counts WHERE job_id = (SELECT max(id) FROM jobs) GROUP "  \
    "BY 1, 2 ORDER BY 1, 2)"

static void check_orbits(const char *json)
{
    output("stallings run index %s", output("jq -r '.args | @sh' <<<%s", quoted(json)));
    CHECK_TEXT(ask(ORBITS), json_get(json, "orbits"));
}

TEST(orbits_agree_with_brute_force)
{
    cases_each("orbits.jsonl", check_orbits);
    output("stallings verify");
}

/* Lelievre and Royer: for odd n, the primitive origamis of H(2) are in two orbits, of 3/16 (n - 3)
 * and 3/16 (n - 1) times n^2 prod (1 - 1/p^2). With n prime, all are primitive. */
TEST(the_two_orbits_of_genus_two)
{
    output("stallings run index --min-index 19 --max-index 19 --cycles abAB=3 --up-to sl2z");
    CHECK_TEXT(ask(ORBITS), "[[19,1080,1],[19,1215,1]]");
    CHECK_TEXT(
        output("sqlite3 census.db 'SELECT graph FROM covers JOIN subgroups ON id = subgroup_id "
               "ORDER BY orbit_size' | while read -r g; "
               "do stallings orbit --permutations \"$g\" --up-to sl2z --format json; done | jq "
               ".orbit_size"),
        "1080\n1215");
}

TEST(the_stabilizer_is_the_veech_group)
{
    CHECK_TEXT(output("stallings orbit --permutations '(1,2),(1,3)' --up-to sl2z --format json"),
               "{\"orbit_size\":3,\"stabilizer\":[[1,0,2],[2,1,0]],\"ambient_rank\":2}");
    CHECK_HAS(output("stallings orbit 1 --relators 'a^4,aaBB,abaB' --up-to 'sl2z; mirror'"),
              "[[0],[0],[0]]");
    CHECK_HAS(shell("stallings orbit a --rank 2 --up-to mirror").err, "infinite index");
}

/* Conditions that the moves do not keep: the walk must pass through classes that they exclude. */
TEST(orbits_add_up_to_the_classes_that_meet_the_conditions)
{
    static const char *const jobs[] = {"index --max-index 6 --containing ab --up-to-conjugacy",
                                       "index --max-index 6 --cycles a=2.2 --up-to-conjugacy",
                                       "index --max-index 20 --normal --excluding aa",
                                       "quotients --max-order 20 --containing b^4",
                                       "quotients --onto 'A6; (1,2,3),(4,5)' --containing a^3"};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        test_note("%s", jobs[i]);
        const char *total = output(
            "rm -f census.db; stallings run %s --rank 2 --count-only --format json | jq .total",
            jobs[i]);
        output("stallings run %s --rank 2 --count-only --up-to sl2z", jobs[i]);
        CHECK_TEXT(ask("SELECT sum(orbit_size * count) FROM cover_counts WHERE job_id = 2"), total);
    }
}

TEST(a_failing_orbit_names_its_cause)
{
    outcome o = shell("stallings run index --relators aa,bbb --max-index 5 --up-to 'mirror; b,a'");
    CHECK_INT(o.status, 1);
    CHECK_HAS(text("%s%s", o.out, o.err), "automorphism 2 breaks the relator");
}

LONG_TEST(an_orbit_too_large_for_memory_is_refused)
{
    outcome o = shell("ulimit -v 200000; stallings orbit --up-to sl2z --permutations "
                      "'(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16),(1,5,2,9,14)(3,11,7,16)(4,12,6)'");
    CHECK(o.status != 0);
    CHECK_HAS(o.err, "too large for memory");
}

static const char *maps_found;
static int maps_genus;

static void check_genus(const char *json)
{
    if (json_int(json, "genus") <= maps_genus)
        CHECK_HAS(maps_found, text("<%s|%s|%s>", json_get(json, "genus"),
                                   json_get(json, "reflexible"), json_get(json, "chiral")));
}

/* A map of type {p, q} is a torsion-free kernel of a triangle group, and its order gives its genus.
 */
static void check_maps(int genus)
{
    output("awk -v g=%d 'BEGIN { print \"name\\trelators\\tmax_order\\tup_to\"; "
           "for (p = 3; p <= 4 * g + 2; p++) for (q = p; q <= 4 * g + 2; q++) { "
           "d = p * q - 2 * p - 2 * q; if (d <= 0) continue; n = int(4 * p * q * (g - 1) / d); "
           "for (m = q; m %% p || m %% 2; m += q); if (m <= n) "
           "printf \"%%d\\ta^%%d,b^%%d,abab\\t%%d\\tmirror%%s\\n\", 1000 * p + q, p, q, n, p == q "
           "? \"; b,a\" : \"\" } }' >maps.tsv && "
           "stallings run quotients --groups maps.tsv --per-group max_order,up_to --torsion-free "
           "--count-only",
           genus);
    maps_genus = genus;
    maps_found = ask("SELECT '<' || genus || '|' || sum(count * fixed) || '|' || sum(count * (1 - "
                     "fixed)) || '>' FROM ("
                     "SELECT count, fixed_by LIKE '[1%%' fixed, 1 + finite_index * (p * q - 2 * p "
                     "- 2 * q) / (4 * p * q) genus "
                     "FROM cover_counts JOIN (SELECT line, name / 1000 p, name %% 1000 q FROM "
                     "job_groups) USING (line)) GROUP BY genus");
    cases_each("maps.jsonl", check_genus);
}

TEST(conders_regular_maps)
{
    check_maps(11);
}

LONG_TEST(conders_regular_maps_to_genus_101)
{
    check_maps(101);
}
