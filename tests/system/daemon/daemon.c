/* The daemon at work: sharing the database, steering jobs, and stopping. */
#include "schema/database/pace.h"
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <signal.h>
#include <stdlib.h>

TEST(a_second_daemon_is_refused_by_name)
{
    pid_t daemon = daemon_start("--workers 1");
    outcome o = shell("ln -s census.db link.db && stallingsd --db link.db");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, text("another stallingsd (pid %d)", daemon));
    CHECK_TEXT(json_get(output("stallings run index --max-index 5 --format json"), "total"), "549");
    CHECK_HAS(file_read("daemon.log"), "job 1 is done");
    daemon_stop(daemon);
    CHECK_HAS(file_read("daemon.log"), "`stallingsd --db census.db` resumes");
}

TEST(bad_flags_are_refused)
{
    static const char *const flags[] = {"--workers -1",
                                        "--lease 0",
                                        "--lease soon",
                                        "--lease nan",
                                        "--key k",
                                        "--listen tcp://127.0.0.1:0",
                                        "--listen ipc://x --key k --authorized ."};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        test_note("%s", flags[i]);
        CHECK_INT(shell("stallingsd %s", flags[i]).status, 2);
        CHECK_TEXT(output("ls"), "");
    }
}

TEST(the_default_number_of_workers_follows_the_quota)
{
    if (shell("test $(nproc) -gt 1 && unshare -rm mount -t tmpfs none /sys/fs/cgroup").status) {
        test_skip("this needs two CPUs and a mount namespace");
        return;
    }
    file_write("quota.sh", "mount -t tmpfs none /sys/fs/cgroup || exit\n"
                           "echo 50000 100000 >/sys/fs/cgroup/cpu.max\n"
                           "exec stallingsd --exit-when-idle\n");
    CHECK_HAS(shell("unshare -rm sh quota.sh").err, "with 1 local workers");
}

TEST(pause_stops_the_work_and_resume_goes_on_with_it)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 2");
    const char *found = "0";
    for (int by_sql = 0; by_sql < 2; by_sql++) {
        await("SELECT found > %s FROM jobs", found);
        if (by_sql)
            ask("UPDATE jobs SET state = 'paused'");
        else
            output("stallings pause 1");
        found = ask("SELECT found FROM jobs");
        await("SELECT count(*) = 2 AND count(job_id) = 0 FROM internal_workers");
        CHECK_TEXT(ask("SELECT state, found FROM jobs"), text("paused|%s", found));
        if (by_sql)
            ask("UPDATE jobs SET state = 'queued'");
        else
            output("stallings resume 1");
    }
    await("SELECT found > %s FROM jobs", found);
    daemon_stop(daemon);
}

TEST(an_urgent_job_goes_first)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 2");
    await("SELECT found > 0 FROM jobs");
    output("stallings run index --max-index 6 && stallings run words --length 3 --priority 1");
    output("stallings submit " ENDLESS_JOB
           " --priority 5 && stallings submit index --max-index 2 --priority 2");
    await("SELECT found > 0 FROM jobs WHERE id = 4");
    CHECK_TEXT(ask("SELECT state FROM jobs"), "queued\ndone\ndone\nrunning\nqueued");
    output("stallings priority 5 9");
    await_done(5);
    ask("UPDATE jobs SET priority = -1 WHERE id = 4");
    await("SELECT state = 'running' FROM jobs WHERE id = 1");
    daemon_stop(daemon);
}

TEST(cancelled_and_deleted_jobs_stop)
{
    output("stallings submit " ENDLESS_JOB "; stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 2 --exit-when-idle");
    await("SELECT min(found) > 0 FROM jobs");
    ask("BEGIN; DELETE FROM jobs WHERE id = 2; INSERT INTO jobs (id, kind, max_index) VALUES (2, "
        "'index', 3); COMMIT");
    output("stallings cancel 1");
    CHECK_INT(process_wait(daemon), 0);
    CHECK_TEXT(ask("SELECT state, iif(id = 2, found, '') FROM jobs"), "cancelled|\ndone|17");
    CHECK_INT(shell("stallings resume 1").status, 2);
    CHECK_INT(shell("stallings cancel 2").status, 2);
    CHECK_HAS(shell("stallings pause 3").err, "no job 3");
}

