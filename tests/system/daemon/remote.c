/* Workers over TCP: keys, restarts and broken links. */
#include "tests/support/service.h"

#include <signal.h>
#include <string.h>

static const char *listening_endpoint(void)
{
    return output("sed -n 's/.*listening on //p' daemon.log");
}

static const char *tcp_sockets(pid_t daemon)
{
    return shell("ss -Hltnp | grep -c 'pid=%d,'", daemon).out;
}

TEST(keygen_keeps_secrets_and_old_keys)
{
    output("umask 0; stallings keygen node");
    CHECK_TEXT(output("stat -c %%a node_secret"), "600");
    CHECK(!strstr(file_read("node"), "secret-key"));
    const char *secret = file_read("node_secret");
    CHECK_INT(shell("stallings keygen node").status, 2);
    CHECK_INT(shell("rm node; stallings keygen node").status, 2);
    CHECK_TEXT(output("ls"), "node_secret");
    CHECK_TEXT(file_read("node_secret"), secret);
}

TEST(by_default_only_a_private_socket_listens)
{
    pid_t daemon = daemon_start_with("umask 0;", "--workers 1");
    CHECK_TEXT(output("stat -c %%a census.db-socket"), "600");
    CHECK_TEXT(tcp_sockets(daemon), "0");
    daemon_stop(daemon);
}

TEST(a_refused_worker_says_why)
{
    make_keys();
    output("stallings submit index --max-index 5; cp node lonely; head -c 60 node >cut");
    pid_t daemon = daemon_start("--workers 0 --listen tcp://127.0.0.1:*" DAEMON_KEYS);
    CHECK_TEXT(tcp_sockets(daemon), "1");
    static const struct {
        const char *keys, *said;
        int status;
    } cases[] = {{"", "TCP needs keys", 2},
                 {"--key lonely --server-key head", "lonely_secret", 2},
                 {"--key node --server-key cut", "not a key file", 2},
                 {"--key stranger --server-key head", "not authorized", 1},
                 {"--key node --server-key stranger", "--server-key", 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i].keys);
        outcome o = shell("stallings-worker --connect %s %s", listening_endpoint(), cases[i].keys);
        CHECK_INT(o.status, cases[i].status);
        CHECK_HAS(o.err, cases[i].said);
    }
    await_log("not in the --authorized folder");
    CHECK_TEXT(ask("SELECT found FROM jobs"), "0");
    output("cp stranger allowed");
    process_start("exec stallings-worker --connect %s --key stranger --server-key head",
                  listening_endpoint());
    await_done(1);
    daemon_stop(daemon);
}

TEST(remote_workers_finish_an_interrupted_distinguish)
{
    make_keys();
    write_inputs(1, 300);
    const char *command = "stallings distinguish groups.tsv --max-index 6 --format json";
    pid_t daemon = daemon_start("--workers 0 --listen tcp://127.0.0.1:*" DAEMON_KEYS);
    pid_t first = process_start("exec %s 2>first.err", command);
    await("SELECT state = 'running' FROM jobs");
    kill(first, SIGTERM);
    CHECK(process_wait(first) != 0);
    process_start("exec stallings-worker --connect %s" NODE_KEYS, listening_endpoint());
    CHECK_TEXT(output("%s", command), output("%s --db local.db", command));
    CHECK_TEXT(ask("SELECT count(*), sum(state = 'done') FROM jobs"), "6|6");
    daemon_stop(daemon);
}

TEST(a_worker_outlasts_a_killed_daemon)
{
    make_keys();
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 0 --listen tcp://127.0.0.1:*" DAEMON_KEYS);
    const char *endpoint = listening_endpoint();
    pid_t worker = process_start("exec stallings-worker --connect %s" NODE_KEYS, endpoint);
    await("SELECT found > 0 FROM jobs");
    kill(daemon, SIGKILL);
    process_wait(daemon);
    daemon = daemon_start(text("--workers 0 --listen %s" DAEMON_KEYS, endpoint));
    CHECK_HAS(output("stallings run index --max-index 6"), "3,996");
    kill(worker, SIGTERM);
    CHECK_INT(process_wait(worker), 0);
    daemon_stop(daemon);
}

static pid_t start_worker(const char *key)
{
    return process_start("exec stallings-worker --connect %s --key %s --server-key head 2>%s.log",
                         listening_endpoint(), key, key);
}

