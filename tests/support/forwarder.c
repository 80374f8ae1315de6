#include "tests/support/forwarder.h"

#include "schema/program/clock.h"
#include "tests/support/process.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORKER, DAEMON, LISTENER, CHUNK_BYTES = 4096, LARGE_READ_BYTES = 1000 };

static struct sockaddr_in loopback(int port)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

int loopback_connect(int port)
{
    struct sockaddr_in name = loopback(port);
    int client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(client, (struct sockaddr *)&name, sizeof name) == 0)
        return client;
    close(client);
    return -1;
}

static void hang_up(struct pollfd *ends)
{
    for (int end = WORKER; end <= DAEMON; end++) {
        close(ends[end].fd);
        ends[end] = (struct pollfd){-1, POLLIN, 0};
    }
}

static void pass(forwarder *f, struct pollfd *ends, int from)
{
    char chunk[CHUNK_BYTES];
    ssize_t size = read(ends[from].fd, chunk, sizeof chunk);
    int fault = from == DAEMON && size >= LARGE_READ_BYTES ? atomic_exchange(&f->fault, 0) : 0;
    if (fault == FORWARD_SWALLOW)
        ends[WORKER].fd = ends[DAEMON].fd = -1; /* left open, and never read again */
    else if (fault || size <= 0 || send(ends[!from].fd, chunk, (size_t)size, MSG_NOSIGNAL) < 0)
        hang_up(ends);
    else if (f->bytes_per_second)
        clock_sleep((double)size / f->bytes_per_second);
}

static _Noreturn void forward(forwarder *f, int listener)
{
    struct pollfd ends[] = {{-1, POLLIN, 0}, {-1, POLLIN, 0}, {listener, POLLIN, 0}};
    while (poll(ends, 3, -1) > 0) {
        for (int end = WORKER; end <= DAEMON; end++)
            if (ends[end].fd >= 0 && ends[end].revents)
                pass(f, ends, end);
        if (!ends[LISTENER].revents)
            continue;
        hang_up(ends);
        ends[WORKER].fd = accept(listener, NULL, NULL);
        ends[DAEMON].fd = f->target_port ? loopback_connect(f->target_port) : -1;
        f->connections++;
        if (ends[DAEMON].fd < 0)
            hang_up(ends);
    }
    _exit(1);
}

forwarder *forwarder_start(void)
{
    forwarder *f = mmap(NULL, sizeof *f, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    struct sockaddr_in name = loopback(0);
    socklen_t size = sizeof name;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    REQUIRE(f != MAP_FAILED && bind(listener, (struct sockaddr *)&name, size) == 0 &&
            listen(listener, 16) == 0 &&
            getsockname(listener, (struct sockaddr *)&name, &size) == 0);
    f->port = ntohs(name.sin_port);
    if (process_fork() == 0)
        forward(f, listener);
    close(listener);
    return f;
}
