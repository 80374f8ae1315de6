/* export, report, verify and merge on jobs of many groups, counted jobs and quotients. */
#include "tests/support/service.h"

#include <string.h>

static void check_damage(int job, const char *sql, const char *message)
{
    test_note("%s", sql);
    output("cp census.db copy.db && sqlite3 copy.db %s",
           quoted(text("PRAGMA synchronous = OFF; %s", sql)));
    outcome checked = shell("stallings verify %d --db copy.db", job);
    CHECK_INT(checked.status, 1);
    CHECK_HAS(checked.out, message);
}

TEST(counted_totals_are_held_to_all_that_is_known)
{
    static const char *const cells[][2] = {
        {"homology = 'garbage'", "is not a list of invariant factors"},
        {"homology = '[4,6]', betti = 0", "each dividing the next"},
        {"homology = '[0,0,0,0,0,0,0,0]', betti = 8", "more factors"},
        {"betti = betti + 1", "its betti in cover_counts is not that of its homology"},
        {"passport = '[[5],[5],[4]]'", "is not a cycle type"},
        {"passport = '[[5],[5],[4,1]]'", "that of no surface"},
        {"genus = genus + 1", "its genus"},
        {"monodromy_order = 7", "no multiple of the index"},
        {"monodromy_order = 25, cover_type = 'irregular'", "does not divide"},
        {"monodromy_log10 = 9", "monodromy_log10"},
        {"cover_type = 'odd'", "cover_counts"},
        {"is_primitive = 0", "its is_primitive"},
        {"orbit_size = 1", "was not asked for"},
        {"homology = '[7919]', betti = 0", "checksum"}};
    write_inputs(1, 6);
    output("stallings run index --groups groups.tsv --max-index 5 --count-only --invariants "
           "all,is_primitive && stallings verify");
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        check_damage(1,
                     text("UPDATE internal_cover_counts SET %s WHERE finite_index = 5 AND line = 2",
                          cells[i][0]),
                     cells[i][1]);
    check_damage(
        1, "UPDATE internal_cover_counts SET homology = '[3]' WHERE finite_index = 1 AND line = 2",
        "at index 1 should be [5,5]");
    check_damage(1, "DELETE FROM internal_cover_counts WHERE finite_index = 1 AND line = 3",
                 "line 3: its group is done, and has 0 results of index 1");
    check_damage(1, "UPDATE internal_cover_counts SET count = 2 WHERE finite_index = 2",
                 "results of index 2");
    check_damage(1, "UPDATE internal_groups SET state = 'paused' WHERE line = 4",
                 "the job is done, but its group is not");
}

TEST(each_quotient_is_built_again)
{
    output("stallings submit quotients --relators aa,bbb --onto 'A5; S3; PSL(2,7)' --invariants "
           "betti_number --up-to mirror &&"
           " stallings submit quotients --relators aa,bbb --max-order 24 && stallings submit index "
           "--max-index 4 --where 'genus = 1' &&"
           " stallingsd --exit-when-idle && stallings merge census.db --db m.db && stallings "
           "verify && stallings verify --db m.db &&"
           " for id in 1 2; do diff <(stallings export $id --format csv) <(stallings export $id "
           "--format csv --db m.db) || exit; done");
#define OF_A5 " WHERE quotient = 'A5'"
    check_damage(1, "UPDATE quotients SET images = '[[1,0],[0,0]]'" OF_A5, "not a permutation");
    check_damage(1, "UPDATE quotients SET images = '[[1,0,2],[1,2,0]]'" OF_A5,
                 "lesser order than 60");
    check_damage(1, "UPDATE quotients SET images = '[[1,2,3,4,0],[1,2,0,3,4]]'" OF_A5,
                 "not a quotient of the job's group");
    check_damage(1, "UPDATE quotients SET quotient = 'S3'" OF_A5,
                 "no target of the job with order 60");
    check_damage(1, "UPDATE quotients SET betti = 0" OF_A5, "its betti in quotients should be 11");
    check_damage(1, "UPDATE quotients SET fixed_by = '[0]'" OF_A5,
                 "its fixed_by in quotients should be [1]");
    check_damage(1, "DELETE FROM quotients" OF_A5, "but quotients holds 2");
    check_damage(2, "UPDATE quotients SET relators = '(ab)^5' WHERE finite_index = 12",
                 "job 2, quotient");
    check_damage(2,
                 "UPDATE quotients SET relators = iif(number % 2, '(ab)^4', '(ba)^4') WHERE "
                 "finite_index = 24",
                 "an earlier result of its group is the same");
    check_damage(3,
                 "DROP TRIGGER internal_job_definition_3; UPDATE jobs SET condition = 'genus = 0'",
                 "does not meet the job's --where");
}

LONG_TEST(gap_reads_quotients_as_groups)
{
    file_write("g.txt", "<a,b | a^2, b^3>\n<a,b,c | a^2, b^2, c^2, (ab)^3, (bc)^3, (ac)^2>\n");
    output("for job in '--groups g.txt --max-order 60' '--relators aa,bbb --max-order 200' "
           "'--groups g.txt --onto S4;A5;(1,2),(3,4,5)'; do stallings run quotients $job; done");
    for (int job = 1; job <= 3; job++)
        CHECK_TEXT(output("stallings export %d --format gap >q.g && gap -q -A -x 4000 -c "
                          "'Read(\"q.g\"); Print(JoinStringsWithSeparator(List(quotients, Size)), "
                          "\"\\n\"); QuitGap();' </dev/null",
                          job),
                   ask("SELECT group_concat(finite_index) FROM (SELECT * FROM quotients WHERE "
                       "job_id = %d ORDER BY line, number)",
                       job));
}