TEST(status_shows_workers_rate_and_time_left)
{
    /* A lopsided tree, whose size can only be estimated. */
    output("stallings submit index --max-index 30 --relators bbb,abABaaBAbabABaaBAbabABAb "
           "--count-only");
    pid_t daemon = daemon_start("--workers 3");
    wait_until("stallings status --format json | jq -e '[.workers[].job_id] == [1, 1, 1] and "
               "(.jobs[0] | .progress > 0 and .seconds_left > 0 and .rate >= 0)'");
    const char *shown = output("stallings status");
    CHECK_HAS(shown, text("A daemon (pid %d) serves census.db; workers: 3", daemon));
    CHECK_HAS(shown, " left; workers: 3");
    daemon_stop(daemon);
    CHECK_HAS(output("stallings status"), "waiting for a daemon");
}

TEST(sqlite_users_get_through_at_full_load)
{
    output("stallings submit index --max-index 14 --force");
    pid_t daemon = daemon_start("--workers 2");
    await("SELECT found > 0 FROM jobs");
    for (int i = 0; i < 2; i++) {
        output("sqlite3 -cmd '.timeout 20000' census.db \"INSERT INTO jobs (kind, max_index) "
               "VALUES ('index', 3)\"");
        /* Every commit is whole: rows, members and totals agree at any moment. */
        CHECK_TEXT(ask("SELECT (SELECT max(id) FROM subgroups) = sum(added), sum(found) = (SELECT "
                       "sum(count) FROM job_counts) FROM jobs"),
                   "1|1");
    }
    await_done(3);
    daemon_stop(daemon);
}

LONG_TEST(a_stream_of_submissions_lets_the_log_be_emptied)
{
    output("stallings submit index --max-index 14 --force --priority 1");
    pid_t daemon = daemon_start("--workers 2");
    pid_t stream = process_start(
        "for i in {1..20000}; do stallings submit index --max-index 3 || exit; done &>/dev/null");
    await("SELECT found > 4000000 FROM jobs WHERE id = 1");
    /* All that was written is about 1 GB. */
    const char *bytes = output("stat -c %%s census.db-wal");
    test_note("the log holds %s bytes", bytes);
    CHECK(strtod(bytes, NULL) < PACE_LARGE_LOG_BYTES);
    CHECK_TEXT(ask("SELECT count(*) > 5 FROM jobs"), "1");
    kill(-stream, SIGKILL);
    daemon_stop(daemon);
}

TEST(an_inherited_child_does_not_hide_a_dead_worker)
{
    pid_t daemon = daemon_start_with("sleep 1000 & echo $! >other;", "--workers 1");
    await("SELECT count(*) FROM internal_workers");
    const char *worker = ask("SELECT pid FROM internal_workers");
    kill(daemon, SIGSTOP);
    wait_until("pgrep -g %d -r T", daemon);
    output("kill -KILL $(<other) %s", worker);
    wait_until("test $(pgrep -c -P %d -r Z) = 2", daemon);
    kill(daemon, SIGCONT);
    output("stallings submit index --max-index 3");
    await_done(1);
    daemon_stop(daemon);
}

/* Runs `sql` in a transaction that stays open until the file `go` exists. */
static pid_t hold_the_write_lock(const char *sql)
{
    pid_t holder =
        process_start("{ echo '.timeout 60000'; echo 'BEGIN IMMEDIATE; %s'; echo '.once held'; "
                      "echo 'SELECT 1;'; until test -e go; do sleep 0.02; done; echo 'COMMIT;'; } "
                      "| sqlite3 census.db",
                      sql);
    wait_until("test -s held");
    return holder;
}

TEST(another_writer_is_waited_for)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 1");
    await("SELECT found > 0 FROM jobs");
    pid_t holder = hold_the_write_lock("");
    const char *found = ask("SELECT found FROM jobs");
    kill(-holder, SIGKILL);
    await("SELECT found > %s FROM jobs", found);
    daemon_stop(daemon);
}

TEST(a_job_is_sized_as_it_stands_when_it_starts)
{
    output("stallings submit index --max-index 3");
    pid_t holder = hold_the_write_lock("UPDATE jobs SET max_index = 30;");
    pid_t daemon = daemon_start("--workers 1");
    output("sleep 0.2; touch go");
    await("SELECT state <> 'queued' FROM jobs");
    CHECK_HAS(ask("SELECT state, error FROM jobs"), "failed|this census is astronomically large");
    kill(-holder, SIGKILL);
    daemon_stop(daemon);
}

TEST(a_sample_that_met_nothing_gives_no_size)
{
    CHECK_HAS(output("stallings submit index --max-index 40 --relators "
                     "bbb,abABaaBAbabABaaBAbabABAb --count-only --shard 1/10000 --force 2>&1"),
              "expect an unknown number of subgroups");
}
