/* Each group of a job has its own fate. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#define HARD "<a,b,c,d,e,f | aabbccddeeff>"
#define COUNTED "index --groups g.tsv --max-index 7 --up-to-conjugacy --count-only"
#define STATES                                                                                     \
    "SELECT group_concat(state || ' ' || n, ', ') FROM (SELECT state, count(*) AS n FROM "         \
    "group_states GROUP BY 1)"

/* So many of one group on the first lines, and then some easy ones. */
static void write_groups(const char *first, int copies, int easy)
{
    output("{ for i in $(seq %d); do printf 'bad%%d\\t%%s\\n' $i %s; done; gzip -dc "
           "\"$SOURCE/tests/data/manifolds.tsv.gz\" |"
           " awk 'NR > 1 && ++n <= %d'; } >g.tsv",
           copies, quoted(first), easy);
}

static const char *totals_of_easy(const char *database)
{
    return output(
        "sqlite3 %s \"SELECT name, finite_index, count FROM cover_counts JOIN group_states USING"
        " (job_id, line) WHERE job_id = 1 AND state = 'done' AND name NOT LIKE 'bad%%' ORDER BY 1, "
        "2\"",
        database);
}

static void check_easy_totals(void)
{
    output("grep -v ^bad g.tsv >easy.tsv &&"
           " stallings run index --groups easy.tsv --max-index 7 --up-to-conjugacy --count-only "
           "--db easy.db");
    CHECK(*totals_of_easy("easy.db"));
    CHECK_TEXT(totals_of_easy("census.db"), totals_of_easy("easy.db"));
}

TEST(easy_groups_finish_behind_hard_ones_which_can_be_paused)
{
    write_groups(HARD, 3, 40);
    pid_t daemon = daemon_start("--workers 2");
    pid_t run = process_start("exec stallings run " COUNTED " --format json >out.json 2>err");
    await("SELECT count(*) = 40 FROM group_states WHERE state = 'done'");
    wait_until("stallings status | grep \"groups 'g.tsv'\" && stallings status | grep '40 of 43 "
               "groups done.*unknown; slowest: bad'");
    output("stallings pause 1 --line 1 && stallings pause 1 --line 3");
    CHECK_HAS(shell("stallings pause 1 --line 9").err, "is done");
    CHECK_HAS(shell("stallings pause 1 --line 99").err, "no group");
    output("stallings resume 1");
    CHECK_TEXT(ask(STATES), "done 40, unfinished 3");
    output("for line in 1 2 3; do stallings pause 1 --line $line; done");
    CHECK_INT(process_wait(run), 1);
    CHECK_HAS(file_read("err"), "bad2 (line 2) paused");
    CHECK_TEXT(
        output("jq -c '[.state, .total, .unfinished[0]]' out.json"),
        "[\"paused\",null,{\"line\":1,\"name\":\"bad1\",\"state\":\"paused\",\"error\":null}]");
    daemon_stop(daemon);
    check_easy_totals();
    output("stallings verify");
}

TEST(a_budget_pauses_a_group_and_resuming_renews_it)
{
    write_groups(HARD, 1, 3);
    CHECK_INT(shell("stallings run " COUNTED " --group-seconds 0.05").status, 1);
    const char *had = ask("SELECT seconds FROM group_states WHERE line = 1");
    ask("UPDATE jobs SET state = 'queued'");
    CHECK_TEXT(ask("SELECT state FROM group_states WHERE line = 1"), "unfinished");
    output("stallingsd --exit-when-idle");
    CHECK_TEXT(ask("SELECT jobs.state, g.state, %s >= 0.05, seconds >= %s + 0.05 FROM jobs, "
                   "group_states AS g WHERE line = 1",
                   had, had),
               "paused|paused|1|1");
    CHECK_HAS(shell("stallings run " COUNTED " --group-seconds soon").err, "a number of seconds");
    CHECK_HAS(shell("stallings run " ENDLESS_JOB " --group-seconds 0.02").err,
              "job 2 is paused: it has had the 0.02 seconds");
}