TEST(a_report_gives_each_targets_share_of_the_groups)
{
    file_write("my groups.txt",
               "<a,b | a^2, b^3>\n<a,b | a^2, b^3, (ab)^5>\n<a | a^3>\n<a | a^5>\n");
    const char *page =
        output("stallings run quotients --groups 'my groups.txt' --onto A5 --invariants "
               "betti_number >/dev/null && stallings report 1 --output -");
    CHECK_HAS(page, "<td>A5</td><td>60</td><td>2</td><td>2</td><td>50.0%</td><td>1</td><td>25.0%</"
                    "td><td>1</td><td>50.0%</td>");
    CHECK_HAS(page, "my groups.txt</code>");
    CHECK_HAS(page, "4 of 4 done");
}

/* Runs a job on groups.tsv, with the group on line 3 paused. */
static void run_but_one(const char *job, const char *database)
{
    output("stallings submit %s --db %s && { stallings pause 1 --line 3 --db %s; stallingsd "
           "--exit-when-idle --db %s; }",
           job, database, database, database);
}

static const char *contents(const char *database)
{
    return output(
        "sqlite3 %s 'SELECT * FROM cover_counts ORDER BY 2, 3, 4, 5; SELECT * FROM "
        "internal_counts; SELECT line, state FROM group_states; SELECT state, found FROM jobs' &&"
        " { stallings export 1 --db %s 2>/dev/null || :; } | sort",
        database, database);
}

static void check_merged_in_two_steps(const char *options)
{
    const char *job = text("%s --groups groups.tsv --invariants homology", options);
    test_note("%s", job);
    output("rm -f *.db && stallings run %s --db clean.db", job);
    run_but_one(text("%s --shard 0/2", job), "s0.db");
    run_but_one(text("%s --shard 1/2", job), "s1.db");
    for (int again = 0; again < 2; again++) {
        outcome merged = shell("stallings merge s?.db");
        CHECK_INT(merged.status, 1);
        CHECK_HAS(merged.err, "line 3, m003(-2, 3): paused");
    }
    CHECK_TEXT(ask("SELECT group_concat(state), total(seconds) > 0, (SELECT state FROM jobs) FROM "
                   "group_states"),
               "done,paused,done,done,done,done|1|paused");
    CHECK_TEXT(ask("SELECT sum(count) FROM job_counts"),
               output("sqlite3 clean.db 'SELECT sum(count) FROM cover_counts WHERE line <> 3'"));
    output("stallings verify && for s in s?.db; do stallings resume 1 --db $s; stallingsd "
           "--exit-when-idle --db $s; done; stallings merge s?.db && stallings verify");
    CHECK_TEXT(contents("census.db"), contents("clean.db"));
}

TEST(a_merge_takes_the_groups_that_are_done)
{
    write_inputs(1, 6);
    check_merged_in_two_steps("index --max-index 6 --up-to-conjugacy --packed");
}

LONG_TEST(a_merge_takes_the_done_groups_of_any_job)
{
    write_inputs(1, 6);
    check_merged_in_two_steps("index --max-index 6 --up-to-conjugacy");
    check_merged_in_two_steps("index --max-index 6 --up-to-conjugacy --count-only");
    check_merged_in_two_steps("quotients --max-order 30");
}

TEST(a_failed_group_is_left_out_named_and_merged_later)
{
    file_write("g.jsonl",
               "\n{\"name\": \"one\\u2028two\", \"relators\": \"aa,bbb\", \"max_index\": 3}\n"
               "{\"name\": \"bad\", \"relators\": \"aa,bb\", \"max_index\": 2}\n");
    output("stallings submit index --groups g.jsonl --per-group max_index --db s.db && stallings "
           "pause 1 --line 3 --db s.db && stallingsd --exit-when-idle --db s.db &&"
           " sqlite3 s.db \"UPDATE internal_groups SET state = 'failed', error = '<why>' WHERE "
           "line = 3; UPDATE jobs SET state = 'failed'\"");
    CHECK_HAS(shell("stallings merge s.db").err, "line 3, bad: failed: <why>");
    CHECK_TEXT(ask("SELECT state FROM jobs; SELECT error FROM group_states WHERE line = 3; SELECT "
                   "group_concat(value) FROM job_group_options"),
               "failed\n<why>\n3,2");
    outcome exported = shell("stallings export 1 | cut -d '#' -f 2 | uniq -c");
    CHECK_INT(exported.status, 0);
    CHECK_TEXT(exported.out, "      6  line 2, one?two");
    CHECK_HAS(exported.err, "0 paused and 1 failed");
    CHECK_HAS(output("stallings report 1 --output -"), "<td>bad</td><td>failed</td>");
    output("stallings verify && stallings resume 1 --db s.db && stallingsd --exit-when-idle --db "
           "s.db && stallings merge s.db && stallings verify");
    CHECK_TEXT(ask("SELECT id, state, found FROM jobs"), "1|done|8");
}
