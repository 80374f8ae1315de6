/* Jobs of many groups, and distinguish. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>

#define HOMOLOGY "--up-to-conjugacy --invariants homology"

/* Writes the first so many manifolds to m.tsv. */
static void take_manifolds(int count)
{
    output("gzip -dc \"$SOURCE/tests/data/manifolds.tsv.gz\" | sed -n '1,%dp' >m.tsv", count + 1);
}

/* Every cover of a job with its group and homology, whatever ids the subgroups have. */
static const char *covers_digest(const char *database, int id)
{
    return output(
        "sqlite3 %s 'SELECT line, canonical, homology FROM covers JOIN subgroups ON id = "
        "subgroup_id WHERE job_id = %d ORDER BY 1, 2; SELECT line, finite_index, homology, "
        "count FROM cover_counts WHERE job_id = %d ORDER BY 1, 2, 3' | sha256sum",
        database, id, id);
}

static void check_index(const char *json)
{
    int64_t index = json_int(json, "finite_index");
    const char *counted =
        text("SELECT name || '|' || homology || '|' || count FROM cover_counts JOIN "
             "job_groups USING (job_id, line) WHERE finite_index = %d",
             (int)index);
    const char *stored =
        text("SELECT name || '|' || homology || '|' || count(*) FROM covers JOIN "
             "job_groups USING (job_id, line) WHERE finite_index = %d GROUP BY line, "
             "homology",
             (int)index);
    for (int i = 0; i < 2; i++)
        CHECK_HAS(output("sqlite3 census.db %s | LC_ALL=C sort | sha256sum",
                         quoted(i ? stored : counted)),
                  json_get(json, "sha256"));
    CHECK_TEXT(ask("SELECT sum(count) FROM job_counts WHERE finite_index = %d", (int)index),
               json_get(json, "classes"));
}

TEST(three_thousand_manifolds_agree_with_regina)
{
    take_manifolds(3000);
    output("stallings run index --groups m.tsv --max-index 7 " HOMOLOGY " && stallings verify");
    cases_each("manifolds.jsonl", check_index);
    CHECK_TEXT(ask("SELECT count(*) FROM subgroups WHERE finite_index = 1"), "2");
}

TEST(each_group_gets_what_it_would_alone)
{
    static const char *const groups[] = {"<a,b | a^2, b^3>", "<a | a^6>", "<a,b,c | [a,b], cc>",
                                         "<a,b | >", "AbbAbabab,abaBaaBab"};
    static const char *const jobs[] = {
        "--max-index 4", "--min-index 3 --max-index 5 --up-to-conjugacy", "--max-index 6 --normal",
        "--max-index 4 --excluding a", "--max-index 4 --containing aa --up-to-conjugacy"};
    file_write("g.txt",
               text("%s\n%s\n%s\n%s\n%s\n", groups[0], groups[1], groups[2], groups[3], groups[4]));
    for (int i = 0; i < 5; i++) {
        test_note("%s", jobs[i]);
        output("rm -f census.db; stallings run index --groups g.txt %s && "
               "while read -r g; do stallings run index --relators \"$g\" %s || exit; done <g.txt",
               jobs[i], jobs[i]);
        CHECK_TEXT(ask("SELECT line, subgroup_id FROM covers WHERE job_id = 1 ORDER BY 1, 2"),
                   ask("SELECT job_id - 1, subgroup_id FROM job_subgroups WHERE job_id > 1 ORDER "
                       "BY 1, 2"));
        CHECK_TEXT(ask("SELECT sum(added) FROM jobs WHERE id > 1"), "0");
        output("stallings verify");
    }
}

