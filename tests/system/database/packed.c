/* Packed censuses: they hold what plain ones do, under numbers that nothing changes. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>

#define WITH_EXTENSION "sqlite3 -cmd '.timeout 5000' -cmd \".load $BUILD/stallings_sql\" "

static const char *query(const char *database, const char *sql)
{
    return output(WITH_EXTENSION "%s %s", database, quoted(sql));
}

static const char *numbered(const char *database, int job)
{
    return output(WITH_EXTENSION
                  "%s 'SELECT number, line, graph FROM stallings_subgroups(%d)' | md5sum",
                  database, job);
}

/* Job 2i + 1 is packed, and the next is the same one plain. */
static void run_both_ways(const char *const *jobs, int count)
{
    const char *line = "";
    for (int i = 0; i < count; i++)
        line = text("%sstallings submit %s --packed && stallings submit %s && ", line, jobs[i],
                    jobs[i]);
    output("%sstallingsd --exit-when-idle", line);
}

#define STORED "line, ambient_rank, rank, finite_index, is_normal, conjugates, canonical, graph"

TEST(each_method_packs_what_it_would_store)
{
    static const char *const jobs[] = {
        "index --max-index 6 --up-to-conjugacy",
        "index --rank 3 --max-index 3",
        "index --relators aa,bbb --max-index 12 --invariants genus",
        "index --relators aa,bbb --max-index 120 --normal",
        "index --groups groups.tsv --max-index 6 --invariants all,is_primitive --up-to-conjugacy",
        "index --max-index 5 --containing ab --up-to-conjugacy --where 'genus = 0'"};
    enum { JOBS = sizeof jobs / sizeof *jobs };
    write_inputs(1, 12);
    run_both_ways(jobs, JOBS);
    for (int job = 1; job < 2 * JOBS; job += 2) {
        test_note("%s", jobs[job / 2]);
        CHECK_TEXT(
            query("census.db", text("CREATE TEMP TABLE p AS SELECT number, " STORED
                                    " FROM stallings_subgroups(%d);"
                                    "CREATE TEMP TABLE q AS SELECT number, " STORED
                                    " FROM stallings_subgroups(%d);"
                                    "SELECT count(*) > 9, count(*) = (SELECT sum(count) FROM "
                                    "job_counts WHERE job_id = %d),"
                                    " total(number <> rowid), total(stallings_find(%d, graph, "
                                    "line) IS NOT number) FROM p;"
                                    "SELECT total(number <> rowid), total(stallings_find(%d, "
                                    "graph, line) IS NOT number) FROM q;"
                                    "SELECT count(*) FROM (SELECT " STORED
                                    " FROM q EXCEPT SELECT " STORED " FROM p)",
                                    job, job + 1, job + 1, job, job + 1)),
            "1|1|0.0|0.0\n0.0|0.0\n0");
    }
#define VALUES                                                                                     \
    "homology, betti, passport, genus, monodromy_order, cover_type, monodromy_log10, is_primitive"
    const char *covers =
        ask("SELECT line, graph, " VALUES
            " FROM covers JOIN subgroups ON id = subgroup_id WHERE job_id = 10 ORDER BY 1, 2");
    CHECK_TEXT(query("census.db",
                     "SELECT line, graph, " VALUES " FROM stallings_subgroups(9) ORDER BY 1, 2"),
               covers);
    CHECK_TEXT(query("census.db",
                     "SELECT line, graph, " VALUES " FROM stallings_subgroups(10) ORDER BY 1, 2"),
               covers);
    output(
        "stallings verify && stallings report 9 --output - | grep packed && for f in text csv; do"
        " diff <(stallings export 9 --format $f | sed 's/^[a-z0-9]*,//' | sort)"
        " <(stallings export 10 --format $f | sed 's/^[a-z0-9]*,//' | sort) || exit; done");
}

