/* Whole censuses against the reference data, through the real programs. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <string.h>

/* Too slow for the quick tier, which runs under sanitizers too. */
static const char *const large[] = {"--max-index 12", "--rank 3 --max-index 7", "--max-index 28",
                                    "aaBcbbcAc", "bbb,abAB"};

static int workers;

static void check_digest(const char *json)
{
    output("rm -f census.db; stallings run %s --workers %d", json_get(json, "job"), workers);
    CHECK_HAS(output("sqlite3 census.db \"SELECT canonical || '|' || graph FROM subgroups\" | "
                     "LC_ALL=C sort | sha256sum"),
              json_get(json, "sha256"));
    const char *found = json_get(json, "found");
    CHECK_TEXT(ask("SELECT found, added, (SELECT count(*) FROM job_subgroups), (SELECT "
                   "coalesce(sum(count), 0) FROM job_counts) FROM jobs"),
               text("%s|%s|%s|%s", found, found, found, found));
}

static void check_totals(const char *json)
{
    const char *id = json_get(output("stallings run %s --count-only --workers %d --format json",
                                     json_get(json, "job"), workers),
                              "id");
    const char *want = output("jq -r '.first as $first | .counts | to_entries[] | select(.value > "
                              "0) | \"\\(.key + $first)|\\(.value)\"' <<<%s",
                              quoted(json));
    CHECK_TEXT(ask("SELECT %s, sum(count) FROM job_counts WHERE job_id = %s GROUP BY 1",
                   json_get(json, "by"), id),
               want);
}

static void check_small_totals(const char *json)
{
    for (size_t i = 0; i < sizeof large / sizeof *large; i++)
        if (strstr(json, large[i]))
            return;
    check_totals(json);
}

/* Each case with one of the three numbers of workers; the long tier tries them all. */
static void check_digest_in_turn(const char *json)
{
    static const int turns[] = {1, 2, 7};
    static int turn;
    workers = turns[turn++ % 3];
    check_digest(json);
}

TEST(stored_rows_match_their_digests)
{
    cases_each("censuses.jsonl", check_digest_in_turn);
}

TEST(totals_match_published_counts)
{
    workers = 7;
    cases_each("counts.jsonl", check_small_totals);
}

LONG_TEST(every_case_with_1_2_and_7_workers)
{
    for (workers = 1; workers <= 7; workers = workers == 2 ? 7 : workers + 1) {
        cases_each("censuses.jsonl", check_digest);
        cases_each("counts.jsonl", check_totals);
    }
}

LONG_TEST(a_million_subgroups_are_stored_once)
{
    output("stallings run words --rank 2 --length 4 && stallings run words --rank 2 --length 4");
    CHECK_TEXT(ask("SELECT found, added FROM jobs"), "1160780|1160780\n1160780|0");
    CHECK_TEXT(ask("SELECT count(*) FROM subgroups"), "1160780");
    output("stallings verify");
}

TEST(overlapping_jobs_share_rows)
{
    output("stallings run index --max-index 4 && stallings run index --min-index 3 --max-index 5 &&"
           "stallings run words --length 3 --finite-index && stallings run index --rank 3 "
           "--max-index 1");
    CHECK_TEXT(ask("SELECT found, added FROM jobs WHERE id <> 3"), "88|88\n545|461\n1|1");
    CHECK_TEXT(ask("SELECT count(*) FROM job_subgroups GROUP BY job_id"), "88\n545\n75\n1");
    CHECK_TEXT(ask("SELECT count(*) FROM job_subgroups AS a JOIN job_subgroups AS b USING "
                   "(subgroup_id) WHERE a.job_id = 1 AND b.job_id = 2"),
               "84");
    CHECK_TEXT(ask("SELECT count(*) = (SELECT sum(added) FROM jobs) FROM subgroups"), "1");
    CHECK_TEXT(ask("SELECT ambient_rank, rank, finite_index, vertices, edges, is_normal, "
                   "conjugates, graph FROM subgroups WHERE canonical = 'b,aa,abA'"),
               "2|3|2|2|4|1|1|[[1,0],[0,1]]");
}

TEST(lookups_scan_nothing)
{
    static const char *const queries[] = {
        "subgroups WHERE id = 5", "subgroups WHERE ambient_rank = 2 AND canonical = 'a,b'",
        "job_subgroups WHERE subgroup_id = 5", "job_subgroups WHERE job_id = 1",
        "job_inputs WHERE job_id = 1 AND line = 7"};
    output("stallings run index --max-index 5");
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        const char *plan = ask("EXPLAIN QUERY PLAN SELECT * FROM %s", queries[i]);
        test_note("%s: %s", queries[i], plan);
        CHECK(strstr(plan, "SEARCH") && !strstr(plan, "SCAN"));
    }
}

TEST(only_whole_censuses_of_the_free_group_are_certified)
{
    output("stallings run index --max-index 6 --up-to-conjugacy && stallings run index --max-index "
           "6 --normal &&"
           "stallings run index --max-index 6 --relators aa,bbb && stallings run index --max-index "
           "6 --shard 0/2");
    CHECK_TEXT(ask("SELECT id FROM jobs WHERE certificate LIKE '%%Hall%%'"), "1");
}

static const char *random_relator(rng *r, int rank)
{
    const char *word = "";
    for (uint32_t length = 1 + rng_below(r, 6); length > 0; length--)
        word = text("%s%s%c^%d", word, *word ? "*" : "", 'a' + rng_below(r, (uint32_t)rank),
                    rng_below(r, 2) ? 1 : -1);
    return text("(%s)^%u", word, 1 + rng_below(r, 4));
}

LONG_TEST(random_presentations_agree_with_gap)
{
    rng r = test_rng();
    for (int trial = 0; trial < 60; trial++) {
        int rank = 2 + (trial % 4 == 0);
        int index = rank == 2 ? 7 : 4;
        const char *relators = random_relator(&r, rank);
        for (uint32_t more = rng_below(&r, 3); more > 0; more--)
            relators = text("%s,%s", relators, random_relator(&r, rank));
        test_note("%s", relators);
        file_write(
            "low.g",
            text("F := FreeGroup(%d);; a := F.1;; b := F.2;; c := F.(%d);; G := F / [%s];;\n"
                 "L := LowIndexSubgroupsFpGroup(G, %d);; N := Filtered(L, H -> IsNormal(G, H));;\n"
                 "for S in [L, N] do for p in Collected(List(S, H -> Index(G, H))) do\n"
                 "Print(p[1], \"|\", p[2], \"\\n\"); od; od; QUIT;\n",
                 rank, rank, relators, index));
        output("rm -f census.db; for kept in --up-to-conjugacy --normal; do stallings run index "
               "--rank %d --max-index %d --relators '%s' $kept || exit; done",
               rank, index, relators);
        CHECK_TEXT(ask("SELECT finite_index, count FROM job_counts ORDER BY job_id, 1"),
                   output("gap -q -A -b low.g | grep -v '^#'"));
    }
}
