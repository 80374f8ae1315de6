/* A user's ANALYZE of a tiny database slows none of our queries once it has grown. Work is counted
 * in SQLite's own steps. */
#include "tests/support/service.h"

#include <stdlib.h>

static const char *counting_into(const char *file)
{
    return text("export STATEMENTS=%s %s;", file, with_shim("statements"));
}

/* A row or two in every table, and so many indices' worth of subgroups. */
static void start_tiny(int max_index)
{
    output("stallings run list <(echo a,b) && stallings run index --groups <(echo '<a,b|>') "
           "--max-index %d --invariants homology",
           max_index);
}

enum { LAST_JOB = 7 };

static void grow(void)
{
    output(
        "seq 2 120 | sed 's/.*/<a,b|a^&,b^2>/' >groups; seq 400 | sed 's/.*/a^&,b/' >list;"
        "stallings run index --max-index 5 && stallings run index --max-index 6 &&"
        "stallings run list list && stallings run random --generators 2 --length 6 --samples 300 &&"
        "stallings run index --groups groups --max-index 4 --invariants homology,genus");
}

static void read_everything(const char *file)
{
    output("rm -f %s whole.db; %s stallings status && stallings verify && for j in {3..%d}; do "
           "stallings status $j && stallings status $j --format json && stallings export $j && "
           "PATH=$BUILD stallings report $j --output - || exit; done && stallings merge census.db "
           "--db whole.db",
           file, counting_into(file), LAST_JOB);
}

/* Those on the schema itself see the table of statistics. */
#define ON_CENSUS_TABLES "grep -v 'sqlite_\\|PRAGMA\\|COMMIT\\|BEGIN\\| INTO \\|UPDATE' %s | sort"

TEST(readers_take_the_same_steps_with_and_without_them)
{
    for (int max_index = 1; max_index <= 2; max_index++) {
        test_note("analyzed at index %d", max_index);
        output("rm -f *.db");
        start_tiny(max_index);
        ask("ANALYZE");
        grow();
        ask("DELETE FROM jobs WHERE id = 1");
        read_everything("stale");
        CHECK_HAS(ask("SELECT tbl FROM sqlite_stat1; DROP TABLE sqlite_stat1"), "subgroups");
        read_everything("none");
        CHECK_HAS(file_read("none"), "FROM covers");
        CHECK_TEXT(
            shell("diff <(" ON_CENSUS_TABLES ") <(" ON_CENSUS_TABLES ")", "stale", "none").out, "");
    }
}

/* It reads the schema again, and this time with the statistics. */
TEST(a_running_daemon_stores_as_fast_after_analyze)
{
    double steps[2];
    for (int analyzes = 0; analyzes < 2; analyzes++) {
        output("rm -f *.db steps");
        pid_t daemon = daemon_start_with(counting_into("steps"), "--workers 1");
        start_tiny(1);
        ask(analyzes ? "ANALYZE" : "SELECT 1");
        grow();
        daemon_stop(daemon);
        steps[analyzes] = strtod(output("awk '{ sum += $1 } END { print sum }' steps"), NULL);
    }
    test_note("%.0f steps without, %.0f with", steps[0], steps[1]);
    CHECK(steps[0] > 1e5 && steps[1] < 1.5 * steps[0]);
}