TEST(constraints_skip_just_what_they_exclude)
{
    static const char *const conditions[] = {"number = 7",
                                             "number = 7.5",
                                             "number = '7'",
                                             "number IN (9, 3, 0, 10000)",
                                             "number > 20.5 AND number <= 41",
                                             "number < 'x'",
                                             "number > NULL",
                                             "number >= 9223372036854775807",
                                             "number > -1e30",
                                             "line = 4",
                                             "line > 5 AND finite_index < 4",
                                             "line BETWEEN 3 AND 6 AND number > 12",
                                             "finite_index = 5",
                                             "finite_index = 5 OR number = 1",
                                             "line = 99"};
    write_inputs(1, 12);
    run_both_ways((const char *[]){"index --groups groups.tsv --max-index 6"}, 1);
    for (int job = 1; job <= 2; job++) {
        const char *sql = text(
            "CREATE TEMP TABLE t AS SELECT number, " STORED " FROM stallings_subgroups(%d);", job);
        const char *want = sql;
        for (size_t i = 0; i < sizeof conditions / sizeof *conditions; i++) {
            sql = text("%s SELECT %zu, number, graph FROM stallings_subgroups(%d) WHERE %s ORDER "
                       "BY number;",
                       sql, i, job, conditions[i]);
            want = text("%s SELECT %zu, number, graph FROM t WHERE %s ORDER BY number;", want, i,
                        conditions[i]);
        }
        CHECK_TEXT(query("census.db", sql), query("census.db", want));
    }
}

