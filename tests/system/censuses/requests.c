/* Asking for jobs: from the command line and by SQL, well and badly. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *given, *said;
} refusal;

TEST(bad_arguments_change_nothing)
{
    static const refusal cases[] = {
        {"run", "too few arguments"},
        {"run indx --max-index 3", "did you mean 'index'"},
        {"run index --max-indx 3", "did you mean --max-index"},
        {"rn index", "did you mean 'run'"},
        {"run index", "needs --max-index"},
        {"run index --max-index 0", "at least 1"},
        {"run index --max-index 3x", "whole number"},
        {"run index --max-index 256", "limit of 255"},
        {"run index --max-index 3 --min-index 4", "--min-index is above --max-index"},
        {"run index --max-index 3 --length 4", "--length does not apply"},
        {"run index --max-index 3 --rank 1025", "limit of 1024"},
        {"run index --max-index 3 --workers 0", "--workers must be at least 1"},
        {"run index --max-index 3 --format xml", "unknown format"},
        {"run index --max-index 3 --shard 2/2", "count from 0"},
        {"run index --max-index 3 --shard 2", "I/N"},
        {"run index --max-index 3 --relators 'a(b'", "--relators:1:"},
        {"run index --max-index 3 --rank 2 --relators abc", "--relators:1:3"},
        {"run index --max-index 3 extra", "unexpected argument"},
        {"run words --length 3 --relators aa", "--relators does not apply"},
        {"run words --length 6", "--count-only"},
        {"submit words --length 12 --finite-index", "astronomically large"},
        {"submit index --max-index 17", "--count-only"},
        {"submit random --length 5 --generators 2", "needs --samples"},
        {"submit list", "needs a FILE"},
        {"submit list missing.txt", "missing.txt"},
        {"submit list /dev/null", "no subgroups"},
        {"status", "no such database"},
        {"wait 1", "no such database"},
        {"pause one", "whole number"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i].given);
        outcome o = shell("stallings %s", cases[i].given);
        CHECK_INT(o.status, 2);
        CHECK_TEXT(o.out, "");
        CHECK_HAS(o.err, cases[i].said);
        CHECK_TEXT(output("ls"), "");
    }
}

TEST(force_overrides_the_estimate)
{
    CHECK_TEXT(output("stallings submit words --length 6 --force"), "1");
    CHECK_HAS(shell("%s stallings submit index --max-index 8", with_fault("cramped")).err,
              "too large to store");
    CHECK_TEXT(
        output("%s stallings submit index --max-index 8 --count-only", with_fault("cramped")), "2");
}

TEST(other_files_are_refused_untouched)
{
    static const refusal cases[] = {
        {"echo notes >x.db", "not a stallings database"},
        {"sqlite3 x.db 'CREATE TABLE jobs (x)'", "another program"},
        {"sqlite3 x.db 'PRAGMA journal_mode = WAL; CREATE TABLE t (x)'", "another program"},
        {"stallings init --db x.db && sqlite3 x.db 'PRAGMA user_version = 99'", "newer"},
    };
    static const char *const commands[] = {"stallings init", "stallings status",
                                           "stallings run index --max-index 2", "stallingsd"};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        output("rm -f x.db*; %s", cases[i].given);
        const char *before = output("sha256sum *");
        for (size_t c = 0; c < sizeof commands / sizeof *commands; c++) {
            test_note("%s; %s", cases[i].given, commands[c]);
            outcome o = shell("%s --db x.db", commands[c]);
            CHECK_INT(o.status, 2);
            CHECK_HAS(o.err, cases[i].said);
            CHECK_TEXT(output("sha256sum *"), before);
        }
    }
}

TEST(any_file_name_will_do)
{
    const char *folder = text("%0120d", 0);
    output("mkdir %s; echo mine >taken.db-socket", folder);
    const char *names[] = {"file:a b?mode=ro#%41.db", "--odd.db", ":memory:", "taken.db",
                           text("%s/deep.db", folder)};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        test_note("%s", names[i]);
        CHECK_TEXT(
            json_get(output("STALLINGS_DB=%s stallings run index --max-index 3 --format json",
                            quoted(names[i])),
                     "total"),
            "17");
        CHECK(access(names[i], F_OK) == 0);
    }
    CHECK_TEXT(file_read("taken.db-socket"), "mine");
}

TEST(a_plain_insert_runs)
{
    output("stallings init");
    ask("INSERT INTO jobs(kind, ambient_rank, max_length, max_generators) VALUES ('words', 2, 4, "
        "2)");
    pid_t daemon = daemon_start("");
    await_done(1);
    ask("INSERT INTO jobs(kind, max_index, relators, count_only) VALUES ('index', 6, 'x^2, y^3', "
        "1)");
    ask("BEGIN; INSERT INTO jobs(kind, ambient_rank) VALUES ('list', 2);"
        "INSERT INTO job_inputs(job_id, line, generators) VALUES (3, 1, 'a,b'), (3, 9, 'ab,b'); "
        "COMMIT");
    await_done(2);
    await_done(3);
    CHECK_TEXT(ask("SELECT ambient_rank, found, progress, finished_at >= started_at FROM jobs"),
               "2|2209|1.0|1\n2|41|1.0|1\n2|1|1.0|1");
    daemon_stop(daemon);
}

TEST(senseless_rows_fail_with_a_reason)
{
    static const refusal cases[] = {
        {"(kind) VALUES ('tea')", "unknown kind"},
        {"(kind) VALUES ('words')", "needs max_length"},
        {"(kind, max_length) VALUES ('words', -1)", "at least 1"},
        {"(kind, max_length) VALUES ('words', 'long')", "whole number"},
        {"(kind, max_length) VALUES ('words', 2.5)", "whole number"},
        {"(kind, max_length) VALUES ('words', 6)", "--count-only"},
        {"(kind, max_index, samples) VALUES ('index', 2, 5)", "samples does not apply"},
        {"(kind, max_index, relators) VALUES ('index', 2, 'a^')", "relators:1:"},
        {"(kind, max_index, count_only) VALUES ('index', 2, 7)", "0 or 1"},
        {"(kind, max_index, shard) VALUES ('index', 2, 0)", "go together"},
        {"(kind, ambient_rank) VALUES ('list', 2)", "job_inputs"},
        {"(kind, ambient_rank) VALUES ('list', 2); INSERT INTO job_inputs VALUES "
         "(last_insert_rowid(), 4, 'a(', NULL)",
         "line 4"},
    };
    enum { COUNT = sizeof cases / sizeof *cases };
    output("stallings init");
    for (int i = 0; i < COUNT; i++)
        ask("INSERT INTO jobs %s", cases[i].given);
    output("stallings submit index --max-index 3 && stallingsd --exit-when-idle && stallings "
           "status && stallings status --format json | jq .");
    for (int i = 0; i < COUNT; i++) {
        test_note("%s", cases[i].given);
        CHECK_HAS(ask("SELECT error FROM jobs WHERE id = %d AND state = 'failed'", i + 1),
                  cases[i].said);
    }
    await_done(COUNT + 1);
    outcome o = shell("stallings wait 1");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "unknown kind");
    ask("UPDATE jobs SET max_length = 2, state = 'queued' WHERE id = 2");
    output("stallingsd --exit-when-idle");
    await_done(2);
}

TEST(a_refused_row_is_left_as_it_was_given)
{
    output("stallings init");
    ask("INSERT INTO jobs (kind, max_index, relators) VALUES ('index', 60, 'aa,bbb,ccc')");
    output("stallingsd --exit-when-idle");
    CHECK_TEXT(ask("SELECT state, ambient_rank FROM jobs"), "failed|");
    ask("UPDATE jobs SET relators = 'aa,bbb', max_index = 5, state = 'queued'");
    output("stallingsd --exit-when-idle");
    CHECK_TEXT(ask("SELECT ambient_rank, found FROM jobs"), "2|19");
    CHECK_HAS(shell("sqlite3 census.db \"INSERT INTO jobs (id, kind) VALUES (-1, 'index')\"").err,
              "id > 0");
}

TEST(sql_cannot_pass_off_a_partial_count)
{
    static const char *const statements[] = {
        "UPDATE jobs SET state = 'done' WHERE id = 2", "UPDATE jobs SET max_index = 9 WHERE id = 1",
        "UPDATE jobs SET state = 'queued' WHERE id = 1",
        "UPDATE jobs SET state = 'asleep' WHERE id = 2",
        "INSERT INTO jobs (kind, max_index, state) VALUES ('index', 2, 'done')"};
    output("stallings run index --max-index 3 && stallings submit index --max-index 4");
    for (size_t i = 0; i < sizeof statements / sizeof *statements; i++) {
        test_note("%s", statements[i]);
        CHECK(shell("sqlite3 census.db %s", quoted(statements[i])).status != 0);
    }
    CHECK_TEXT(ask("SELECT state, max_index FROM jobs"), "done|3\nqueued|4");
    CHECK_TEXT(json_get(output("stallings status 2 --format json"), "counts"), "null");
}

TEST(totals_say_what_they_count)
{
    CHECK_HAS(output("stallings run index --max-index 4"), "88 distinct subgroups");
    CHECK_HAS(output("stallings run index --max-index 4 --up-to-conjugacy"),
              "37 distinct conjugacy classes");
    CHECK_HAS(output("stallings run index --max-index 4 --relators aa"), "free group of rank 1");
    const char *json =
        output("stallings run index --max-index 2 --count-only --format json --name %s",
               quoted("\"a\"\n'); --"));
    CHECK_TEXT(json_get(json, "name"), "\"a\"\n'); --");
    CHECK_TEXT(json_get(json, "counted"), "subgroups");
    CHECK_TEXT(json_get(json, "counts[1]"), "{\"rank\":3,\"finite_index\":2,\"count\":3}");
    CHECK_HAS(output("stallings status"), "\"\"a\"?'); --\": index");
}

TEST(json_is_utf8_whatever_a_name_holds)
{
    CHECK_HAS(output("stallings run index --max-index 2 --name $'M\\xf6bius' --format json"),
              "\"M\ufffdbius\"");
    CHECK_HAS(output("stallings status --format json"), "\"M\ufffdbius\"");
}

TEST(relators_are_the_same_however_they_are_spelled)
{
    outcome pair = shell("stallings submit index --max-index 6 --relators '[ a^2, b^3 ]'");
    CHECK_HAS(pair.err, "as two relators");
    CHECK_HAS(output("stallings run index --max-index 6 --relators aaa,bb"), "Job 2: ");
    CHECK_TEXT(output("stallings submit index --max-index 7 --relators \"['aa', 'bbb']\""), "3");
    CHECK_HAS(output("stallings run index --max-index 7 --relators '<s,t | s^2, t^3>'"),
              "Job 3: index --rank 2 --max-index 7 --relators '['\\''aa'\\'', '\\''bbb'\\'']'");
    output("stallings run index --max-index 8 --relators aa,bbb --shard 0/2 --db 0.db && "
           "stallings run index --max-index 8 --relators 'x^2, y^3' --shard 1/2 --db 1.db && "
           "stallings merge 0.db 1.db --db whole.db");
}

TEST(an_interrupted_wait_says_how_to_resume_a_paused_job)
{
    output("stallings submit index --max-index 3 && stallings pause 1");
    pid_t waiter = process_start("exec stallings wait 1 2>err");
    wait_until("grep -q paused err");
    kill(waiter, SIGINT);
    CHECK_INT(process_wait(waiter), 1);
    CHECK_HAS(file_read("err"), "interrupted; job 1 is paused until `stallings resume 1");
}

TEST(an_interrupted_run_resumes)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGKILL};
    const char *found = "0";
    for (int i = 0; i < 3; i++) {
        pid_t run = process_start("exec stallings run " ENDLESS_JOB " --workers 1 >out 2>err");
        await("SELECT found > %s FROM jobs", found);
        kill(signals[i] == SIGINT ? -run : run, signals[i]);
        CHECK_INT(process_wait(run), signals[i] == SIGKILL ? 128 + SIGKILL : 1);
        CHECK_TEXT(file_read("out"), "");
        if (signals[i] != SIGKILL)
            CHECK_HAS(file_read("err"), "To resume");
        wait_until("! pgrep -g %d -r R,S,D,T", run);
        CHECK_TEXT(ask("SELECT id, state FROM jobs"), "1|queued");
        found = ask("SELECT found FROM jobs");
    }
}

TEST(runs_at_once_share_a_daemon)
{
    pid_t runs[4];
    for (int i = 0; i < 4; i++)
        runs[i] = process_start(
            "exec stallings run index --max-index %d --workers 1 >/dev/null 2>&1", 4 + i);
    for (int i = 0; i < 4; i++)
        CHECK_INT(process_wait(runs[i]), 0);
    CHECK_TEXT(ask("SELECT found FROM jobs ORDER BY max_index"), "88\n549\n3996\n33089");
    CHECK_TEXT(output("ls"), "census.db");
}

TEST(progress_is_a_bar_on_a_terminal_and_lines_elsewhere)
{
    pid_t run = process_start("exec stallings run " ENDLESS_JOB " --workers 1 2>plain");
    pid_t terminal = process_start("TERM=xterm exec script -qfc 'stallings wait 1 || sleep 0.2; "
                                   "stallings wait 1' screen >/dev/null");
    wait_until("grep -q '^stallings: job 1: .*%%.*/s, .* left$' plain");
    wait_until("grep -q $'\\r\\\\[\\\\.*\\\\] .*%%.*/s, .* left' screen");
    CHECK(!strpbrk(file_read("plain"), "\r\033"));
    output("stallings cancel 1");
    CHECK_INT(process_wait(run), 1);
    process_wait(terminal);
    CHECK_HAS(file_read("plain"), "cancelled");
}

TEST(one_of_a_thing_is_singular)
{
    output("echo a >list; echo '<a|a>' >groups; for job in 'index --max-index 1'{,' --count-only',"
           "' --up-to-conjugacy',' --groups groups'} 'list list' 'random --length 1 --generators 1 "
           "--samples 1'; do stallings run $job || exit; done >said 2>&1");
    output("{ stallings status && stallings merge census.db --db whole.db && for j in {1..6}; do "
           "stallings report $j --output - | sed 's/<[^>]*>/ /g'; done; } >>said 2>&1");
    CHECK_HAS(file_read("said"), "expect 1 subgroup\n");
    CHECK_TEXT(shell("grep -E '(^|[^0-9.,])1 +(distinct )?(subgroups|conjugacy classes|inputs|"
                     "samples|groups|lines|shards)' said")
                   .out,
               "");
}
