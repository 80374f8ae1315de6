/* Seeded kills at random moments. Whatever they hit, the results must be those of a clean run. */
#include "schema/program/clock.h"
#include "tests/support/service.h"

#include <signal.h>
#include <stdio.h>

#define FLAGS "--workers 3 --lease 0.2"

/* Does one harm, and returns the daemon that serves afterwards. */
static pid_t harm(pid_t daemon, rng *r)
{
    static const int for_workers[] = {SIGKILL, SIGKILL, SIGKILL, SIGSTOP, SIGTERM};
    uint32_t choice = rng_below(r, 9);
    pid_t worker = choice < 5 ? daemon_worker(daemon, r) : 0;
    if (worker) {
        kill(worker, for_workers[choice]);
        return daemon;
    }
    kill(daemon, choice == 8 ? SIGTERM : SIGKILL);
    CHECK_INT(process_wait(daemon), choice == 8 ? 0 : 128 + SIGKILL);
    return daemon_start(FLAGS);
}

/* Only harm done while there is work left counts, so the jobs are run as often as it takes. */
static void soak(const char *const *jobs, int count, int kills, uint32_t most_milliseconds)
{
    rng r = test_rng();
    output("seq 30000 | awk '{ print \"a^\" $1 %% 23 \"b, b^\" $1 %% 19 \"ab\" }' >list.txt");
    int rounds = 0;
    for (int done = 0; done < kills; rounds++) {
        output("rm -f census.db*");
        for (int i = 0; i < count; i++)
            output("stallings submit %s", jobs[i]);
        pid_t daemon = daemon_start(FLAGS);
        for (; done < kills; done++) {
            clock_sleep(1e-3 * rng_below(&r, most_milliseconds));
            if (*ask("SELECT count(*) FROM jobs WHERE state IN ('queued', 'running')") == '0')
                break;
            /* Besides, and not counted. Either command may find the job done. */
            if (rng_below(&r, 3) == 0)
                shell("stallings pause %1$u; sleep 0.06; stallings resume %1$u",
                      1 + rng_below(&r, (uint32_t)count));
            daemon = harm(daemon, &r);
        }
        daemon_stop(daemon);
        output("stallingsd --exit-when-idle");
        test_note("round %d, after %d kills", rounds, done);
        check_same_as_clean_run(jobs, count);
        REQUIRE(rounds < kills);
    }
    printf(" (%d kills in %d rounds) ", kills, rounds);
}

TEST(short)
{
    static const char *const jobs[] = {
        "index --max-index 8 --up-to-conjugacy",
        "words --length 4 --generators 3",
        "list list.txt",
        "index --max-index 10 --up-to-conjugacy --count-only",
        "index --max-index 20 --relators aa,bbb --up-to-conjugacy",
        "random --generators 3 --length 8 --samples 100000 --count-only"};
    soak(jobs, sizeof jobs / sizeof *jobs, 20, 150);
}

LONG_TEST(long)
{
    static const char *const jobs[] = {
        "index --max-index 9 --up-to-conjugacy",
        "words --length 4",
        "list list.txt",
        "index --max-index 11 --up-to-conjugacy --count-only",
        "index --max-index 14 --relators bbb,abABaaBAbabABaaBAbabABAb --up-to-conjugacy",
        "random --generators 3 --length 6 --samples 200000",
        "words --length 6 --generators 3 --up-to-conjugacy --count-only",
        "index --max-index 11 --count-only --shard 1/3"};
    soak(jobs, sizeof jobs / sizeof *jobs, 300, 500);
    output("stallings verify");
}
