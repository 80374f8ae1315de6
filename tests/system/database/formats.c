/* A database of each released format opens, and its half-done jobs finish. Never remake a fixture.
 */
#include "tests/support/service.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void unpack_format_1(void)
{
    output("rm -f census.db* && gzip -dc \"$SOURCE/tests/data/format-1.db.gz\" >census.db");
}

TEST(format_1_is_opened_and_finished)
{
    static const char *const jobs[] = {
        "index --max-index 3",
        "index --max-index 7 --up-to-conjugacy",
        "words --length 4 --generators 2",
        "list list.txt",
        "random --generators 2 --length 4 --samples 600 --seed 3",
        "index --max-index 9 --count-only --shard 0/2",
        "index --max-index 16 --relators aa,bbb --up-to-conjugacy --count-only",
        "words --length 5 --generators 3 --count-only --shard 1/2"};
    unpack_format_1();
    output("seq 600 | awk '{ print "
           "\"a^\" $1 %% 9 \", b^\" $1 %% 5 }' >list.txt");
    CHECK_TEXT(ask("SELECT user_version, count(*) FROM pragma_user_version, jobs WHERE progress > "
                   "0 AND progress < 1"),
               "1|7");
    output("stallings verify && stallings resume 8 && stallingsd --exit-when-idle && stallings "
           "verify");
    output("stallings init --db new.db; schema() { sqlite3 $1 'SELECT sql FROM sqlite_master ORDER "
           "BY name'; }; diff <(schema census.db) <(schema new.db) >&2");
    check_same_as_clean_run(jobs, sizeof jobs / sizeof *jobs);
    /* Shards made now complete those made then. */
    output("stallings run index --max-index 9 --count-only --shard 1/2 --db other.db &&"
           "stallings run words --length 5 --generators 3 --count-only --shard 0/2 --db other.db &&"
           "stallings merge --db whole.db census.db other.db");
    CHECK_TEXT(output("sqlite3 whole.db 'SELECT found FROM jobs WHERE count_only AND relators IS "
                      "NULL ORDER BY kind'"),
               "3135757\n1242452");
}

#define EVERY_READER                                                                               \
    "stallings status && stallings status --format json && stallings wait 1 && stallings verify "  \
    "&& for j in {1..8}; do stallings status $j --format json || exit; done && "                   \
    "stallings export 1 --format csv && stallings export 4 --partial && "                          \
    "stallings report 2 --output - && stallings report 1 --output -"

TEST(readers_leave_format_1_as_it_is)
{
    unpack_format_1();
    const char *before = output("ls; sha256sum census.db");
    CHECK_HAS(output(EVERY_READER), "No damage found");
    CHECK_TEXT(output("ls; sha256sum census.db"), before);

    /* As a daemon that is killed leaves it: the log has what the file has not. */
    output("sqlite3 census.db '.dbconfig no_ckpt_on_close on' \"UPDATE jobs SET name = 'logged'\"");
    before = output("sha256sum census.db census.db-wal");
    CHECK_HAS(output(EVERY_READER), "logged");
    CHECK_TEXT(output("sha256sum census.db census.db-wal"), before);
    CHECK_TEXT(output("stallings init && ls"), "census.db");
    CHECK_TEXT(ask("SELECT DISTINCT name FROM jobs"), "logged");
}

TEST(format_1_is_read_on_a_read_only_disk)
{
    if (shell("mkdir disk && unshare -rm mount --bind -o ro . disk").status != 0) {
        test_skip("no mount namespace to be had");
        return;
    }
    const char *read_there = text("unshare -rm bash -c %s",
                                  quoted("mount --bind -o ro . disk && cd disk && " EVERY_READER));
    unpack_format_1();
    CHECK_HAS(output("%s", read_there), "No damage found");
    output(
        "sqlite3 census.db '.dbconfig no_ckpt_on_close on' \"UPDATE jobs SET name = 'logged'\" &&"
        "rm census.db-shm");
    CHECK_HAS(output("%s", read_there), "logged");
}

