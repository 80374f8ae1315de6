/* Shards, and stallings merge: the whole must be what one run gives, whatever happens on the way.
 */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Computes shard i of the jobs into si.db, for each i. */
static void run_shards(const char *const *jobs, int count, int shards)
{
    for (int i = 0; i < shards; i++) {
        const char *line = "";
        for (int j = 0; j < count; j++)
            line = text("%sstallings submit %s --shard %d/%d --db s%d.db && ", line, jobs[j], i,
                        shards, i);
        output("%sstallingsd --db s%d.db --exit-when-idle --workers %d", line, i, 1 + i % 2);
    }
}

static void check_fails(const char *sources, int status, const char *message)
{
    test_note("%s", sources);
    outcome merged = shell("stallings merge %s", sources);
    CHECK_INT(merged.status, status);
    CHECK_HAS(merged.err, message);
}

static const char *states(void)
{
    return ask("SELECT group_concat(state) FROM jobs");
}

/* The first job has a certificate. */
static void check_merged_like_one_run(const char *const *jobs, int count)
{
    file_write("lines.txt", "aa,b,abA\n# a comment\nabA\n1\nb,aa,Aba\nab\nba\n\nb\nBA\n");
    run_shards(jobs, count, 3);
    const char *sources = output("sha256sum s?.db*");
    check_fails("s2.db s0.db s0.db", 1, "missing shard 1 (1 of the 3 shards of list --rank 2");
    CHECK_TEXT(ask("SELECT DISTINCT state FROM jobs"), "paused");
    output("stallings verify");
    CHECK_HAS(output("stallings merge s1.db"), "Hall's formula agrees");
    check_same_as_clean_run(jobs, count);
    CHECK_TEXT(
        output("stallings merge s?.db --format json | jq -s 'map(.id) == [range(%d) + 1]'", count),
        "true");
    output("stallings merge clean.db && stallings verify && stallings verify --db s1.db");
    check_same_as_clean_run(jobs, count);
    CHECK_TEXT(output("sha256sum s?.db*"), sources);

    output("rm census.db && stallings merge clean.db clean.db s0.db && stallings verify");
    check_same_as_clean_run(jobs, count);
}

TEST(the_whole_is_what_one_run_gives)
{
    const char *const jobs[] = {
        "index --max-index 5 --up-to-conjugacy",
        "words --length 4 --generators 3 --count-only",
        "list lines.txt",
        "random --generators 3 --length 3 --samples 200 --seed 7 --finite-index",
        "random --generators 2 --length 5 --samples 200 --count-only",
    };
    check_merged_like_one_run(jobs, sizeof jobs / sizeof *jobs);
}

LONG_TEST(the_whole_of_every_sort_of_job)
{
    file_write("one.txt", "abc\n");
    const char *const jobs[] = {
        "index --max-index 8 --count-only",
        "index --max-index 10 --relators aa,bbb",
        "index --max-index 12 --normal",
        "index --max-index 1",
        "words --length 4 --generators 2 --up-to-conjugacy",
        "words --length 4 --finite-index",
        "list lines.txt --up-to-conjugacy --count-only",
        "list lines.txt --finite-index",
        "list one.txt",
        "random --generators 2 --length 3 --samples 500 --up-to-conjugacy",
    };
    check_merged_like_one_run(jobs, sizeof jobs / sizeof *jobs);
}

static void check_dealing(const char *job)
{
    run_shards(&job, 1, 3);
    output("stallings run %s --shard 0/3 --workers 7", job);
    CHECK_TEXT(results_digest("census.db"), results_digest("s0.db"));
    output("for i in 0 1 2; do stallings export 1 --db s$i.db >s$i.txt; done");
    CHECK_TEXT(output("LC_ALL=C sort s?.txt | uniq -d"), "");
    CHECK_TEXT(output("wc -l s?.txt | awk 'NR < 4 { n[NR] = $1 } END { for (i in n)"
                      " if (n[i] < 0.28 * $1 || n[i] > 0.39 * $1) print n[i], $1 }'"),
               "");
}

TEST(shards_are_disjoint_even_and_the_same_for_any_workers)
{
    check_dealing("words --length 4 --generators 3");
}

LONG_TEST(shards_of_a_search_in_many_units)
{
    check_dealing("index --max-index 9 --up-to-conjugacy");
}

TEST(the_targets_own_shards_count)
{
    run_shards((const char *[]){"index --max-index 5"}, 1, 2);
    output("cp s0.db census.db && stallings run index --max-index 3 --shard 0/4");
    CHECK_INT(json_int(output("stallings merge s1.db --format json"), "total"), 549);
    CHECK_TEXT(ask("SELECT id, found FROM jobs WHERE shards IS NULL"), "3|549");
    output("stallings verify");
    output("stallings run index --max-index 5 --shard 1/2 --db s0.db");
    CHECK_TEXT(output("stallings merge s0.db --db s0.db --format json | jq -c '[.total, .added]'"),
               "[549,0]");
}

