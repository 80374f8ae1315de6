/* stallings-worker: asks a daemon for units and computes them, one at a time, on one thread. */
#include "schema/program/command_line.h"
#include "schema/program/log.h"
#include "worker/serve.h"

#include <errno.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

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
