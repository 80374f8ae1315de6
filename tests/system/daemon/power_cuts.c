/* Seeded power cuts in the life of a database. After each, every acknowledged job is there,
 * `verify` passes, and finishing gives the rows of a clean run. $CUTS sets their number in the long
 * tier. */
#include "tests/support/disk.h"
#include "tests/support/service.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define SERVE "stallingsd --workers 2 --lease 0.2"

enum { JOBS = 6, CUTS_OF_A_HISTORY = 25 };

static const char *const jobs[JOBS] = {
    "index --max-index 7",
    "list list.txt",
    "index --groups groups.tsv --max-index 4 --up-to-conjugacy --invariants homology",
    "index --max-index 10 --up-to-conjugacy --count-only",
    "random --vertices 10 --samples 3000",
    "words --length 3"};

static void submit(const char *shim, int job)
{
    output("%s stallings submit %s", shim, jobs[job]);
    disk_acknowledge();
}

/* Making the database, submitting with and without a daemon, a crash, a stop, and a clean end. */
static disk_history live_a_life(rng *r)
{
    const char *shim = with_shim("power_cut");
    output("rm -f census.db* " DISK_RECORD);
    submit(shim, 0);
    submit(shim, 1);
    int status =
        shell("CRASH_AFTER=%u %s " SERVE " --exit-when-idle", 1 + rng_below(r, 1500), shim).status;
    CHECK(status == 0 || status == 128 + SIGKILL);
    submit(shim, 2);
    pid_t daemon = daemon_start_with(shim, "--workers 2 --lease 0.2");
    submit(shim, 3);
    submit(shim, 4);
    await_log("job 5 starts");
    daemon_stop(daemon);
    submit(shim, 5);
    output("%s " SERVE " --exit-when-idle", shim);
    return disk_read_history();
}

/* Most steps are writes in the midst of many. So a third of the cuts fall beside a step that is
 * not, and a third just after an acknowledgement. */
static size_t choose_moment(const disk_history *h, rng *r)
{
    enum { ANYWHERE, BESIDE_OTHER_STEP, AFTER_ACKNOWLEDGEMENT, PLACES };
    uint32_t place = rng_below(r, PLACES);
    for (;;) {
        size_t step = rng_below(r, (uint32_t)h->count);
        int action = h->steps[step].event.action;
        if (place == AFTER_ACKNOWLEDGEMENT && action == DISK_ACKNOWLEDGE)
            return step + 1;
        if (place == ANYWHERE || (place == BESIDE_OTHER_STEP && action != DISK_WRITE))
            return step + rng_below(r, 2);
    }
}

static void check_recovery(int acknowledged, const char *clean)
{
    if (!acknowledged)
        output("stallings init");
    output("stallings verify");
    int present = (int)strtol(ask("SELECT count(*) FROM jobs"), NULL, 10);
    CHECK(present >= acknowledged);
    for (int job = present; job < JOBS; job++)
        output("stallings submit %s", jobs[job]);
    output("stallingsd --exit-when-idle");
    CHECK_TEXT(results_digest("census.db"), clean);
}

static void cut_power(int cuts)
{
    rng r = test_rng();
    write_inputs(2000, 60);
    const char *clean = clean_digest(jobs, JOBS);
    for (int cut = 0; cut < cuts;) {
        disk_history h = live_a_life(&r);
        do {
            size_t moment = choose_moment(&h, &r);
            test_note("cut %d, after step %zu of %zu", cut, moment, h.count);
            check_recovery(disk_cut_power(&h, moment, &r), clean);
        } while (++cut < cuts && cut % CUTS_OF_A_HISTORY);
        disk_clear_history(&h);
    }
    printf(" (%d cuts) ", cuts);
}

/* A submission is short enough to cut at every step but those before a write. */
LONG_TEST(while_the_database_is_made)
{
    rng r = test_rng();
    output("%s stallings submit index --max-index 3", with_shim("power_cut"));
    disk_acknowledge();
    disk_history h = disk_read_history();
    for (size_t moment = 1; moment <= h.count; moment++) {
        bool is_amid_writes = moment < h.count && h.steps[moment].event.action == DISK_WRITE;
        for (int i = 0; i < 12 && !is_amid_writes; i++) {
            test_note("after step %zu of %zu", moment, h.count);
            int acknowledged = disk_cut_power(&h, moment, &r);
            output("stallings init && stallings verify");
            CHECK(strtol(ask("SELECT count(*) FROM jobs"), NULL, 10) >= acknowledged);
        }
    }
    disk_clear_history(&h);
}

TEST(a_job_that_was_not_synced_can_be_lost)
{
    rng r = test_rng();
    const char *shim = with_shim("power_cut");
    output("%s stallings submit index --max-index 3", shim);
    output("%s sqlite3 census.db \"PRAGMA synchronous = OFF; INSERT INTO jobs (kind, max_index) "
           "VALUES ('index', 4)\"",
           shim);
    disk_history h = disk_read_history();
    int losses = 0;
    for (int i = 0; i < 12; i++) {
        disk_cut_power(&h, h.count, &r);
        losses += strcmp(shell("sqlite3 census.db 'SELECT count(*) FROM jobs'").out, "2") != 0;
    }
    CHECK(losses > 0 && losses < 12);
    disk_clear_history(&h);
}

LONG_TEST(at_any_moment)
{
    cut_power(test_count_from("CUTS", 25));
}
