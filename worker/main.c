/* stallings-worker: asks a daemon for units and computes them, one at a time, on one thread. */
#include "schema/program/clock.h"
#include "schema/program/command_line.h"
#include "schema/program/log.h"
#include "worker/unit.h"

#include <errno.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

/* The slowest link over which a result is still given time to arrive. */
static const double bytes_per_second = 100e3;

static const option options[] = {
    {"connect", "ENDPOINT", "the daemon, as tcp://HOST:PORT or ipc://PATH"},
    {"key", "FILE", "this worker's key, from `stallings keygen`; needed for tcp"},
    {"server-key", "FILE", "the daemon's public key; needed for tcp"},
    {0}};

static const usage worker_usage = {
    .name = "stallings-worker",
    .operands = "",
    .summary = "Compute units of work for a stallingsd, on one core",
    .details =
        "It waits for a daemon that is not there yet, and reconnects to one that restarts.\n"
        "On SIGTERM it hands back its unit and exits. A daemon starts its own local workers.",
    .example = "stallings-worker --connect tcp://head:5555 --key node --server-key head",
    .groups = {options}};

static bool configure(daemon_link *link, const arguments *args, stallings_error *error)
{
    const char *key = options_text(args, "key");
    const char *server_key = options_text(args, "server-key");
    link->endpoint = options_text(args, "connect");
    if (!link->endpoint)
        return error_false(error, "--connect ENDPOINT is needed");
    link->has_keys = strncmp(link->endpoint, "tcp://", 6) == 0;
    if (!link->has_keys && strncmp(link->endpoint, "ipc://", 6) != 0)
        return error_false(error, "--connect takes tcp://HOST:PORT or ipc://PATH, not '%s'",
                           link->endpoint);
    if (!link->has_keys && access(link->endpoint + 6, W_OK) != 0 && errno == EACCES)
        return error_false(error, "%s is closed to other users: %s", link->endpoint,
                           strerror(errno));
    if (!link->has_keys)
        return (!key && !server_key) || error_false(error, "keys are for tcp:// endpoints only");
    if (!key || !server_key)
        return error_false(error,
                           "TCP needs keys: give --key and --server-key (see `stallings keygen`)");
    return keys_load(&link->own, key, true, error) &&
           keys_load(&link->server, server_key, false, error);
}

static void send_ready(daemon_link *link, int64_t lease)
{
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    link_send(link, &(wire_message){.type = WIRE_READY,
                                    .lease = lease,
                                    .text = {host, strlen(host)},
                                    .pid = getpid(),
                                    .parent = getppid()});
}

static bool serve(daemon_link *link, stallings_error *error)
{
    unit_cache cache = {0};
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    int64_t lease = 0;
    double next_ready = 0;
    double give_up = clock_now() + WIRE_SILENCE_SECONDS;
    bool is_lost = false;
    bool ok = true;
    while (ok && !link_should_stop(link)) {
        if (clock_now() >= next_ready) {
            send_ready(link, lease);
            next_ready = clock_now() + WIRE_HEARTBEAT_SECONDS;
        }
        wire_message m;
        if (link_receive(link, &m, &frame, next_ready - clock_now())) {
            if (is_lost)
                log_line(LEVEL_INFO, "connected to %s", link->endpoint);
            is_lost = false;
            if (m.type == WIRE_UNIT) {
                unit_run(&cache, link, &m);
                lease = m.lease;
                next_ready = 0;
            }
            give_up =
                clock_now() + WIRE_SILENCE_SECONDS + (double)link->outgoing.size / bytes_per_second;
        } else if (clock_now() >= give_up) {
            if (!is_lost)
                log_line(LEVEL_WARNING, "no answer from a daemon at %s; trying on", link->endpoint);
            is_lost = true;
            ok = link_renew(link, error);
            next_ready = 0;
            give_up = clock_now() + WIRE_SILENCE_SECONDS;
        }
    }
    zmq_msg_close(&frame);
    unit_cache_clear(&cache);
    if (link->is_refused)
        return error_false(error, "refused by %s: %s", link->endpoint, link->refusal.message);
    return ok;
}

/* Before ZeroMQ starts its threads, which inherit the mask. */
static int take_signals(void)
{
    sigset_t stopping;
    sigemptyset(&stopping);
    sigaddset(&stopping, SIGTERM);
    sigaddset(&stopping, SIGINT);
    sigprocmask(SIG_BLOCK, &stopping, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &stopping, SFD_CLOEXEC);
}

int main(int argc, char **argv)
{
    arguments args;
    int status = options_parse(&args, &worker_usage, argc - 1, argv + 1);
    if (status != OPTIONS_GO_ON)
        return status;
    log_open(worker_usage.name, false);
    daemon_link link = {.signals = take_signals()};
    stallings_error error;
    if (!configure(&link, &args, &error) || !link_open(&link, &error))
        status = EXIT_USAGE;
    else
        status = serve(&link, &error) ? EXIT_OK : EXIT_FAILED;
    if (status != EXIT_OK)
        log_line(LEVEL_ERROR, "%s", error.message);
    link_close(&link);
    return status;
}
