/* Workers that cannot do what others can. */
#include "tests/support/impostor.h"
#include "tests/support/service.h"

#define WORKER "stallings-worker --connect ipc://census.db-socket"

static const char *const large_job = "random --generators 2 --length 100000 --samples 6";

/* A healthy worker that has done job 1, and has yet to ask for more. */
static impostor join_without_asking(void)
{
    impostor w = impostor_connect();
    output("stallings submit index --max-index 1");
    wire_message result = impostor_compute(&w);
    impostor_send(&w, &result);
    await_done(1);
    return w;
}

static void finish_one_unit(impostor *w, int job)
{
    wire_message result = impostor_compute(w);
    impostor_send(w, &result);
    await_done(job);
}

TEST(a_worker_short_of_memory_is_set_aside)
{
    pid_t daemon = daemon_start("--workers 1");
    pid_t sick = process_start("%s exec " WORKER, with_fault("starved"));
    await("SELECT count(*) = 2 FROM internal_workers");
    output("stallings submit %s", large_job);
    await_done(1);
    wait_until("stallings status | grep 'worker %d on .* is set aside: .*out of memory'", sick);
    CHECK_TEXT(output("stallings status --format json | jq '.workers[] | select(.set_aside).pid'"),
               text("%d", sick));
    daemon_stop(daemon);
    check_same_as_clean_run(&large_job, 1);
}

TEST(a_unit_waits_for_the_last_worker_that_may_do_it)
{
    pid_t daemon = daemon_start("--workers 0");
    impostor healthy = join_without_asking();
    const char *fault = with_fault("starved");
    for (int i = 0; i < 3; i++)
        process_start("%s exec " WORKER, fault);
    await("SELECT count(*) = 4 FROM internal_workers");
    output("echo a^200000 >list.txt && stallings submit list list.txt");
    await("SELECT count(trouble) = 3 FROM internal_workers");
    finish_one_unit(&healthy, 2);
    impostor_close(&healthy);
    daemon_stop(daemon);
}

LONG_TEST(a_unit_waits_while_a_worker_crashes_again_and_again)
{
    pid_t daemon = daemon_start("--workers 0");
    impostor healthy = join_without_asking();
    process_start("while true; do %s " WORKER "; done 2>/dev/null", with_fault("poison"));
    output("echo abababab >list.txt && stallings submit list list.txt");
    wait_until("test $(grep -c 'will run again' daemon.log) -ge 6");
    finish_one_unit(&healthy, 2);
    impostor_close(&healthy);
    daemon_stop(daemon);
}

TEST(a_unit_that_no_worker_can_do_fails_its_job_alone)
{
    output("stallings submit %s", large_job);
    pid_t daemon = daemon_start_with(with_fault("starved"), "--workers 3");
    await("SELECT state = 'failed' FROM jobs");
    CHECK_HAS(ask("SELECT error FROM jobs"), "out of memory");
    await("SELECT count(*) = 3 AND count(trouble) = 0 FROM internal_workers");
    CHECK_HAS(output("stallings run index --max-index 4"), "88");
    daemon_stop(daemon);
}

LONG_TEST(a_unit_does_not_crash_every_worker)
{
    pid_t daemon = daemon_start_with(with_fault("poison"), "--workers 40");
    await("SELECT count(*) = 40 FROM internal_workers");
    CHECK_HAS(shell("stallings run index --max-index 5 --relators abababab").err, "keeps crashing");
    CHECK_TEXT(output("grep -c 'Segmentation fault); its unit' daemon.log"), "32");
    daemon_stop(daemon);
}
