/* Workers and daemons that die, hang or crash, and disks that fail. */
#include "tests/support/service.h"

#include <signal.h>

static const char *const stored_job = "index --max-index 8";

/* A worker is given a unit within moments of the job's start, and holds one from then on. */
static pid_t busy_worker(pid_t daemon)
{
    await("SELECT count(job_id) = 1 FROM internal_workers");
    rng r = test_rng();
    pid_t worker = daemon_worker(daemon, &r);
    REQUIRE(worker > 0);
    return worker;
}

static void check_advances(void)
{
    await("SELECT found > %s FROM jobs", ask("SELECT found FROM jobs"));
}

TEST(a_killed_worker_is_restarted)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 1");
    pid_t worker = busy_worker(daemon);
    kill(worker, SIGKILL);
    await_log(text("worker %d", worker));
    await("SELECT pid <> %d FROM internal_workers", worker);
    check_advances();
    daemon_stop(daemon);
}

TEST(a_frozen_worker_is_replaced)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 1 --lease 0.5");
    pid_t worker = busy_worker(daemon);
    kill(worker, SIGSTOP);
    wait_until("! test -e /proc/%d", worker);
    check_advances();
    daemon_stop(daemon);
}

TEST(no_worker_outlives_its_daemon)
{
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 1");
    kill(busy_worker(daemon), SIGSTOP);
    kill(daemon, SIGKILL);
    CHECK_INT(process_wait(daemon), 128 + SIGKILL);
    wait_until("! pgrep -g %d -r R,S,D,T", daemon);
    daemon = daemon_start("--workers 1");
    check_advances();
    daemon_stop(daemon);
}

TEST(a_unit_that_keeps_crashing_fails_its_job_alone)
{
    output("stallings submit index --max-index 5 --relators abababab && stallings submit index "
           "--max-index 7");
    output("%s stallingsd --workers 2 --exit-when-idle", with_fault("poison"));
    CHECK_HAS(ask("SELECT error FROM jobs WHERE id = 1 AND state = 'failed'"),
              "Segmentation fault");
    CHECK_TEXT(ask("SELECT state, found FROM jobs WHERE id = 2"), "done|33089");
    output("stallings resume 1 && stallingsd --exit-when-idle");
    await_done(1);
}

TEST(workers_that_cannot_start_end_the_run)
{
    output("cp \"$BUILD\"/stallings{,d} . && printf '#!/bin/sh\\nexit 3\\n' >stallings-worker && "
           "chmod +x stallings-worker");
    outcome o = shell("./stallings run index --max-index 3 --workers 8");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "stallings-worker exited with status 3");
    CHECK_TEXT(o.out, "");
}

static void check_fails_and_resumes(const char *limit, const char *cause)
{
    outcome o = shell("%s stallings run %s", limit, stored_job);
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, cause);
    CHECK_HAS(o.err, "To resume");
    CHECK_TEXT(o.out, "");
    output("stallings verify && stallings run %s", stored_job);
    check_same_as_clean_run(&stored_job, 1);
}

TEST(a_file_size_limit)
{
    check_fails_and_resumes("ulimit -f 12000;", "file size limit");
}

TEST(an_io_error)
{
    check_fails_and_resumes(with_fault("eio"), "Input/output error");
}

TEST(a_full_disk)
{
    if (shell("mkdir small && unshare -rm mount -t tmpfs none small").status != 0) {
        test_skip("no mount namespace can be made here");
        return;
    }
    file_write("fill.sh", text("mount -t tmpfs -o size=20m none small || exit 9\n"
                               "stallings run %s --force --db small/census.db; status=$?\n"
                               "cp small/census.db* .; exit $status\n",
                               stored_job));
    outcome o = shell("unshare -rm bash fill.sh");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "disk is full");
    output("stallings verify && stallings run %s", stored_job);
    check_same_as_clean_run(&stored_job, 1);
}

TEST(nfs_is_refused_but_can_be_read)
{
    outcome o = shell("%s stallings run index --max-index 3", with_fault("nfs"));
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "NFS");
    CHECK_INT(shell("test -e census.db").status, 1);
    output("stallings run index --max-index 3");
    CHECK_HAS(shell("%s stallingsd", with_fault("nfs")).err, "NFS");
    CHECK_HAS(output("%s stallings status 1", with_fault("nfs")), "17 subgroups");
}

TEST(an_open_reader_is_announced_and_stalls_nothing)
{
    output("stallings init");
    process_start("{ echo 'BEGIN;'; echo '.once held'; echo 'SELECT count(*) FROM jobs;'; sleep "
                  "1000; } | sqlite3 census.db");
    wait_until("test -s held");
    outcome o = shell("%s stallings run %s --force", with_fault("cramped"), stored_job);
    CHECK_INT(o.status, 0);
    CHECK_HAS(o.err, "a reader has kept census.db open");
    CHECK_HAS(o.out, "306,432");
}