TEST(missing_and_unfinished_shards_are_named)
{
    output("for i in 1 4; do stallings run index --max-index 5 --shard $i/9 --db a.db; done");
    output("stallings submit index --max-index 5 --shard 2/9 --db b.db");
    check_fails("b.db", 1, "shard 2/9 (job 1 in b.db) is unfinished: its state is queued");
    CHECK_TEXT(states(), "");
    check_fails("a.db b.db", 1, "missing shards 0, 2, 3, 5-8 (7 of the 9");
    CHECK_TEXT(shell("stallings merge a.db").out, "");
    CHECK_INT(shell("stallings merge a.db 2>&1 | true").status, 1);
    CHECK(shell("stallings resume 1").status != 0);
    CHECK_TEXT(states(), "paused");
    output("stallings submit index --max-index 5 --db c.db");
    check_fails("c.db", 1, "job 1 in c.db is unfinished");
}

static void check_mismatch(const char *first, const char *second, const char *message)
{
    output("rm -f census.db a.db b.db && stallings run --db a.db %s && stallings run --db b.db %s",
           first, second);
    check_fails("a.db b.db", 1, message);
    CHECK(!strstr(states(), "done"));
}

TEST(mismatched_shards_are_named)
{
    const char *half = "index --max-index 4 --shard 0/2";
    check_mismatch(
        half, "index --max-index 5 --shard 1/2",
        "shard 1/2 (job 1 in b.db) belongs to a different job: index --rank 2 --max-index 5");
    check_mismatch("list <(echo a; echo b) --shard 0/2", "list <(echo A; echo b) --shard 1/2",
                   "a different list");
    check_mismatch(half, "index --max-index 4 --shard 1/3",
                   "shard 1/3 (job 1 in b.db) is left out");
    output("stallings run index --max-index 4 --shard 1/2 --db c.db && cp c.db d.db");
    output("sqlite3 d.db 'UPDATE internal_runs SET shard_depth = 3'");
    check_fails("a.db d.db", 1, "it was dealt at depth 3");
    CHECK_TEXT(states(), "paused");
    check_fails("b.db", 1, "job 1 waits for the same census, but in 2 shards");
    output("stallings merge c.db");
}

TEST(totals_that_disagree_are_never_chosen_between)
{
    run_shards((const char *[]){"words --length 3 --count-only"}, 1, 2);
    output("cp s1.db other.db && sqlite3 other.db 'UPDATE internal_counts SET count = count + 1,"
           " weight = weight + 1 WHERE rank = 2 AND finite_index = 0; UPDATE jobs SET found = "
           "found + 1'");
    check_fails("s0.db s1.db other.db", 1, "have different totals");
    CHECK_TEXT(ask("SELECT shard FROM internal_shards"), "0");
    output("stallings merge s1.db");
    check_fails("other.db", 1, "but job 1 took in");
    output("rm census.db && stallings run words --length 3 --count-only && stallings merge s?.db");
    check_fails("s0.db other.db", 1, "job 1 is the same census as");
}

TEST(a_whole_that_fails_its_certificate_is_not_done)
{
    run_shards((const char *[]){"index --max-index 5 --count-only"}, 1, 2);
    output("cp s1.db wrong.db && sqlite3 wrong.db 'UPDATE internal_counts SET count = count + 1,"
           " weight = weight + 1 WHERE rank = 6; UPDATE jobs SET found = found + 1'");
    check_fails("wrong.db", 1, "they fail their checksum");
    output("sqlite3 wrong.db 'UPDATE internal_runs SET checksum = NULL'");
    check_fails("s0.db wrong.db", 1, "disagree with Hall's formula");
    output("stallings merge s?.db");
    CHECK_TEXT(states(), "failed,done");
}

TEST(bad_sources_change_nothing)
{
    run_shards((const char *[]){"index --max-index 5"}, 1, 2);
    output("echo words >text.db && sqlite3 foreign.db 'CREATE TABLE t (x)' && "
           "stallings init --db empty.db && head -c 40000 s1.db >short.db");
    check_fails("s0.db nowhere.db", 2, "nowhere.db: no such database");
    check_fails("s0.db text.db", 2, "text.db: not a stallings database");
    check_fails("foreign.db s0.db", 2, "foreign.db: not a stallings database");
    check_fails("s0.db short.db", 1, "short.db");
    check_fails("empty.db", 2, "no job to merge");
    check_fails("s0.db --db foreign.db", 2, "foreign.db: not a stallings database");
    CHECK(access("census.db", F_OK) != 0);
    output(
        "cp s1.db bad.db && sqlite3 bad.db 'UPDATE subgroups SET conjugates = 7 WHERE id = 200'");
    check_fails("bad.db", 1, "subgroup 200: conjugates is 7");
    CHECK_TEXT(ask("SELECT count(*), (SELECT count(*) FROM jobs) FROM subgroups"), "0|0");
    check_fails("s0.db bad.db s1.db", 1, "is not merged: it is damaged");
    check_same_as_clean_run((const char *[]){"index --max-index 5"}, 1);
}

