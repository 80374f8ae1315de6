/* Other people read the database: they see the truth or are told why not, and leave nothing. */
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>

#define OWNER "setpriv --reuid 61001 --regid 61001 --groups 61000 env PATH=$PWD:$PATH "
#define OTHER "setpriv --reuid 61002 --regid 61002 --groups 61000 env PATH=$PWD:$PATH "
#define EVERY_READER(user)                                                                         \
    user "stallings status && " user "stallings wait 1 && " user "stallings verify && " user       \
         "stallings export 1 && " user "stallings report 1 --output - "

/* The owner's finished job, in the folder `data`. The programs are copied, since the build folder
 * may be closed to other users. */
static bool share_a_database(const char *folder_mode)
{
    if (shell(OWNER "true").status != 0) {
        test_skip("only root can act as several users");
        return false;
    }
    output("chmod 755 . && install \"$BUILD\"/stallings{,d,-worker} . && "
           "install -d -m %s -o 61001 data && ln -s data/census.db . && umask 022 &&" OWNER
           "stallings run index --max-index 7",
           folder_mode);
    return true;
}

TEST(another_user_leaves_nothing_behind)
{
    if (!share_a_database("1777"))
        return;
    for (int may_write = 0; may_write < 2; may_write++) {
        output("chmod %s census.db", may_write ? "666" : "644");
        CHECK_HAS(output(EVERY_READER(OTHER)), "No damage found");
        CHECK_TEXT(output("ls data"), "census.db");
    }
    output(OWNER "stallings run index --max-index 2");
}

TEST(what_another_users_shell_left_is_removed_or_named)
{
    if (!share_a_database("777"))
        return;
    output(OTHER "sqlite3 census.db 'SELECT count(*) FROM jobs'");
    CHECK_TEXT(output("stat -c %%u data/census.db-shm"), "61002");
    output(OWNER "stallings status &&" OWNER "stallings submit index --max-index 2");
    CHECK_TEXT(output("ls data"), "census.db");

    output("chown 0 data && chmod +t data &&" OTHER "sqlite3 census.db 'SELECT 1 FROM jobs'");
    outcome o = shell(OWNER "stallings submit index --max-index 3");
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "its -shm file, which belongs to user 61002");
}

TEST(wait_sees_a_job_end_that_starts_later)
{
    if (!share_a_database("755"))
        return;
    output(OWNER "stallings submit index --max-index 5");
    pid_t waiter = process_start("exec " OTHER "stallings wait 2 >totals 2>&1");
    wait_until("grep -q ' %d ' /proc/locks", waiter);
    output(OWNER "stallingsd --exit-when-idle");
    CHECK_INT(process_wait(waiter), 0);
    CHECK_HAS(file_read("totals"), "549");
}

TEST(a_log_is_read_with_or_without_its_index)
{
    if (!share_a_database("755"))
        return;
    pid_t daemon = daemon_start_with("umask 022;", "--workers 1");
    output("stallings run index --max-index 3 --rank 3");
    kill(-daemon, SIGKILL);
    process_wait(daemon);
    CHECK_HAS(output(OTHER "stallings status 2"), "105 subgroups");
    CHECK_HAS(output("rm data/census.db-shm &&" OTHER "stallings status 2"), "105 subgroups");
    output(OTHER "stallings verify && chmod 600 data/census.db-wal");
    outcome o = shell(OTHER "stallings verify");
    CHECK_INT(o.status, 2);
    CHECK_TEXT(o.out, "");
    CHECK_HAS(o.err, "no permission to read its -wal file");
}

TEST(a_group_that_may_read_the_database_may_read_its_log)
{
    if (!share_a_database("755"))
        return;
    output("chgrp 61000 census.db && chmod 640 census.db");
    process_start("exec " OWNER "stallingsd --workers 1 2>daemon.log");
    await_log("serving");
    CHECK_HAS(output(OTHER "stallings status"), "A daemon (pid");
}

/* An export whose pipe is full is in the middle of its transaction. */
static pid_t start_stalled_export(void)
{
    pid_t pid = process_start("rm -f go begun;" OTHER "stallings export 1 2>said | { read -r; "
                              "touch begun; until test -e go; do sleep 0.01; done; wc -l >rest; }");
    wait_until("test -e begun");
    return pid;
}

TEST(a_read_that_a_checkpoint_overtakes_says_so)
{
    if (!share_a_database("755"))
        return;
    pid_t reader = start_stalled_export();
    output(OWNER "stallings run index --max-index 3 --rank 3 && touch go");
    CHECK_INT(process_wait(reader), 1);
    CHECK_HAS(file_read("said"), "it was written while this command read it");

    /* This one finds the log's index, which the last kept from being removed, and locks it. */
    output("rm begun");
    reader = start_stalled_export();
    output(OWNER "stallings run index --max-index 4 --rank 3 && touch go");
    CHECK_INT(process_wait(reader), 0);
    CHECK_TEXT(file_read("rest"), "33088");
}

TEST(a_read_holds_off_the_checkpoints_of_a_writer_that_it_has_met)
{
    if (!share_a_database("755"))
        return;
    CHECK_TEXT(
        output(OTHER
               "stallings export 1 | { head -c 1 >/dev/null;" OWNER
               "stallings priority 1 0 2>/dev/null; head -c 300000 >/dev/null;" OWNER
               "stallings run index --max-index 4 --rank 3 >/dev/null && cat >/dev/null; } &&" OTHER
               "stallings export 2 | wc -l"),
        "2248");
}

