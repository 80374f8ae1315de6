/* What peers can make the daemon hold: bytes, frames and descriptors. */
#include "tests/support/forwarder.h"
#include "tests/support/impostor.h"
#include "tests/support/service.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define ON_TCP "--listen tcp://127.0.0.1:*" DAEMON_KEYS

enum { MEGABYTE = 1 << 20 };

static int connect_locally(void)
{
    struct sockaddr_un name = {AF_UNIX, "census.db-socket"};
    int peer = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    REQUIRE(connect(peer, (struct sockaddr *)&name, sizeof name) == 0);
    return peer;
}

/* Whether the daemon took it all, with no pause of a fifth of a second. */
static bool offer(int peer, const void *bytes, size_t size)
{
    setsockopt(peer, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){0, 200000}, sizeof(struct timeval));
    return send(peer, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

static void greet(int peer, const char *mechanism)
{
    char greeting[64] = {[0] = (char)0xff, [9] = 0x7f, [10] = 3};
    memcpy(greeting + 12, mechanism, strlen(mechanism) + 1);
    REQUIRE(offer(peer, greeting, sizeof greeting));
}

static int join_locally(void)
{
    static const char ready[] = "\4\34\5READY\13Socket-Type\0\0\0\6DEALER";
    int peer = connect_locally();
    greet(peer, "NULL");
    REQUIRE(offer(peer, ready, sizeof ready - 1));
    char answer[64 + 2];
    REQUIRE(recv(peer, answer, sizeof answer, MSG_WAITALL) == sizeof answer);
    return peer;
}

static void begin_frame(int peer, uint64_t size)
{
    char header[9] = {2};
    size = htobe64(size);
    memcpy(header + 1, &size, sizeof size);
    REQUIRE(offer(peer, header, sizeof header));
}

/* Offers a block again and again. Returns how many megabytes were taken, the kernel's too. */
static int flood(int peer, char even, char odd, int megabytes)
{
    static char block[MEGABYTE];
    for (size_t i = 0; i < sizeof block; i++)
        block[i] = (char)(i % 2 ? odd : even);
    int taken = 0;
    while (taken < megabytes && offer(peer, block, sizeof block))
        taken++;
    return taken;
}

static void check_still_serves(pid_t daemon)
{
    process_start("exec stallings-worker --connect tcp://127.0.0.1:%d" NODE_KEYS, daemon_port());
    output("stallings submit index --max-index 4");
    await_done(1);
    daemon_stop(daemon);
}

TEST(a_peer_without_a_key_gets_no_room)
{
    make_keys();
    pid_t daemon = daemon_start("--workers 0 " ON_TCP);
    int peer = loopback_connect(daemon_port());
    greet(peer, "CURVE");
    begin_frame(peer, 200 * MEGABYTE);
    CHECK(flood(peer, 0, 0, 199) < 20);
    await_log("oversized frame");
    close(peer);
    check_still_serves(daemon);
}

TEST(a_message_of_endless_frames_is_held_back)
{
    make_keys();
    pid_t daemon = daemon_start("--workers 0 " ON_TCP);
    int peer = join_locally();
    CHECK(flood(peer, 1, 0, 20) < 2); /* empty frames, each with more to follow */
    check_still_serves(daemon);
    close(peer);
}

LONG_TEST(stalled_connections_are_closed)
{
    make_keys();
    pid_t daemon = daemon_start("--workers 0 " ON_TCP);
    int peers[] = {join_locally(), join_locally(), loopback_connect(daemon_port())};
    flood(peers[0], 1, 0, 1);
    await_log("too many frames");
    await_log("did not finish its handshake");
    await_log("nothing has passed");
    for (size_t i = 0; i < sizeof peers / sizeof *peers; i++)
        close(peers[i]);
    check_still_serves(daemon);
}

TEST(large_frames_take_turns)
{
    make_keys();
    pid_t daemon = daemon_start("--workers 0 " ON_TCP);
    int peers[3];
    for (int i = 0; i < 3; i++) {
        peers[i] = join_locally();
        begin_frame(peers[i], WIRE_MAX_BYTES);
        for (int tries = 0; i < 2 && flood(peers[i], 0, 0, 1) == 0; tries++)
            REQUIRE(tries < 100);
    }
    CHECK_INT(flood(peers[2], 0, 0, 2), 0);
    for (int i = 0; i < 3; i++)
        close(peers[i]);
    check_still_serves(daemon);
}

TEST(idle_connections_use_up_no_descriptors)
{
    enum { PEERS = 200 };
    make_keys();
    pid_t daemon = daemon_start_with("ulimit -n 100;", "--workers 0 " ON_TCP);
    int port = daemon_port();
    int peers[PEERS];
    for (int i = 0; i < PEERS; i++)
        peers[i] = i % 2 ? connect_locally() : loopback_connect(port);
    check_still_serves(daemon);
    CHECK_HAS(file_read("daemon.log"), "others are waiting");
    for (int i = 0; i < PEERS; i++)
        close(peers[i]);
}

TEST(workers_past_the_limit_wait_for_a_place)
{
    pid_t daemon = daemon_start_with("ulimit -n 60;", "--workers 0");
    enum { PEERS = 40 };
    impostor peers[PEERS];
    for (int i = 0; i < PEERS; i++)
        peers[i] = impostor_connect();
    await_log("has to wait");
    process_start("exec stallings-worker --connect ipc://census.db-socket");
    for (int i = 0; i < PEERS; i++)
        impostor_close(&peers[i]);
    output("stallings submit index --max-index 4");
    await_done(1);
    daemon_stop(daemon);
}

TEST(local_workers_fit_the_limit)
{
    outcome o = shell("ulimit -n 48; stallings run index --max-index 6 --workers 60");
    CHECK_HAS(o.out, "3,996");
    CHECK_HAS(o.err, "allows only");
    o = shell("ulimit -n 16; stallingsd");
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "ulimit -n");
}
