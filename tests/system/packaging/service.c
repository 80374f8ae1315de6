/* The systemd service, started as its unit says, with the test in the place of systemd. */
#include "tests/support/process.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { GROUP = 61000, SERVICE_USER = 61000, RESEARCHER = 61001, OUTSIDER = 61002 };
enum { PATIENCE_SECONDS = 90 };

/* A unit's setting, with its folders moved into the test's. */
static const char *setting(const char *unit, const char *key)
{
    const char *value = output("sed -n \"s|/var/lib/stallings|$PWD/state|g; s|/usr/bin/||; "
                               "s/^%s=//p\" \"$SOURCE/systemd/%s.service\"",
                               key, unit);
    REQUIRE(*value);
    return value;
}

/* `as` is what stands before each command. */
static pid_t start_service(const char *as, const char *options)
{
    output("mkdir -p -m %s state", setting("stallingsd", "StateDirectoryMode"));
    return process_start(
        "umask %s; OPTIONS='%s'; %s %s && exec %s %s 2>>journal", setting("stallingsd", "UMask"),
        options, as, setting("stallingsd", "ExecStartPre"), as, setting("stallingsd", "ExecStart"));
}

static int open_notify_socket(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = "notify"};
    struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    int listener = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    REQUIRE(listener >= 0);
    REQUIRE(bind(listener, (struct sockaddr *)&address, sizeof address) == 0);
    setsockopt(listener, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return listener;
}

/* Reads notices up to one that starts so. */
static void await_notice(int listener, const char *start)
{
    test_note("waiting for %s", start);
    char notice[512] = "";
    for (int count = 0; strncmp(notice, start, strlen(start)) != 0; count++) {
        ssize_t size = recv(listener, notice, sizeof notice - 1, 0);
        REQUIRE(size > 0 && count < 1000);
        notice[size] = '\0';
    }
}

TEST(tells_systemd_that_it_is_ready_alive_and_stopping)
{
    CHECK_TEXT(setting("stallingsd", "Type"), "notify");
    int listener = open_notify_socket();
    pid_t daemon = start_service("env NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=400000 "
                                 "WATCHDOG_PID=$$",
                                 "--workers 1");
    await_notice(listener, "READY=1");
    CHECK_INT(access("state/census.db-socket", F_OK), 0);
    await_notice(listener, "STATUS=");
    for (int i = 0; i < 3; i++)
        await_notice(listener, "WATCHDOG=1");
    kill(daemon, SIGTERM);
    await_notice(listener, "STOPPING=1");
    close(listener);
    CHECK_INT(process_wait(daemon), 0);
}

TEST(the_worker_template_finds_the_local_daemon)
{
    start_service("", "--workers 0");
    pid_t worker = process_start("export %s; exec %s", setting("stallings-worker@", "Environment"),
                                 setting("stallings-worker@", "ExecStart"));
    wait_until("test -S state/census.db-socket");
    output("stallings submit index --max-index 4 --db state/census.db");
    wait_until("test \"$(sqlite3 state/census.db 'SELECT state, found FROM jobs')\" = 'done|88'");
    kill(worker, SIGTERM);
    CHECK_INT(process_wait(worker), 0);
}

/* With copies of the programs, since the build folder may be closed to other users. */
static const char *as_user(int user, bool is_in_group)
{
    return text("setpriv --reuid %d --regid %d --groups %d env PATH=$PWD:/usr/bin:/bin "
                "STALLINGS_DB=state/census.db",
                user, user, is_in_group ? GROUP : user);
}

static const char *researcher_sql(const char *sql)
{
    return output("%s sqlite3 -cmd '.timeout 20000' state/census.db %s", as_user(RESEARCHER, true),
                  quoted(sql));
}

TEST(a_group_shares_the_database)
{
    const char *researcher = as_user(RESEARCHER, true);
    if (shell("%s true", researcher).status != 0) {
        test_skip("only root can act as several users");
        return;
    }
    output("chmod 755 . && install \"$BUILD\"/stallings{,d,-worker} . && "
           "install -d -m %s -o %d -g %d state",
           setting("stallingsd", "StateDirectoryMode"), SERVICE_USER, GROUP);
    pid_t daemon = start_service(as_user(SERVICE_USER, true), "--workers 1");
    wait_until("test -S state/census.db-socket");
    CHECK_TEXT(output("stat -c '%%a %%g' state/census.db{,-wal,-shm,-lock} | uniq"), "660 61000");
    output("%s stallings run index --max-index 3", researcher);
    researcher_sql("INSERT INTO jobs(kind, max_index) VALUES ('index', 4)");
    output("%s stallings wait 2", researcher);
    CHECK(shell("%s sqlite3 state/census.db .tables", as_user(OUTSIDER, false)).status != 0);

    /* Each goes on from the files that the other left, whatever the researcher's umask. */
    kill(-daemon, SIGKILL);
    process_wait(daemon);
    daemon = process_start("umask 077; exec %s stallingsd --quiet", researcher);
    output("%s stallings wait $(%s stallings submit index --max-index 5)", researcher, researcher);
    wait_until("test $(stat -c %%u state/census.db-socket) = %d", RESEARCHER);
    kill(-daemon, SIGKILL);
    process_wait(daemon);
    researcher_sql("INSERT INTO jobs(kind, max_index) VALUES ('index', 6)");
    daemon = start_service(as_user(SERVICE_USER, true), "--workers 1 --exit-when-idle");
    CHECK_INT(process_wait(daemon), 0);
    CHECK_TEXT(researcher_sql("SELECT found FROM jobs WHERE state = 'done'"), "17\n88\n549\n3996");
}