TEST(a_read_outlasts_a_writer_that_does_not_checkpoint)
{
    if (!share_a_database("755"))
        return;
    pid_t reader = start_stalled_export();
    output(OWNER "sqlite3 census.db 'DELETE FROM jobs; DELETE FROM subgroups' && touch go");
    CHECK_INT(process_wait(reader), 0);
    CHECK_TEXT(file_read("rest"), "33088");
}

TEST(verify_finds_no_damage_in_a_file_that_changes_under_it)
{
    if (!share_a_database("755"))
        return;
    process_start("while :; do touch census.db; done");
    outcome o = shell("for i in {1..100}; do " OTHER "stallings verify >out || exit; done");
    CHECK_INT(o.status, 2);
    CHECK_TEXT(file_read("out"), "");
    CHECK_HAS(o.err, "it was written while this command read it");
}

/* The exit statuses of another user's `verify`, run again and again while the owner runs jobs. */
static const char *verify_beside_short_jobs(void)
{
    pid_t checker =
        process_start("rm -f ends; until test -e stop; do " OTHER
                      "stallings verify >/dev/null 2>>said; echo $? >>ends; done; rm stop");
    output("for i in {1..100}; do " OWNER "stallings run random --generators 2 --length 30 "
           "--samples 50 --seed $RANDOM &&" OWNER "stallings status 1 || exit; done; touch stop");
    process_wait(checker);
    return output("sort -u ends | xargs");
}

LONG_TEST(readers_keep_up_with_writers_that_come_and_go)
{
    if (!share_a_database("755"))
        return;
    output(OWNER "stallings submit index --max-index 2 &&" OWNER "stallings pause 2");
    const char *ends = verify_beside_short_jobs();
    CHECK(strcmp(ends, "0") == 0 || strcmp(ends, "0 2") == 0);
    CHECK_TEXT(shell("grep -v 'it was written while' said").out, "");

    /* While it waits, the log's index stays, and so every transaction has its lock. */
    pid_t waiter = process_start("exec " OTHER "stallings wait 2 >totals 2>&1");
    wait_until("grep -q ' %d ' /proc/locks", waiter);
    output(OWNER "stallings priority 2 0");
    CHECK_TEXT(verify_beside_short_jobs(), "0");
    output(OWNER "stallings run index --max-index 2");
    CHECK_INT(process_wait(waiter), 0);
}

/* The manual's two ways, on a copy too slow to fit between two of the daemon's commits. */
LONG_TEST(a_backup_finishes_while_a_job_stores)
{
    daemon_start("--workers 1");
    output("stallings submit index --max-index 11 --force");
    await("SELECT found > 2e6 FROM jobs");
    output("timeout 200 sqlite3 -cmd '.timeout 2000' census.db \"VACUUM INTO 'one.db'\" && timeout "
           "200 "
           "\"${OLD_SQLITE3:-sqlite3}\" -cmd '.timeout 2000' census.db 'BEGIN; SELECT count(*) "
           "FROM jobs' '.backup two.db'");
    CHECK_TEXT(ask("SELECT state FROM jobs"), "running");
    output("stallings cancel 1 && stallings verify --db one.db && stallings verify --db two.db");
}

static const char *mounted_as(const char *type)
{
    return text("FS_TYPE=%s %s", type, with_shim("mounts"));
}

TEST(network_file_systems_are_refused_by_name_but_can_be_read)
{
    static const char *const cases[][2] = {{"6969", "(NFS)"},        {"fe534d42", "(SMB)"},
                                           {"0bd00bd0", "(Lustre)"}, {"47504653", "(GPFS)"},
                                           {"19830326", "(BeeGFS)"}, {"00c36400", "(Ceph)"},
                                           {"5346414f", "(AFS)"},    {"6b414653", "(AFS)"}};
    output("mkdir remote && stallings run index --max-index 3 --db remote/done.db &&"
           "ln -s remote/new.db link.db");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i][1]);
        const char *mount = mounted_as(cases[i][0]);
        CHECK_HAS(shell("%s stallings init --db remote/new.db", mount).err, cases[i][1]);
        CHECK_HAS(shell("%s stallingsd --db link.db", mount).err, cases[i][1]);
        CHECK_INT(shell("%s stallings pause 1 --db remote/done.db", mount).status, 2);
        CHECK_HAS(output("%s stallings merge remote/done.db --db %zu.db", mount, i), "17");
        CHECK_TEXT(output("ls remote"), "done.db");
    }
}

TEST(fuse_is_refused_only_for_a_network_client)
{
    const char *fuse = text("FS_TABLE=table %s", mounted_as("65735546"));
    output(
        "mkdir remote; d=$(stat -c %%d .); printf '%%s\\n' '1 1 999:9 / /x rw - fuse.sshfs x rw' "
        "\"2 1 $((d >> 8 & 4095)):$((d & 255 | d >> 12 & ~255)) / /y rw - fuse.ceph-fuse y rw\" "
        ">table");
    CHECK_HAS(shell("%s stallings init --db remote/new.db", fuse).err, "(Ceph)");
    output("sed -i s/ceph-fuse/bindfs/ table");
    /* It gets as far as the shim's lack of locks. */
    CHECK_HAS(shell("%s stallings init --db remote/new.db", fuse).err, "I/O error");
}

TEST(a_reader_over_a_network_is_told_of_a_writer)
{
    output("mkdir remote && ln -s remote/census.db . && stallings submit " ENDLESS_JOB);
    const char *mount = mounted_as("6969");
    pid_t waiter = process_start("%s exec stallings wait 1 2>said", mount);
    wait_until("ls -l /proc/%d/fd | grep census.db", waiter);
    daemon_start("--workers 0");
    CHECK_INT(process_wait(waiter), 1);
    CHECK_HAS(file_read("said"), "network file system");
    outcome o = shell("%s stallings verify", mount);
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "read it on the machine that writes it");
}