TEST(finding_goes_by_class_and_works_in_a_view_of_a_read_only_file)
{
    output("stallings run index --max-index 4 --up-to-conjugacy --packed && stallings run index "
           "--max-index 5 && stallings run index --max-index 2 --count-only");
    ask("CREATE VIEW v AS SELECT count(stallings_find(1, graph)), count(DISTINCT stallings_find(1, "
        "graph)),"
        " (SELECT count(*) FROM stallings_subgroups(1)) FROM subgroups");
    CHECK_TEXT(
        query("'file:census.db?immutable=1'", "PRAGMA trusted_schema = OFF; SELECT * FROM v"),
        "88|37|37");
    CHECK_TEXT(query("census.db",
                     "SELECT stallings_find(1, '[[0]]'), stallings_find(1, stallings_fold('ab')), "
                     "stallings_find(1, '[[0],[0]]', 2), stallings_find(1, NULL)"),
               "|||");
    static const char *const refused[][2] = {
        {"SELECT * FROM stallings_subgroups", "give it a job's id"},
        {"SELECT * FROM stallings_subgroups(9)", "there is no job 9"},
        {"SELECT * FROM stallings_subgroups(3)", "keeps only totals"},
        {"SELECT stallings_find(1, 'ab')", "stallings_find: "},
        {"CREATE TEMP VIEW jobs AS SELECT number AS id, 1 AS found FROM stallings_subgroups(1); "
         "SELECT * FROM jobs",
         "made from its subgroups"}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        CHECK_HAS(shell(WITH_EXTENSION "census.db %s", quoted(refused[i][0])).err, refused[i][1]);
}

TEST(shards_merge_to_the_same_numbers)
{
    output("for job in '--max-index 7' '--relators aa,bbb --max-index 14 --invariants genus'; do"
           " stallings submit index $job --packed; for i in 0 1 2; do stallings submit index $job "
           "--packed --shard $i/3 --db s.db; done; done;"
           " stallingsd --exit-when-idle && stallingsd --exit-when-idle --db s.db && stallings "
           "merge s.db --db m.db && stallings verify --db m.db");
    CHECK_TEXT(numbered("m.db", 1), numbered("census.db", 1));
    CHECK_TEXT(numbered("m.db", 2), numbered("census.db", 2));
}

TEST(damage_is_an_error_and_never_a_row)
{
    static const char *const damages[][3] = {
        {"UPDATE internal_block_data SET data = substr(data, 1, 9) || 'x' || substr(data, 11) "
         "WHERE length(data) > 40",
         "checksum", "checksum"},
        {"UPDATE internal_blocks SET count = count - 1 WHERE finite_index = 5", "checksum",
         "checksum"},
        {"UPDATE internal_blocks SET line = 2 WHERE finite_index = 5", "checksum",
         "no group of the job"},
        {"UPDATE internal_blocks SET number = number + 1 WHERE finite_index = 4", "does not follow",
         "end at number"},
        {"DELETE FROM internal_blocks WHERE finite_index = 5", "it is missing",
         "its blocks hold 88"},
        {"UPDATE internal_blocks SET last = 3 WHERE count = 1", "checksum", "wrong type"},
        {"DELETE FROM internal_block_data WHERE id = 2", "cut short", "cut short"},
        {"INSERT INTO internal_blocks SELECT job_id, line, finite_index, 1, first, last, count, "
         "number, data_id FROM internal_blocks WHERE finite_index = 3",
         "does not follow", "in layer 1"}};
    output("stallings run index --max-index 5 --packed");
    for (size_t i = 0; i < sizeof damages / sizeof *damages; i++) {
        test_note("%s", damages[i][0]);
        output("cp census.db copy.db && sqlite3 copy.db %s", quoted(damages[i][0]));
        CHECK_HAS(shell(WITH_EXTENSION "copy.db 'SELECT count(*) FROM stallings_subgroups(1)'").err,
                  damages[i][1]);
        outcome checked = shell("stallings verify --db copy.db");
        CHECK_INT(checked.status, 1);
        CHECK_HAS(checked.out, damages[i][2]);
    }
    CHECK_INT(shell("stallings export 1 --db copy.db >/dev/null").status, 1);
    CHECK_HAS(shell("stallings merge copy.db --db m.db").err, "it is damaged");
}

TEST(a_subgroup_in_two_layers_is_found_and_never_numbered)
{
    output("for i in 0 1; do stallings run index --max-index 6 --packed --shard $i/2 --db s$i.db; "
           "done; ! stallings merge s0.db");
    ask("UPDATE internal_blocks SET layer = 1 WHERE finite_index = 5;"
        "INSERT INTO internal_block_data SELECT id + 100, data FROM internal_block_data WHERE id "
        "IN (SELECT data_id FROM internal_blocks WHERE layer = 1);"
        "INSERT INTO internal_blocks SELECT job_id, line, finite_index, 0, first, last, count, "
        "9000, data_id + 100 FROM internal_blocks WHERE layer = 1;"
        "UPDATE jobs SET (found, added) = (SELECT sum(count), sum(count) FROM internal_blocks)");
    CHECK_HAS(shell("stallings verify").out, "a subgroup comes twice");
    CHECK_INT(shell("stallings merge s1.db").status, 1);
}

LONG_TEST(a_census_too_large_to_store_plainly_suggests_packing)
{
    outcome refused = shell("stallings submit index --max-index 15 --up-to-conjugacy");
    CHECK_INT(refused.status, 2);
    CHECK_HAS(refused.err, "--packed would take about 6");
    CHECK_HAS(shell("stallings submit index --max-index 17 --packed").err, "too large to store");
}

/* The second job's search gives its tables out of order, in many units. */
LONG_TEST(kills_change_no_number_and_a_running_job_is_read)
{
    static const char *const jobs[] = {"index --max-index 10 --up-to-conjugacy --packed",
                                       "index --max-index 9 --invariants genus --packed"};
    rng r = test_rng();
    for (int job = 1; job <= 2; job++) {
        output("stallings run %s --workers 1 --db clean.db && stallings submit %s", jobs[job - 1],
               jobs[job - 1]);
        while (strcmp(ask("SELECT state FROM jobs WHERE id = %d", job), "done") != 0) {
            const char *found = ask("SELECT found FROM jobs WHERE id = %d", job);
            pid_t daemon = daemon_start(text("--workers %u", 1 + rng_below(&r, 3)));
            await("(SELECT found > %s OR state = 'done' FROM jobs WHERE id = %d)", found, job);
            CHECK_TEXT(
                query(
                    "census.db",
                    text(
                        "SELECT (SELECT count(*) FROM stallings_subgroups(%d)) = found,"
                        " (SELECT min(stallings_find(%d, graph) IS number) FROM "
                        "stallings_subgroups(%d) WHERE number %% 9973 = 1) FROM jobs WHERE id = %d",
                        job, job, job, job)),
                "1|1");
            kill(-daemon, SIGKILL);
            process_wait(daemon);
        }
        CHECK_TEXT(numbered("census.db", job), numbered("clean.db", job));
    }
    output("stallings verify");
}

LONG_TEST(a_query_stops_at_an_interrupt)
{
    output("stallings run index --max-index 9 --packed");
    outcome stopped = shell("timeout -s INT -k 20 1 " WITH_EXTENSION
                            "census.db 'SELECT max(a.monodromy_order + b.betti) FROM "
                            "stallings_subgroups(1) AS a, stallings_subgroups(1) AS b'");
    CHECK_INT(stopped.status, 124);
    CHECK_HAS(stopped.err, "interrupted");
}