TEST(conditions_are_in_each_groups_own_names)
{
    file_write("g.txt", "<b,a | b^2,a^3>\n<a,b | a^3,b^2>\n<x_1,b,a | x_1, b^-2, a^3, 1>\n");
    output("stallings run index --groups g.txt --max-index 6 --containing a && stallings run index "
           "--groups g.txt --max-index 6 --containing a --alphabet b,a && stallings run index "
           "--relators '<b,a | b^2,a^3>' --max-index 6 --containing a && stallings verify");
    CHECK_TEXT(
        ask("SELECT count(*), count(DISTINCT total), min(total) = (SELECT found FROM jobs "
            "WHERE id = 3) FROM (SELECT count(*) AS total FROM covers GROUP BY job_id, line)"),
        "6|1|1");
    file_write("g.txt", "<b,c | bb,ccc>\n");
    CHECK_HAS(shell("stallings run index --groups g.txt --max-index 6 --excluding a,b").err,
              "lacks");
    file_write("g.txt", "<s,t | s^2,t^3>\n");
    CHECK_HAS(output("stallings run index --groups g.txt --max-index 6 --excluding s,t"), ": 5 ");
    CHECK_HAS(shell("stallings run index --groups g.txt --max-index 6 --excluding a").err,
              "g.txt:1");
}

TEST(tables_need_a_header_and_may_hold_the_trivial_group)
{
    file_write("g.csv", "A,\"aa,bbb\"\nB,\"aa,bbbb\"\n");
    CHECK_HAS(shell("stallings run index --groups g.csv --max-index 2").err, "no header");
    file_write("g.csv", "name,rank,relators\nT,0,\nU,0,< | >\nV,2,\"aa,bbb\"\n");
    output("stallings run index --groups g.csv --max-index 2");
    CHECK_TEXT(ask("SELECT line, count(*) FROM covers GROUP BY 1"), "2|1\n3|1\n4|2");
    CHECK_HAS(shell("stallings export 1").err, "different ranks");
    file_write("g.csv", "name,rank,relators\nT,0,aa\n");
    CHECK_HAS(shell("stallings run index --groups g.csv --max-index 2").err, "no rank");
}

TEST(a_bad_line_is_named_and_nothing_is_queued)
{
    file_write("g.txt", "one\taa,bbb\n\ntwo\t<a,b | abc>\n");
    static const char *const commands[] = {"run index --groups", "submit index --groups",
                                           "distinguish"};
    for (int i = 0; i < 3; i++) {
        outcome o = shell("stallings %s g.txt --max-index 3", commands[i]);
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, "g.txt:3");
    }
    file_write("g.txt", "<a,b | aa>\n<a | aa>\n");
    CHECK_HAS(shell("stallings run index --groups g.txt --max-index 3 --excluding b").err,
              "g.txt:2");
    CHECK_HAS(shell("stallings run index --groups g.txt --max-index 3 --relators aa").err,
              "--relators");
    CHECK_TEXT(output("ls"), "g.txt");
}

TEST(the_alphabet_is_for_groups_that_declare_no_generators)
{
    file_write("g.txt", "t^3,s^2\n<u,v | u^2,v^3>\n");
    output("stallings submit index --groups g.txt --alphabet s,t --max-index 6 --up-to-conjugacy");
    ask("BEGIN; INSERT INTO jobs (kind, max_index, up_to_conjugacy, alphabet) VALUES ('index', 6, "
        "1, "
        "'s,t'); INSERT INTO job_groups (job_id, line, relators) VALUES (2, 1, 't^3,s^2'), "
        "(2, 2, '<u,v | u^2,v^3>'); COMMIT");
    output("stallingsd --exit-when-idle && stallings verify");
    CHECK_TEXT(ask("SELECT count(*), count(DISTINCT subgroup_id) FROM covers"), "60|15");
}

TEST(plain_sql_queues_groups)
{
    pid_t daemon = daemon_start("");
    ask("BEGIN; INSERT INTO jobs (kind, max_index, up_to_conjugacy, invariants) VALUES ('index', "
        "6, 1, "
        "'homology'); INSERT INTO job_groups VALUES (1, 1, 'modular', 2, 'aa,bbb'), "
        "(1, 7, NULL, NULL, '<x,y,z | xyz, xxx, yyy, zzz>'), (1, 9, 'circle', 1, NULL); COMMIT");
    await_done(1);
    CHECK_TEXT(ask("SELECT line, homology FROM covers WHERE finite_index = 1 ORDER BY 1"),
               "1|[6]\n7|[3,3]\n9|[0]");
    CHECK_TEXT(ask("SELECT line, sum(count) FROM cover_counts WHERE line <> 7 GROUP BY 1"),
               "1|15\n9|6");
    CHECK_HAS(
        shell("sqlite3 census.db \"INSERT INTO job_groups VALUES (1, 10, 'late', 1, 'a')\"").err,
        "fixed by now");
    ask("BEGIN; INSERT INTO jobs (kind, max_index) VALUES ('index', 3); INSERT INTO job_groups "
        "VALUES "
        "(2, 1, 'sound', 2, 'aa'), (2, 5, 'bad', 2, 'a^^'); COMMIT");
    await("(SELECT state = 'failed' FROM jobs WHERE id = 2)");
    CHECK_HAS(ask("SELECT error FROM jobs WHERE id = 2"), "line 5");
    output("stallings verify 1");
    ask("DELETE FROM jobs");
    CHECK_TEXT(ask("SELECT (SELECT count(*) FROM covers), (SELECT count(*) FROM cover_counts), "
                   "count(*) FROM job_groups"),
               "0|0|0");
    daemon_stop(daemon);
}