TEST(a_group_that_is_paused_before_its_turn_is_left_for_later)
{
    write_groups("", 0, 30);
    output("stallings submit " COUNTED " && stallings pause 1 --line 1 && stallings pause 1 --line "
           "17 && stallingsd --exit-when-idle");
    CHECK_TEXT(
        ask(STATES
            "; SELECT state FROM jobs; SELECT count(*) FROM cover_counts WHERE line IN (1, 17)"),
        "done 28, paused 2\npaused\n0");
    output("stallings run " COUNTED " && stallings verify");
    check_easy_totals();
}

TEST(a_group_past_a_limit_or_too_large_fails_alone)
{
    file_write("g.tsv", "big\t<a,b,c | a^19997,b,c>\nfine\t<a,b | aa,bbb,ababab>\n");
    outcome o =
        shell("stallings run index --groups g.tsv --normal --max-index 20000 --format json");
    CHECK_INT(o.status, 1);
    CHECK_HAS(json_get(o.out, "unfinished"), "over the limit of 200 MiB");
    CHECK_TEXT(ask(STATES "; SELECT state FROM jobs; SELECT count(*) FROM covers WHERE line = 2"),
               "done 1, failed 1\nfailed\n3");

    write_groups("<a,b,c,d,e,f,g,h,i,j | >", 1, 2);
    CHECK_HAS(
        shell("stallings run index --groups g.tsv --max-index 7 --count-only --db large.db").err,
        "bad1 (line 1) failed");
    CHECK_HAS(output("sqlite3 large.db 'SELECT error FROM group_states WHERE line = 1'"),
              "astronomically large");
    output("sqlite3 large.db 'UPDATE internal_groups SET seconds = 1000'");
    CHECK_HAS(
        shell("stallings run index --groups g.tsv --max-index 7 --count-only --db large.db").err,
        "astronomically large");
}

TEST(a_group_that_crashes_its_workers_fails_alone)
{
    write_groups("", 0, 60);
    output("sed -i '30i bad\\t<a,b | abababab>' g.tsv");
    outcome o = shell("%s stallings run " COUNTED, with_fault("poison"));
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "bad (line 30) failed");
    CHECK_HAS(ask("SELECT error FROM group_states WHERE line = 30"), "keeps crashing");
    check_easy_totals();
    output("stallings run " COUNTED " && stallings verify");
    CHECK_TEXT(ask(STATES "; SELECT count(*) FROM jobs"), "done 61\n1");
}

TEST(a_group_that_runs_out_of_memory_fails_alone)
{
    file_write("g.tsv", "<a,b | a^2,b>\n<a,b | a^1999,b>\n<a,b | a^3,b>\n");
    CHECK_INT(shell("%s stallings run index --groups g.tsv --normal --max-index 2000 --workers 3",
                    with_fault("starved"))
                  .status,
              1);
    CHECK_TEXT(ask("SELECT group_concat(state), max(error) FROM group_states"),
               "done,failed,done|out of memory");
}

/* More than the scheduler holds at a time. */
LONG_TEST(thousands_of_hard_groups_each_get_their_turn)
{
    write_groups("<a,b,c | >", 6000, 50);
    for (int turn = 1; turn <= 2; turn++) {
        CHECK_INT(shell("stallings run " COUNTED " --group-seconds 0.003").status, 1);
        CHECK_TEXT(ask("SELECT count(*), min(seconds) >= 0.003 * %d FROM group_states WHERE name "
                       "LIKE 'bad%%' AND state = 'paused'",
                       turn),
                   "6000|1");
    }
    output("stallings resume 1 --group-seconds 0 && sqlite3 census.db \"UPDATE internal_groups SET "
           "state = 'paused' WHERE line <= 6000\" && stallingsd --exit-when-idle");
    CHECK_TEXT(ask(STATES), "done 50, paused 6000");
    check_easy_totals();
}

