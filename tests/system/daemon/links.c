/* Workers behind a forwarder that is early, slow or unreliable. */
#include "schema/program/clock.h"
#include "tests/support/forwarder.h"
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>

static pid_t start_worker(const forwarder *f)
{
    make_keys();
    return process_start(
        "exec stallings-worker --connect tcp://127.0.0.1:%d" NODE_KEYS " 2>worker.log", f->port);
}

static pid_t start_daemon(forwarder *f, const char *lease)
{
    pid_t daemon =
        daemon_start(text("--workers 0 --lease %s --listen tcp://127.0.0.1:*" DAEMON_KEYS, lease));
    f->target_port = daemon_port();
    return daemon;
}

/* A line of about so many bytes, whose subgroup is small. */
static void submit_long_line(int bytes)
{
    output("awk 'BEGIN { for (i = 0; i < %d; i += 2) printf \"aA\"; print \"ab\" }' >list.txt && "
           "stallings submit list list.txt",
           bytes);
}

static void check_done_at_first_attempt(pid_t daemon)
{
    await_done(1);
    CHECK_TEXT(shell("grep -h warning daemon.log worker.log").out, "");
    daemon_stop(daemon);
}

TEST(a_worker_waits_behind_a_forwarder)
{
    forwarder *f = forwarder_start();
    start_worker(f);
    for (double end = clock_now() + 60; f->connections < 7 && !*file_read("worker.log");
         clock_sleep(0.05))
        REQUIRE(clock_now() < end);
    pid_t daemon = start_daemon(f, "30");
    CHECK(!strstr(file_read("worker.log"), "refused"));
    output("stallings submit index --max-index 4");
    await_done(1);
    daemon_stop(daemon);
}

LONG_TEST(a_slow_unit_arrives)
{
    forwarder *f = forwarder_start();
    f->bytes_per_second = 200000;
    submit_long_line(2600000);
    start_worker(f);
    check_done_at_first_attempt(start_daemon(f, "1"));
}

static void check_slow_result(int vertices)
{
    forwarder *f = forwarder_start();
    f->bytes_per_second = 200000;
    output("echo a^%d >list.txt && stallings submit list list.txt", vertices);
    start_worker(f);
    check_done_at_first_attempt(start_daemon(f, "1"));
    CHECK_TEXT(ask("SELECT vertices FROM subgroups"), text("%d", vertices));
}

TEST(a_result_may_take_longer_than_its_lease)
{
    check_slow_result(40000);
}

LONG_TEST(a_result_may_take_longer_than_any_silence)
{
    check_slow_result(200000);
}

static void check_lost_unit(forwarder_fault fault)
{
    forwarder *f = forwarder_start();
    f->fault = (int)fault;
    submit_long_line(3000);
    start_worker(f);
    pid_t daemon = start_daemon(f, "100000");
    await_done(1);
    CHECK_INT(f->fault, FORWARD_ALL);
    CHECK_HAS(file_read("daemon.log"), "will run again");
    daemon_stop(daemon);
}

TEST(a_unit_lost_with_its_connection_runs_again_soon)
{
    check_lost_unit(FORWARD_HANG_UP);
}

LONG_TEST(a_unit_lost_in_silence_runs_again_soon)
{
    check_lost_unit(FORWARD_SWALLOW);
}

LONG_TEST(a_unit_lost_with_its_worker_goes_to_another)
{
    forwarder *f = forwarder_start();
    f->fault = FORWARD_SWALLOW;
    submit_long_line(3000);
    pid_t worker = start_worker(f);
    pid_t daemon = start_daemon(f, "100000");
    await("SELECT count(job_id) FROM internal_workers");
    kill(worker, SIGKILL);
    process_start("exec stallings-worker --connect ipc://census.db-socket");
    await_done(1);
    CHECK_HAS(file_read("daemon.log"), "fell silent before its unit came");
    daemon_stop(daemon);
}