static void check_shards_merge(const char *job)
{
    test_note("%s", job);
    output("rm -f *.db; stallings run index %s --db whole.db && for i in 0 1 2; do stallings run "
           "index %s "
           "--shard $i/3 --db $i.db || exit; done && stallings merge [012].db && "
           "stallings verify",
           job, job);
    CHECK_TEXT(ask("SELECT count(*) FROM jobs WHERE state = 'done' AND shards IS NULL"), "1");
    CHECK_TEXT(covers_digest("census.db", 1), covers_digest("whole.db", 1));
    output("stallings merge census.db --db copy.db && stallings verify --db copy.db");
    CHECK_TEXT(covers_digest("copy.db", 1), covers_digest("whole.db", 1));
}

TEST(shards_merge_into_the_whole)
{
    take_manifolds(200);
    check_shards_merge("--groups m.tsv --max-index 6 " HOMOLOGY);
    check_shards_merge("--groups m.tsv --max-index 5 --count-only --invariants homology");
    check_shards_merge("--relators aaBcbbcAc,aacAbCBBaCAAbbcBc --max-index 7 " HOMOLOGY);
    output("sqlite3 1.db 'UPDATE internal_runs SET method = 0'");
    outcome o = shell("stallings merge --db other.db [012].db");
    CHECK(o.status != 0);
    CHECK_HAS(o.err, "search");
}

TEST(a_job_survives_a_pause_and_kills)
{
    take_manifolds(0);
    output("gzip -dc \"$SOURCE/tests/data/manifolds.tsv.gz\" | awk 'NR %% 6 == 0' >>m.tsv; "
           "printf 'hard\\taaBcbbcAc,aacAbCBBaCAAbbcBc\\nfree\\t<a|>\\n' >>m.tsv");
    const char *job = "index --groups m.tsv --max-index 8 " HOMOLOGY;
    output("stallings run %s --db clean.db && stallings submit %s", job, job);
    rng r = test_rng();
    pid_t daemon = daemon_start("--workers 2");
    await("(SELECT found > 0 FROM jobs)");
    shell("stallings pause 1");
    kill(daemon, SIGKILL);
    process_wait(daemon);
    shell("stallings resume 1");
    daemon = daemon_start("--workers 3");
    pid_t worker = daemon_worker(daemon, &r);
    if (worker)
        kill(worker, SIGKILL);
    await_done(1);
    daemon_stop(daemon);
    CHECK_TEXT(covers_digest("census.db", 1), covers_digest("clean.db", 1));
    output("stallings verify");
}

TEST(names_stay_text)
{
    file_write("g.csv",
               "Small groups\nnote,name,presentation\n"
               "x,\"=1+1, \"\"two\"\"\",\"<a | aa>\"\ny,<script>\\,\"<a,b | aa, bb, abab>\"\n");
    output("stallings run index --groups g.csv --max-index 2 --invariants homology");
    CHECK_TEXT(ask("SELECT line, name FROM job_groups"), "3|=1+1, \"two\"\n4|<script>\\");
    CHECK_HAS(output("stallings export 1 --format csv"), "\"'=1+1, \"\"two\"\"\"");
    CHECK_TEXT(output("stallings export 1 --format jsonl | jq -c 'select(.finite_index == 1) | "
                      "[.name, .homology]'"),
               "[\"=1+1, \\\"two\\\"\",[2]]\n[\"<script>\\\\\",[2,2]]");
    output("stallings export 1 --format gap >c.g && stallings report 1 --output page.html");
    CHECK_TEXT(output("gap -q -A -b c.g -c 'Print(covers[1].name, Length(covers), \"\\n\"); QUIT;' "
                      "</dev/null"),
               "=1+1, \"two\"6");
    CHECK(!strstr(file_read("page.html"), "<script>"));
    CHECK_HAS(file_read("page.html"), "&lt;script&gt;");
    CHECK_HAS(file_read("page.html"), "by homology");
    CHECK(!strstr(file_read("page.html"), "by rank"));
}