TEST(a_shard_lists_its_own_groups)
{
    write_groups("", 0, 30);
    output("for i in 0 1; do stallings run " COUNTED
           " --shard $i/2 --db $i.db || exit; done; stallings merge 0.db 1.db");
    CHECK_TEXT(output("for i in 0 1; do sqlite3 $i.db 'SELECT line FROM group_states'; done | sort "
                      "-n | xargs"),
               output("seq 30 | xargs"));
    CHECK_TEXT(ask(STATES), "done 30");
}

TEST(groups_take_options_from_their_columns)
{
    file_write("g.csv", "name,relators,max_index,excluding\nA,\"<x,y | "
                        "x^2,y^3>\",12,\"x,y\"\nB,\"<x,y | x^2,y^3>\",,\nC,\"<s | >\",3.0,\n");
    output("stallings run index --groups g.csv --per-group 'max-index, excluding' --max-index 4 && "
           "stallings verify");
    static const char totals[] = "SELECT group_concat(n) FROM (SELECT sum(count) AS n FROM "
                                 "cover_counts WHERE job_id = %d GROUP BY line)";
    CHECK_TEXT(ask(totals, 1), "65,14,3");
    ask("BEGIN; INSERT INTO jobs (kind) VALUES ('index'); INSERT INTO job_groups VALUES (2, 1, "
        "NULL, 2, NULL), (2, 2, NULL, 2, NULL);"
        "INSERT INTO job_group_options VALUES (2, 1, 'max_index', 3), (2, 2, 'passport', '3_3_3'); "
        "COMMIT");
    output("stallingsd --exit-when-idle && stallings verify");
    CHECK_TEXT(ask(totals, 2), "17,1");
    ask("BEGIN; INSERT INTO jobs (kind, per_group) VALUES ('index', 'up_to'); INSERT INTO "
        "job_groups VALUES (3, 1, NULL, 2, NULL);"
        "INSERT INTO job_group_options VALUES (3, 1, 'max_index', 3); COMMIT");
    output("stallingsd --exit-when-idle");
    CHECK_TEXT(ask("SELECT per_group, up_to_conjugacy, found FROM jobs WHERE id = 3"),
               "max_index,up_to|1|11");
    CHECK_HAS(shell("sqlite3 census.db 'DELETE FROM job_group_options'").err, "fixed by now");

    static const char *const refused[][2] = {
        {"--per-group max_index", "g.csv:3"},
        {"--per-group cycles --max-index 2", "cycles"},
        {"--per-group rank --max-index 2", "cannot have 'rank'"},
        {"--per-group max_order --max-index 2", "does not apply"},
        {"--per-group max_index --max-index 4 --min-index 4", "--min-index is above"}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        CHECK_HAS(shell("stallings run index --groups g.csv %s", refused[i][0]).err, refused[i][1]);
    CHECK_TEXT(ask("SELECT count(*) FROM jobs"), "3");
}

TEST(status_stays_a_screenful)
{
    output("stallings run index --max-index 1");
    ask("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 99) INSERT INTO "
        "jobs (kind, max_index) SELECT 'index', 2 FROM n");
    CHECK_TEXT(output("stallings status | wc -l"), "20");
    CHECK_HAS(output("stallings status"), "8 of 100 jobs (99 queued, 1 done)");
    CHECK_TEXT(
        output(
            "stallings status --all | wc -l; stallings status --format json | jq '.jobs | length'"),
        "202\n100");
}

LONG_TEST(an_invariant_that_outlasts_its_lease_is_computed_once)
{
    output(
        "stallings submit quotients --relators aaabABBAb --onto 'PSL(2,29)' --invariants homology");
    pid_t daemon = daemon_start("--lease 1");
    wait_until("stallings status | grep '; at '");
    await_done(1);
    daemon_stop(daemon);
    CHECK_TEXT(shell("grep 'will run again' daemon.log").out, "");
}
