/* Normal subgroups of large index, through the commands. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <string.h>

#define HURWITZ "index --relators 'aa,bbb,(ab)^7' --max-index 20000 --normal"
#define MODULAR "index --relators aa,bbb --normal"
#define COUNTS "--format json | jq -c '[.counts[] | [.finite_index, .count]]'"

static void check_case(const char *json)
{
    const char *relators = json_get(json, "relators");
    CHECK_TEXT(
        output("stallings run index --normal --count-only --rank %s --max-index %s %s " COUNTS,
               json_get(json, "rank"), json_get(json, "max_index"),
               *relators ? text("--relators %s", quoted(relators)) : ""),
        json_get(json, "counts"));
}

TEST(reference_cases)
{
    cases_each("normal.jsonl", check_case);
}

/* Its `sha256` is of the lines "order|count". */
static void check_all_quotients(const char *json)
{
    CHECK_TEXT(
        output("stallings run quotients --count-only --relators %s --max-order %s --format "
               "json | jq -r '.counts[] | \"\\(.finite_index)|\\(.count)\"' | LC_ALL=C sort | "
               "sha256sum | cut -c1-64",
               quoted(json_get(json, "relators")), json_get(json, "max_order")),
        json_get(json, "sha256"));
}

LONG_TEST(reference_cases_of_large_order)
{
    cases_each("all_quotients.jsonl", check_all_quotients);
}

TEST(quotients_are_stored_as_the_same_relators_in_any_shards)
{
    static const char job[] = "quotients --relators 'Cab,aa,b^8' --max-order 150";
    static const char rows[] = "'SELECT finite_index, relators FROM quotients ORDER BY 1, 2'";
    output("for i in 0 1; do stallings run %s --shard $i/2 --db $i.db; done && stallings run %s && "
           "stallings verify",
           job, job);
    CHECK_TEXT(output("for i in 0 1; do sqlite3 $i.db %s; done | sort", rows),
               output("sqlite3 census.db %s | sort", rows));
    CHECK_TEXT(ask("SELECT count(DISTINCT relators) FROM quotients"),
               output("stallings run index --normal --count-only --relators aa,b^8 --max-index 150 "
                      "--format json | jq .total"));
}

TEST(conditions_past_the_limit_of_stored_subgroups)
{
    CHECK_TEXT(
        output("stallings run index --normal --count-only --relators aa,bb --min-index 70000 "
               "--max-index 70002 --containing '(ab)^35001' --excluding '(ab)^3' " COUNTS),
        "[[70002,1]]");
}

/* Every relator of the Hurwitz group is a cell of a closed surface of genus 1 + index / 84. */
TEST(rows_and_invariants_at_large_index)
{
    output("stallings run " HURWITZ " --min-index 2 --invariants homology,genus,monodromy_order && "
           "stallings verify");
    CHECK_TEXT(ask("SELECT count(*) FROM covers WHERE genus = 1 + finite_index / 84 AND betti = "
                   "2 * genus AND monodromy_order = finite_index"),
               "14");
    CHECK_TEXT(
        output("sqlite3 census.db \".load $BUILD/stallings_sql\" 'SELECT count(*) FROM "
               "subgroups WHERE is_normal AND conjugates = 1 AND stallings_core(graph) = graph "
               "AND stallings_fold(canonical) = graph AND stallings_canonical(graph) = "
               "canonical'"),
        "14");
    output("stallings export 1 --format permutations >list.txt && "
           "stallings run list list.txt --permutations");
    CHECK_TEXT(ask("SELECT found, added FROM jobs WHERE id = 2"), "14|0");
}

TEST(conditions_at_large_index)
{
    /* Torsion-free, with cusps whose widths divide 7. */
    CHECK_TEXT(output("stallings run " MODULAR " --max-index 1400 --containing '(ab)^7' "
                      "--excluding a,b " COUNTS),
               "[[168,1],[504,1],[1092,3],[1344,2]]");
    CHECK_TEXT(output("stallings run index --normal --passport $(jq -nc '[2, 3, 7] | "
                      "map(. as $n | [range(1092 / $n) | $n])') " COUNTS),
               "[[1092,3]]");
}