TEST(nothing_migrates_under_an_older_daemon)
{
    unpack_format_1();
    output("stallings run index --max-index 2 --db other.db");
    ask("INSERT INTO internal_workers VALUES ('node7', 1, 1, NULL)");
    /* The lock is all that others see of a daemon. */
    int lock = open("census.db-lock", O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    REQUIRE(fcntl(lock, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0);
    static const char *const writers[] = {"stallings init", "stallings submit index --max-index 2",
                                          "stallings run index --max-index 2",
                                          "stallings merge other.db", "stallingsd"};
    for (size_t i = 0; i < sizeof writers / sizeof *writers; i++) {
        test_note("%s", writers[i]);
        outcome o = shell("%s", writers[i]);
        CHECK_INT(o.status, 1);
        CHECK_HAS(o.err, text("an older stallingsd (pid %d)", getpid()));
    }
    CHECK_HAS(output(EVERY_READER), "node7");
    output(
        "stallings pause 2 && stallings priority 3 1 && stallings resume 2 && stallings cancel 4");
    CHECK_TEXT(ask("PRAGMA user_version; SELECT count(*) FROM jobs"), "1\n8");
    close(lock);
    output("stallings init");
    CHECK_TEXT(ask("PRAGMA user_version"), "3");
}

static const char *contents(void)
{
    return output("sqlite3 census.db 'PRAGMA user_version' .dump | sha256sum");
}

TEST(a_migration_is_all_or_nothing)
{
    unpack_format_1();
    ask("DROP TABLE internal_runs");
    const char *before = contents();
    CHECK_HAS(shell("stallings init").err, "internal_runs");
    CHECK_TEXT(contents(), before);

    unpack_format_1();
    before = contents();
    int kilobytes = 40;
    for (; shell("ulimit -c 0 -f %d; stallings init", kilobytes).status != 0; kilobytes += 24) {
        test_note("cut off at %d kB", kilobytes);
        REQUIRE(kilobytes < 1000);
        if (*ask("PRAGMA user_version") == '3')
            break;
        CHECK_TEXT(contents(), before);
    }
    CHECK(kilobytes > 64);
    output("stallings verify");
}

TEST(a_migration_keeps_what_the_user_made_and_the_pages_of_subgroups)
{
    static const char own[] = "SELECT sql FROM sqlite_master WHERE name LIKE 'my%' ORDER BY name;"
                              "SELECT * FROM my_notes; SELECT * FROM my_view;"
                              "SELECT my_column FROM jobs";
    unpack_format_1();
    ask("CREATE TABLE my_notes (id REFERENCES subgroups, note); INSERT INTO my_notes VALUES (1, "
        "'x');"
        "CREATE INDEX my_ranks ON subgroups (rank); CREATE INDEX my_names ON jobs (name);"
        "CREATE VIEW my_view AS SELECT kind FROM jobs; ALTER TABLE jobs ADD my_column DEFAULT 7;"
        "CREATE TRIGGER my_trigger AFTER DELETE ON jobs BEGIN DELETE FROM my_notes; END");
    const char *before = ask("%s", own);
    output("sqlite3 census.db \"SELECT pageno FROM dbstat JOIN sqlite_master USING (name) WHERE "
           "tbl_name = 'subgroups'\" >pages && test -s pages && cp census.db old.db && stallings "
           "init");
    CHECK_TEXT(ask("PRAGMA user_version"), "3");
    CHECK_TEXT(ask("%s", own), before);
    output("cmp -l old.db census.db | awk '{ print int(($1 - 1) / 16384) + 1 }' | uniq >changed;"
           "test -s changed && ! grep -xFf pages changed");
    output("stallings pause 2 && stallings run index --max-index 2 && stallings verify");
}

TEST(a_name_that_the_new_format_needs_is_left_to_the_user)
{
    static const char *const cases[][2] = {{"CREATE TABLE Covers (x)", "covers"},
                                           {"CREATE INDEX job_groups ON jobs (name)", "job_groups"},
                                           {"ALTER TABLE jobs ADD passport", "jobs.passport"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        unpack_format_1();
        ask("%s", cases[i][0]);
        const char *before = contents();
        CHECK_HAS(shell("stallings init").err, text("needs the name %s;", cases[i][1]));
        CHECK_TEXT(contents(), before);
        output("stallings status && stallings export 1");
    }
}

TEST(merge_takes_format_1_and_leaves_it_so)
{
    unpack_format_1();
    ask("DELETE FROM jobs WHERE id > 1");
    const char *before = output("sha256sum census.db*");
    output("stallings merge census.db --db whole.db && stallings verify --db whole.db");
    CHECK_TEXT(output("sha256sum census.db*"), before);
    CHECK_TEXT(output("stallings export 1 --db whole.db | sort"),
               output("stallings export 1 | sort"));
    CHECK_TEXT(output("sqlite3 whole.db 'PRAGMA user_version; SELECT state, found FROM jobs'"),
               "3\ndone|17");
}

/* One statement that a shell cannot parse makes the whole file unreadable to it. */
TEST(the_schema_has_nothing_newer_than_sqlite_3_26)
{
    output("stallings init && sqlite3 census.db .schema | sed 's/--.*//' >schema");
    CHECK_HAS(file_read("schema"), "CREATE TABLE covers");
    CHECK_TEXT(shell("grep -iE -e '->|\\b(STRICT|GENERATED|RETURNING|MATERIALIZED|NULLS|FILTER|"
                     "sqlite_schema|DISTINCT FROM|(RIGHT|FULL) (OUTER "
                     ")?JOIN)\\b|\\b(iif|unixepoch|format|concat) *\\(' schema")
                   .out,
               "");
}

TEST(an_old_shell_reads_and_queues)
{
    if (!getenv("OLD_SQLITE3")) {
        test_skip("$OLD_SQLITE3 names no older sqlite3 shell");
        return;
    }
    unpack_format_1();
    output(
        "stallings run index --groups <(echo '<a,b|aa,bbb>') --max-index 4 --invariants homology;"
        "sqlite3 census.db \"SELECT 'SELECT * FROM ' || name || ';' FROM sqlite_master WHERE "
        "type IN ('table', 'view') AND name NOT IN ('jobs', 'internal_runs', 'internal_units')\" "
        ">all.sql");
    CHECK_TEXT(output("\"$OLD_SQLITE3\" -bail census.db <all.sql | sha256sum"),
               output("sqlite3 census.db <all.sql | sha256sum"));
    output(
        "\"$OLD_SQLITE3\" census.db \"DELETE FROM jobs; INSERT INTO jobs (kind, max_index) VALUES "
        "('index', 3)\" && stallingsd --exit-when-idle");
    CHECK_TEXT(
        output("\"$OLD_SQLITE3\" census.db 'SELECT found FROM jobs; PRAGMA integrity_check'"),
        "17\nok");
}

/* Release 1.0.0 took `< a b c >` and `<a,b; aa, ccc, ddd>` as lists of relators. The totals are the
 * ones that it gives. */
TEST(a_started_job_keeps_the_reading_of_its_relators)
{
    output("gzip -dc \"$SOURCE/tests/data/format-1-readings.db.gz\" >census.db");
    CHECK_TEXT(ask("SELECT count(*) FROM jobs WHERE progress > 0 AND progress < 1"), "2");
    output("stallingsd --exit-when-idle && stallings verify");
    CHECK_TEXT(ask("SELECT sum(count) FROM job_counts GROUP BY job_id"), "3556723\n154158");
    CHECK_HAS(output("stallings wait 1"), "<a,b,c | abc>");
    CHECK_HAS(output("stallings run index --relators '< a b c >' --max-index 2"), "<a,b,c | >");
}

TEST(format_2_is_opened_and_finished)
{
    static const char *const jobs[] = {
        "index --groups groups.tsv --max-index 8 --up-to-conjugacy --invariants homology",
        "index --relators aaBcbbcAc,aacAbCBBaCAAbbcBc --max-index 7 --up-to-conjugacy",
        "index --relators aaaaabbbaabbbaaaaabbbaabbbaaaaaBBBBBBBB --max-index 9",
        "index --relators aa,bbb --max-index 18 --count-only --invariants passport,genus",
        "index --relators aa,bbb --max-index 24 --excluding a,b --up-to-conjugacy",
        "index --max-index 10 --containing aab,bab --count-only",
        "index --passport 5.3.1_4.4.1_9 --up-to-conjugacy --invariants monodromy_order,cover_type",
        "index --relators aa,bbb --max-index 1400 --normal --count-only --invariants genus",
        "index --relators aa,bbb --max-index 400 --normal --shard 1/2",
        "random --vertices 9 --samples 300 --seed 5",
        "list cycles.txt --permutations --base 2"};
    output(
        "gzip -dc \"$SOURCE/tests/data/format-2.db.gz\" >census.db; gzip -dc "
        "\"$SOURCE/tests/data/manifolds.tsv.gz\" | awk 'NR %% 100 == 1' >groups.tsv; seq 3 302 | "
        "awk '{ print \"(1,2),(2,3,\" 4 + $1 %% 7 \")(1,\" 11 + $1 %% 5 \")\" }' >cycles.txt");
    CHECK_TEXT(
        ask("SELECT user_version, count(*), count(DISTINCT method) FROM pragma_user_version, "
            "jobs JOIN internal_runs ON job_id = id WHERE state = 'paused' AND found > 0"),
        "2|11|4");
    output("stallings verify && for id in {1..11}; do stallings resume $id || exit; done && "
           "stallingsd --exit-when-idle && stallings verify");
    CHECK_TEXT(ask("SELECT DISTINCT version FROM jobs"),
               text("1.1.0%s", strcmp(STALLINGS_VERSION, "1.1.0") ? ", " STALLINGS_VERSION : ""));
    /* Shard 9 began again by a newer method, which deals otherwise. Its first rows stay stored. */
    ask("DELETE FROM subgroups WHERE id NOT IN (SELECT subgroup_id FROM job_subgroups);"
        "UPDATE jobs SET added = added - changes() WHERE id = 9");
    check_same_as_clean_run(jobs, sizeof jobs / sizeof *jobs);
}

static void unpack_format_2(void)
{
    output("rm -f census.db*; gzip -dc \"$SOURCE/tests/data/format-2-methods.db.gz\" >census.db");
}

TEST(each_method_of_format_2_finishes_and_its_shards_merge)
{
    static const char *const jobs[] = {
        "index --max-index 9 --up-to-conjugacy --count-only --shard 0/2",
        "index --relators aaBcbbcAc,aacAbCBBaCAAbbcBc --max-index 8 --up-to-conjugacy --invariants "
        "monodromy_order",
        "index --relators aa,bbb --max-index 1400 --normal --count-only",
        "index --relators aa,bbb --max-index 21 --count-only --invariants monodromy_order,genus",
        "index --groups groups.tsv --max-index 8 --up-to-conjugacy --invariants homology --shard "
        "0/2",
        "index --groups groups.tsv --max-index 8 --up-to-conjugacy --invariants homology --shard "
        "1/2"};
    unpack_format_2();
    output("gzip -dc \"$SOURCE/tests/data/manifolds.tsv.gz\" | awk 'NR %% 100 == 1' >groups.tsv");
    CHECK_TEXT(
        ask("SELECT count(*), count(DISTINCT method) FROM jobs JOIN internal_runs ON job_id = id"
            " WHERE state = 'paused' AND effort > 0"),
        "5|4");
    output(
        "stallings verify && stallings status && stallings report 6 --output - && stallings init");
    CHECK_TEXT(
        ask("SELECT count(*) > 0, max(abs(monodromy_log10 - log10(monodromy_order))) < 1e-12 FROM"
            " (SELECT monodromy_order, monodromy_log10 FROM cover_counts UNION ALL SELECT"
            " monodromy_order, monodromy_log10 FROM covers) WHERE monodromy_order NOTNULL"),
        "1|1");
    CHECK_TEXT(
        ask("SELECT count(*), count(DISTINCT line), count(DISTINCT state) FROM group_states"),
        "30|30|2");
    const char *done =
        ask("SELECT line, (SELECT sum(count) FROM cover_counts AS c WHERE (c.job_id, c.line) ="
            " (5, g.line)) FROM group_states AS g WHERE job_id = 5 AND state = 'done'");
    output("for id in {1..5}; do stallings resume $id || exit; done && stallingsd --exit-when-idle "
           "&& stallings verify");
    CHECK(*done);
    CHECK_HAS(ask("SELECT line, sum(count) FROM cover_counts WHERE job_id = 5 GROUP BY line"),
              done);
    check_same_as_clean_run(jobs, sizeof jobs / sizeof *jobs);
    output("stallings run index --max-index 9 --up-to-conjugacy --count-only --shard 1/2 && "
           "stallings merge census.db --db whole.db");
    CHECK_TEXT(
        output(
            "sqlite3 whole.db \"SELECT max(found), min(state), (SELECT count(*) FROM group_states"
            " WHERE state = 'done') FROM jobs WHERE max_index = 9\""),
        "353884|done|30");
}

TEST(a_table_or_column_whose_name_format_3_needs_is_renamed)
{
    unpack_format_2();
    ask("CREATE TABLE Quotients (x); INSERT INTO quotients VALUES (7); CREATE TABLE quotients_old "
        "(y);"
        "CREATE VIEW mine AS SELECT x FROM quotients; ALTER TABLE jobs ADD version DEFAULT 'mine';"
        "CREATE VIEW my_totals AS SELECT sum(count) FROM cover_counts");
    const char *totals = ask("SELECT * FROM my_totals");
    outcome o = shell("stallings init");
    CHECK_INT(o.status, 0);
    CHECK_HAS(o.err, "your table quotients to quotients_old2");
    CHECK_HAS(o.err, "your column jobs.version to jobs.version_old");
    CHECK_TEXT(
        ask("SELECT * FROM mine; SELECT DISTINCT version_old FROM jobs; SELECT * FROM my_totals"),
        text("7\nmine\n%s", totals));

    unpack_format_2();
    ask("CREATE VIEW group_states AS SELECT 1");
    const char *before = contents();
    CHECK_HAS(shell("stallings init").err, "needs the name group_states;");
    CHECK_TEXT(contents(), before);
}
