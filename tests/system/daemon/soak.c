/* Seeded kills at random moments. Whatever they hit, the results must be those of a clean run.
 * $KILLS sets their number in the long tier. */
#include "schema/program/clock.h"
#include "tests/support/service.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { JOBS_A_ROUND = 2, KILLS_A_ROUND = 100 };

/* Each takes a few tenths of a second. Neighbours run together. */
static const char *const jobs[] = {
    "index --max-index 8 --up-to-conjugacy",
    "words --length 4 --generators 4",
    "list list.txt",
    "index --groups groups.tsv --max-index 7 --up-to-conjugacy --invariants homology,cover_type",
    "index --max-index 10 --up-to-conjugacy --count-only",
    "random --generators 3 --length 6 --samples 60000",
    "index --max-index 1500 --normal --relators aa,bbb",
    "index --max-index 9 --containing aab --excluding b --up-to-conjugacy",
    "random --vertices 12 --samples 30000",
    "index --max-index 20 --relators aa,bbb --up-to-conjugacy --invariants passport,genus",
    "words --length 5 --generators 3 --up-to-conjugacy --count-only",
    "index --groups groups.tsv --max-index 7 --invariants homology --count-only",
    "index --passport '[[5,4,2],[6,3,2],null]' --up-to-conjugacy",
    "index --max-index 11 --count-only --shard 1/7",
    "random --vertices 40 --finite-index --samples 400000 --count-only",
    "index --max-index 13 --relators bbb,abABaaBAbabABaaBAbabABAb --up-to-conjugacy",
    "index --max-index 250 --normal --count-only",
    "list cycles.txt --permutations",
    "quotients --groups groups.tsv --simple --max-order 1092 --invariants betti_number",
    "index --max-index 10 --up-to-conjugacy --packed",
    "quotients --relators aa,bbb --max-order 2000 --up-to mirror --invariants genus",
    "index --max-index 9 --up-to sl2z --where 'genus > 1'",
    "quotients --rank 2 --onto 'PSL(2,23); A7' --shard 1/2",
    "index --groups groups.tsv --max-index 7 --where 'betti > 0' --packed",
    "index --cycles abAB=3 --max-index 40 --up-to-conjugacy",
    "quotients --groups maps.csv --per-group max_order --torsion-free --count-only"};
enum { JOBS = sizeof jobs / sizeof *jobs };

typedef struct {
    rng r;
    pid_t daemon, guest; /* the guest is a worker that outlasts daemons */
    bool has_ended[JOBS_A_ROUND];
} trial;

static pid_t start_daemon(void)
{
    return process_start("exec stallingsd --workers 2 --lease 0.1 2>daemon.log");
}

static pid_t start_guest(void)
{
    return process_start("exec stallings-worker --connect ipc://census.db-socket 2>/dev/null");
}

/* A program may be stopped before it has got as far as taking signals. */
static void end_program(pid_t pid, int signal_number)
{
    kill(pid, signal_number);
    int status = process_wait(pid);
    CHECK_INT(status == 0 && signal_number == SIGTERM ? 128 + SIGTERM : status,
              128 + signal_number);
}

static void harm(trial *t)
{
    static const int for_workers[] = {SIGKILL, SIGKILL, SIGKILL, SIGSTOP, SIGTERM};
    uint32_t choice = rng_below(&t->r, 10);
    pid_t worker = choice < 5 ? daemon_worker(t->daemon, &t->r) : 0;
    if (worker) {
        kill(worker, for_workers[choice]);
    } else if (choice == 5) {
        end_program(t->guest, SIGKILL);
        t->guest = start_guest();
    } else {
        end_program(t->daemon, choice == 9 ? SIGTERM : SIGKILL);
        t->daemon = start_daemon();
    }
}

/* From the log: a reader of the database would recover it in the daemon's place. */
static bool has_work_left(trial *t)
{
    const char *log = file_read("daemon.log");
    bool has_work = false;
    for (int i = 0; i < JOBS_A_ROUND; i++) {
        t->has_ended[i] |=
            strstr(log, text("job %d is done", i + 1)) || strstr(log, text("job %d failed", i + 1));
        has_work |= !t->has_ended[i];
    }
    return has_work;
}

/* Returns the number of kills, which are all made while there is work left. */
static int run_round(rng *r, const char *database, int most_kills)
{
    output("rm -f census.db* daemon.log && cp %s census.db", database);
    trial t = {*r, start_daemon(), start_guest()};
    int kills = 0;
    for (; kills < most_kills && kills < KILLS_A_ROUND; kills++) {
        /* Besides, and not counted. Either command may find the job done. */
        uint32_t paused = rng_below(&t.r, 16 * JOBS_A_ROUND) + 1;
        if (paused <= JOBS_A_ROUND)
            shell("stallings pause %u", paused);
        /* From 1 to 128 ms, as often in one doubling as in another. */
        clock_sleep(1e-3 * exp2(rng_below(&t.r, 700) / 100.0));
        if (paused <= JOBS_A_ROUND)
            shell("stallings resume %u", paused);
        if (!has_work_left(&t))
            break;
        harm(&t);
    }
    end_program(t.daemon, SIGTERM);
    end_program(t.guest, SIGKILL);
    output("stallingsd --exit-when-idle");
    *r = t.r;
    return kills;
}

/* Most rounds begin from started.db, since sizing a job can take longer than a daemon lives here.
 */
static void make_databases(const char *const *pair)
{
    output("rm -f census.db*");
    for (int i = 0; i < JOBS_A_ROUND; i++)
        output("stallings submit %s", pair[i]);
    output("cp census.db queued.db");
    pid_t daemon = daemon_start("--workers 0");
    await("SELECT min(state = 'running') FROM jobs");
    daemon_stop(daemon);
    output("cp census.db started.db");
}

/* Runs a job and the next as often as it takes. Returns how often. */
static int soak_pair(rng *r, int first, int kills)
{
    const char *pair[JOBS_A_ROUND] = {jobs[first], jobs[(first + 1) % JOBS]};
    const char *clean = clean_digest(pair, JOBS_A_ROUND);
    make_databases(pair);
    int rounds = 0;
    for (int done = 0; done < kills; rounds++) {
        test_note("%s and %s, from kill %d", pair[0], pair[1], done);
        REQUIRE(rounds <= kills);
        done += run_round(r, rng_below(r, 4) ? "started.db" : "queued.db", kills - done);
        CHECK_TEXT(results_digest("census.db"), clean);
    }
    output("stallings verify");
    return rounds;
}

TEST(short)
{
    rng r = test_rng();
    write_inputs(60000, 1000);
    soak_pair(&r, 0, 10);
    soak_pair(&r, 2, 10);
}

LONG_TEST(every_kind_of_job)
{
    rng r = test_rng();
    int kills = test_count_from("KILLS", 170);
    int rounds = 0;
    write_inputs(60000, 1000);
    for (int job = 0; job < JOBS; job++)
        if ((kills + job) / JOBS > 0)
            rounds += soak_pair(&r, job, (kills + job) / JOBS);
    printf(" (%d kills in %d rounds) ", kills, rounds);
}