TEST(many_groups)
{
    file_write("groups.txt", "modular\taa,bbb\nHurwitz\taa,bbb,(ab)^7\n"
                             "finite\ta^120,b^4,abA^41B^3,aabA^82B\ncyclic\ta^1500\n");
    output("stallings run index --groups groups.txt --max-index 1500 --normal --count-only");
    CHECK_TEXT(ask("SELECT sum(count) FROM cover_counts GROUP BY line"), "309\n8\n50\n24");
}

TEST(shards_merge_into_the_whole)
{
    output("for i in 0 1 2; do stallings run " MODULAR " --max-index 1000 --shard $i/3 --db $i.db; "
           "done && stallings merge [012].db && stallings verify");
    check_same_as_clean_run((const char *[]){MODULAR " --max-index 1000"}, 1);
}

TEST(no_estimate_is_shown)
{
    pid_t daemon = daemon_start("--workers 1");
    CHECK_HAS(shell("stallings submit index --max-index 20000 --normal --count-only").err,
              "an unknown number");
    wait_until("stallings status 1 | grep 'progress unknown, .* so far, .*, time left unknown'");
    daemon_stop(daemon);
}

TEST(a_job_outlives_a_pause_and_a_kill)
{
    const char *job = "index --relators aa,b^8 --max-index 2000 --normal --count-only";
    pid_t daemon = daemon_start("--workers 1 --lease 0.2");
    output("stallings submit %s", job);
    await("(SELECT found > 0 FROM jobs)");
    /* On a fast machine it may be done by now. */
    shell("stallings pause 1 && stallings resume 1");
    output("kill -KILL -- -%d", (int)daemon);
    process_wait(daemon);
    output("stallingsd --exit-when-idle");
    check_same_as_clean_run(&job, 1);
}

TEST(half_done_jobs_of_format_1_finish)
{
    static const char *const jobs[] = {
        "index --max-index 44 --normal",
        "index --relators aa,bbb --max-index 220 --normal --count-only"};
    output("gzip -dc \"$SOURCE/tests/data/format-1-normal.db.gz\" >census.db");
    CHECK_TEXT(ask("SELECT count(*) FROM jobs WHERE progress > 0 AND progress < 1"), "2");
    output("stallings resume 1 && stallings resume 2 && stallingsd --exit-when-idle && "
           "stallings verify");
    check_same_as_clean_run(jobs, 2);
}

static void check_refusal(const char *flags, int status, const char *reason)
{
    outcome o = shell("stallings run index --normal %s", flags);
    CHECK_INT(o.status, status);
    CHECK_HAS(o.err, reason);
}

TEST(what_is_out_of_reach_is_refused_with_the_reason)
{
    check_refusal("--max-index 20001", 2, "20000");
    check_refusal("--max-index 20000", 2, "too large to store");
    check_refusal("--rank 9 --max-index 20000 --count-only", 2, "astronomically large");
    check_refusal("--relators a^19997,b,c --max-index 20000", 1,
                  "at index 19997, the subgroup's text is over the limit");
}

/* `family` is a function of normal_groups.g. */
static void compare_with_gap(const char *family, int groups)
{
    char *lines =
        (char *)output("gap -q -A --quitonbreak \"$SOURCE/tests/system/censuses/normal_groups.g\" "
                       "-c '%s(); QUIT_GAP();' "
                       "</dev/null | jq -c .",
                       family);
    for (char *line; (line = strsep(&lines, "\n")); groups--) {
        test_note("%.400s", line);
        check_case(line);
    }
    CHECK_INT(groups, 0);
}

LONG_TEST(almost_simple_groups_beside_gap)
{
    compare_with_gap("AlmostSimpleGroups", 42);
}

LONG_TEST(affine_groups_beside_gap)
{
    compare_with_gap("AffineGroups", 58);
}

LONG_TEST(products_and_extensions_beside_gap)
{
    compare_with_gap("MixedGroups", 70);
}

LONG_TEST(groups_of_order_up_to_500000_beside_gap)
{
    compare_with_gap("LargeGroups", 39);
}