/* The sets of names whose covers up to an index are alike, worked out from one job of them all. */
static const char *ties_by_sql(int max_index)
{
    return ask(
        "SELECT json_group_array(json(names)) FROM (SELECT json_group_array(name) AS names "
        "FROM (SELECT line, name, (SELECT group_concat(finite_index || homology || count, ';') "
        "FROM (SELECT * FROM cover_counts AS c WHERE job_id = 1 AND c.line = g.line AND "
        "finite_index <= %d ORDER BY finite_index, homology)) AS covers FROM job_groups AS g "
        "WHERE job_id = 1 ORDER BY line) GROUP BY covers HAVING count(*) > 1 ORDER BY min(line))",
        max_index);
}

TEST(distinguish_leaves_the_groups_whose_covers_are_alike)
{
    take_manifolds(400);
    output("stallings run index --groups m.tsv --max-index 6 --count-only " HOMOLOGY);
    for (int index = 4; index <= 6; index += 2) {
        const char *json =
            output("stallings distinguish m.tsv --max-index %d --format json", index);
        CHECK_INT(json_int(json, "groups"), 400);
        CHECK_TEXT(json_get(json, "tied"), ties_by_sql(index));
        CHECK_TEXT(ask("SELECT count(*) - 1 FROM jobs"), text("%d", index));
    }
    CHECK_TEXT(ask("SELECT count(*) < 200 FROM job_groups WHERE job_id = 7"), "1");
}

TEST(distinguish_stops_when_none_are_tied_and_names_the_nameless)
{
    file_write("g.txt", "<a,b | aba=bab>\n<a,b | aa=bbb>\nfigure eight\tABaBAbaab\n");
    CHECK_HAS(output("stallings distinguish g.txt --max-index 5"), "\n  line 1  ~  line 2");
    CHECK_HAS(output("sed 1d g.txt | stallings distinguish - --max-index 200"),
              "All 2 groups are told apart");
    CHECK_TEXT(output("sed 1,2d g.txt | stallings distinguish - --max-index 9 --format json | jq "
                      "-c '[.groups, .tied]'"),
               "[1,[]]");
    CHECK_HAS(shell("stallings distinguish g.txt").err, "--max-index");
    CHECK_HAS(shell("stallings distinguish g.txt --max-index 256").err, "255");
}

LONG_TEST(a_million_groups_fit_in_little_memory)
{
    output("awk 'BEGIN { for (i = 1; i <= 1000000; i++) printf \"g%%d\\t<a,b | a^%%d, abAB>\\n\", "
           "i, i %% 6 + 1 }' >g.txt");
    output("ulimit -d 200000; stallings run index --groups g.txt --max-index 2 --count-only "
           "--invariants homology");
    CHECK_TEXT(ask("SELECT sum(count), count(DISTINCT line) FROM cover_counts"), "3000000|1000000");
}

LONG_TEST(census_manifolds_agree_with_snappy)
{
    rng r = test_rng();
    output("\"$PEER_PYTHON\" \"$SOURCE/tests/system/censuses/snappy_census.py\" %u groups.tsv "
           ">want.txt",
           rng_below(&r, 1000000));
    output("stallings run index --groups groups.tsv --min-index 2 --max-index 6 --up-to-conjugacy "
           "--invariants homology,cover_type");
    CHECK(strlen(file_read("want.txt")) > 10000);
    CHECK_TEXT(
        output(
            "sqlite3 census.db 'SELECT name, finite_index, homology, cover_type FROM covers JOIN "
            "job_groups USING (job_id, line)' | LC_ALL=C sort"),
        output("LC_ALL=C sort want.txt"));
}
