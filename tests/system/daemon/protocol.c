/* The daemon against a worker that is late, broken or wrong. */
#include "core/census/row.h"
#include "tests/support/impostor.h"
#include "tests/support/service.h"

#include <signal.h>
#include <stdlib.h>

static const char *const job = "index --max-index 7";

static void finish_with_a_real_worker(pid_t daemon)
{
    pid_t worker = process_start("exec stallings-worker --connect ipc://census.db-socket");
    await("SELECT state IN ('done', 'failed') FROM jobs");
    kill(worker, SIGTERM);
    process_wait(worker);
    daemon_stop(daemon);
}

TEST(a_late_or_repeated_answer_counts_once)
{
    output("stallings submit %s", job);
    pid_t daemon = daemon_start("--workers 0 --lease 0.3");
    impostor late = impostor_connect();
    impostor prompt = impostor_connect();
    wire_message stale = impostor_compute(&late);
    await_log("let its lease run out");
    wire_message result = impostor_compute(&prompt);
    impostor_send(&late, &stale);
    impostor_send(&prompt, &result);
    impostor_send(&prompt, &result);
    stale.lease = result.lease;
    impostor_send(&late, &stale);
    wait_until("test $(grep -c 'dropped a late answer' daemon.log) -ge 3");
    finish_with_a_real_worker(daemon);
    impostor_close(&late);
    impostor_close(&prompt);
    check_same_as_clean_run(&job, 1);
}

TEST(a_worker_that_vanishes_is_missed_before_its_lease_ends)
{
    output("stallings submit %s", job);
    pid_t daemon = daemon_start("--workers 0 --lease 100000");
    impostor w = impostor_connect();
    impostor_compute(&w);
    impostor_close(&w);
    finish_with_a_real_worker(daemon);
    CHECK_HAS(file_read("daemon.log"), "has disconnected");
    check_same_as_clean_run(&job, 1);
}

TEST(broken_messages_are_logged_and_dropped)
{
    output("stallings submit %s", job);
    pid_t daemon = daemon_start("--workers 0");
    impostor w = impostor_connect();
    buffer ready = {0};
    wire_encode(&ready, &(wire_message){.type = WIRE_READY});
    impostor_send_bytes(&w, "", 0, false);
    await_log("not a stallings message");
    impostor_send_bytes(&w, ready.data, ready.size - 1, false);
    await_log("truncated");
    impostor_send_bytes(&w, "", 0, true);
    impostor_send_bytes(&w, ready.data, ready.size, false);
    await_log("several frames");
    impostor_send(&w, &(wire_message){.type = WIRE_WAIT});
    await_log("only a daemon sends");
    ready.data[4] = 9;
    impostor_send_bytes(&w, ready.data, ready.size, false);
    span why = impostor_await(&w, WIRE_REFUSED)->text;
    CHECK_HAS(text("%.*s", (int)why.size, why.data), "protocol version 9");
    char *huge = calloc(1, WIRE_MAX_BYTES + 1);
    impostor_send_bytes(&w, huge, WIRE_MAX_BYTES + 1, false);
    free(huge);
    await_log("oversized");
    finish_with_a_real_worker(daemon);
    impostor_close(&w);
    buffer_clear(&ready);
    check_same_as_clean_run(&job, 1);
}

TEST(misshapen_rows_are_never_stored)
{
    output("stallings submit %s", job);
    pid_t daemon = daemon_start("--workers 0");
    impostor w = impostor_connect();
    wire_message result = impostor_compute(&w);
    *(char *)row_get(&(reader){result.rows}).graph.data = '{';
    impostor_send(&w, &result);
    impostor_await(&w, WIRE_REFUSED);
    await_log("a row is malformed");
    CHECK_TEXT(ask("SELECT count(*) FROM subgroups"), "0");
    finish_with_a_real_worker(daemon);
    impostor_close(&w);
    check_same_as_clean_run(&job, 1);
}

TEST(a_miscount_fails_the_certificate)
{
    output("stallings submit %s --count-only --up-to-conjugacy", job);
    pid_t daemon = daemon_start("--workers 0");
    impostor w = impostor_connect();
    wire_message result = impostor_compute(&w);
    tally_add(&w.yield.totals, 6, 5, 1, 5);
    buffer_reset(&w.totals);
    tally_put(&w.totals, &w.yield.totals);
    result.totals = span_of(&w.totals);
    impostor_send(&w, &result);
    await("SELECT found > 0 FROM jobs");
    finish_with_a_real_worker(daemon);
    impostor_close(&w);
    CHECK_TEXT(ask("SELECT state, certificate, error FROM jobs"),
               "failed||the totals disagree with Hall's formula: 466 subgroups of index 5, where "
               "it gives 461");
    outcome o = shell("stallings wait 1");
    CHECK_INT(o.status, 1);
    CHECK_TEXT(o.out, "");
}