TEST(a_key_may_be_there_twice_among_other_files)
{
    make_keys();
    output("cd allowed && cp node again && mkdir old && cp node old && echo junk >README && "
           "mkfifo pipe && ln -s nowhere broken && cp ../stranger_secret .");
    pid_t daemon = daemon_start("--workers 0 --listen tcp://127.0.0.1:*" DAEMON_KEYS);
    CHECK_INT(process_wait(start_worker("stranger")), 1);
    start_worker("node");
    CHECK_HAS(output("stallings run index --max-index 4"), "88");
    daemon_stop(daemon);
}

TEST(a_swapped_key_cuts_off_its_workers_and_lets_the_new_ones_in)
{
    make_keys();
    output("touch -r allowed/node stranger; stallings submit " ENDLESS_JOB);
    pid_t daemon = daemon_start("--workers 0 --lease 1000 --listen tcp://127.0.0.1:*" DAEMON_KEYS);
    pid_t old = start_worker("node");
    await("SELECT found > 0 FROM jobs");
    output("cp -p stranger allowed/node");
    CHECK_INT(process_wait(old), 1);
    CHECK_HAS(file_read("node.log"), "not authorized");
    CHECK_INT(process_wait(start_worker("node")), 1);
    start_worker("stranger");
    await("SELECT found > %s FROM jobs", ask("SELECT found FROM jobs"));
    daemon_stop(daemon);
}

TEST(an_endpoint_names_an_address_or_an_interface)
{
    make_keys();
    pid_t daemon = daemon_start("--workers 0 --listen tcp://lo:0" DAEMON_KEYS);
    CHECK_HAS(listening_endpoint(), "tcp://127.0.0.1:");
    const char *cases[][2] = {{listening_endpoint(), "already in use"},
                              {"tcp://no-such-interface:5555", "HOST is"},
                              {"tcp://127.0.0.1", "PORT is"},
                              {"tcp://127.0.0.1:65536", "PORT is"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome o = shell("stallingsd --db other.db --listen %s" DAEMON_KEYS, cases[i][0]);
        CHECK_INT(o.status, 1);
        CHECK_HAS(o.err, cases[i][1]);
    }
    daemon_stop(daemon);
}

/* Starts a process that does nothing but hold a network namespace. */
static pid_t hold_namespace(const char *how)
{
    pid_t holder = process_start("exec %s sleep 1000", how);
    wait_until("grep -qx sleep /proc/%d/comm", holder);
    return holder;
}

TEST(a_link_is_cut_and_restored)
{
    if (shell("unshare -rn ip link add one type veth peer name other").status != 0) {
        test_skip("no network namespace can be made here");
        return;
    }
    const char *head =
        text("nsenter --preserve-credentials -U -n -t %d", hold_namespace("unshare -rn"));
    pid_t far = hold_namespace(text("%s unshare -n", head));
    const char *node = text("nsenter --preserve-credentials -U -n -t %d", far);
    output("%s sh -ec 'ip link add near type veth peer name far netns %d; ip address add "
           "10.9.9.1/24 dev near; ip link set near up' &&"
           "%s sh -ec 'ip address add 10.9.9.2/24 dev far; ip link set far up'",
           head, far, node);
    make_keys();
    output("stallings submit " ENDLESS_JOB);
    pid_t daemon = process_start(
        "exec %s stallingsd --workers 0 --lease 1 --listen tcp://10.9.9.1:5555" DAEMON_KEYS
        " 2>daemon.log",
        head);
    process_start(
        "exec %s stallings-worker --connect tcp://10.9.9.1:5555" NODE_KEYS " 2>worker.log", node);
    await("SELECT found > 0 FROM jobs");
    output("%s ip link set far down; stallings submit index --max-index 7 --priority 1", node);
    wait_until("grep -q 'no answer from a daemon' worker.log");
    output("%s ip link set far up", node);
    await_done(2);
    CHECK_HAS(ask("SELECT found, certificate FROM jobs WHERE id = 2"), "33089|Hall");
    daemon_stop(daemon);
}

TEST(a_worker_reaches_a_name_that_has_only_an_ipv6_address)
{
    if (shell("unshare -rmn sh -c 'ip link set lo up && ip -6 address | grep ::1'").status != 0) {
        test_skip("no network namespace with IPv6 to be had");
        return;
    }
    make_keys();
    file_write("hosts", "::1 head6\n");
    file_write("inside.sh",
               "set -e; ip link set lo up; mount --bind hosts /etc/hosts\n"
               "stallings-worker --connect tcp://head6:5555" NODE_KEYS " & worker=$!\n"
               "stallingsd --workers 0 --exit-when-idle --listen 'tcp://[::1]:5555'" DAEMON_KEYS
               "\n"
               "kill $worker; wait\n");
    output("stallings submit index --max-index 3 && unshare -rmn bash inside.sh");
    CHECK_TEXT(ask("SELECT found FROM jobs"), "17");
}