TEST(a_source_that_a_killed_daemon_left_is_read_and_not_changed)
{
    pid_t daemon = daemon_start("--db a.db --workers 1");
    output("stallings run index --max-index 4 --db a.db");
    kill(daemon, SIGKILL);
    process_wait(daemon);
    const char *before = output("test -s a.db-wal && sha256sum a.db a.db-wal");
    CHECK_INT(json_int(output("stallings merge a.db --format json"), "total"), 88);
    CHECK_TEXT(output("sha256sum a.db a.db-wal"), before);
}

LONG_TEST(a_target_that_cannot_grow)
{
    const char *const job[] = {"index --max-index 7 --up-to-conjugacy"};
    run_shards(job, 1, 2);
    outcome cut = shell("ulimit -f 600; stallings merge s?.db");
    CHECK_INT(cut.status, 1);
    CHECK_HAS(cut.err, "file size limit");
    CHECK_TEXT(cut.out, "");
    output("stallings verify && stallings merge s?.db");
    check_same_as_clean_run(job, 1);
}

TEST(read_only_sources)
{
    if (shell("mkdir shelf && unshare -rm mount --bind -o ro . shelf").status != 0) {
        test_skip("no mount namespace can be made here");
        return;
    }
    run_shards((const char *[]){"index --max-index 4"}, 1, 2);
    output("unshare -rm bash -c 'mount --bind -o ro . shelf && stallings merge shelf/s?.db'");
    CHECK_TEXT(ask("SELECT state, found FROM jobs"), "done|88");
    /* In a user namespace with no mapping, even root must heed a file's mode. */
    CHECK_TEXT(
        output("chmod a-w s?.db && unshare -U stallings merge s?.db >/dev/null && echo s?.db*"),
        "s0.db s1.db");
}

TEST(merges_run_beside_each_other_and_a_daemon)
{
    const char *const job[] = {"index --max-index 7 --up-to-conjugacy"};
    run_shards(job, 1, 3);
    pid_t daemon = daemon_start("--workers 1");
    pid_t forwards = process_start("exec stallings merge s0.db s1.db s2.db >/dev/null 2>&1");
    output("stallings merge s2.db s1.db s0.db");
    CHECK_INT(process_wait(forwards), 0);
    daemon_stop(daemon);
    check_same_as_clean_run(job, 1);
}

/* Kills merges, each a little later than the last, until one gets to its end. */
static void merge_despite_kills(const char *const *jobs, int count, uint32_t milliseconds)
{
    run_shards(jobs, count, 3);
    rng r = test_rng();
    int kills = 0;
    for (uint32_t delay = 1;; delay += 1 + rng_below(&r, milliseconds + delay / 4), kills++) {
        pid_t merge = process_start("exec stallings merge s?.db >/dev/null 2>&1");
        usleep(1000 * delay);
        kill(merge, SIGKILL);
        int status = process_wait(merge);
        if (status == 0)
            break;
        REQUIRE(status == 128 + SIGKILL);
    }
    CHECK(kills > 0);
    check_same_as_clean_run(jobs, count);
    output("stallings verify");
}

TEST(killed_and_repeated)
{
    const char *const jobs[] = {"index --max-index 7 --up-to-conjugacy",
                                "index --max-index 7 --count-only",
                                "random --generators 2 --length 4 --samples 2000"};
    merge_despite_kills(jobs, 3, 4);
}

LONG_TEST(killed_and_repeated_at_length)
{
    const char *const jobs[] = {"words --length 4", "index --max-index 10 --count-only",
                                "random --generators 2 --length 5 --samples 500000"};
    merge_despite_kills(jobs, 3, 30);
}

/* Only a shard that takes several transactions can be left half stored. */
LONG_TEST(killed_in_the_middle_of_a_shard)
{
    const char *const job[] = {"index --max-index 9"};
    run_shards(job, 1, 2);
    pid_t merge = process_start("exec stallings merge s?.db >/dev/null 2>&1");
    await("SELECT found > 0 FROM jobs");
    kill(merge, SIGKILL);
    process_wait(merge);
    CHECK_TEXT(ask("SELECT state, (SELECT count(*) FROM job_counts) FROM jobs"), "paused|0");
    output("stallings verify && stallings merge s?.db && stallings verify");
    check_same_as_clean_run(job, 1);
}
