/* Preloaded into the real programs, this gives them the fault that $FAULT names:
 *
 *     nfs       every file lies on NFS
 *     cramped   the disk reports a megabyte free
 *     eio       writes fail once a few megabytes have been written
 *     starved   a worker finds no memory for a block of a megabyte or more
 *     poison    a worker crashes on any unit that mentions abababab
 */
#include <dlfcn.h>
#include <errno.h>
#include <linux/magic.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>
#include <zmq.h>

#define FIND(pointer, name)                                                                        \
    do {                                                                                           \
        void *symbol = dlsym(RTLD_NEXT, name);                                                     \
        memcpy(&(pointer), &symbol, sizeof symbol);                                                \
    } while (0)

static bool suffers(const char *fault)
{
    const char *chosen = getenv("FAULT");
    return chosen && strcmp(chosen, fault) == 0;
}

int statfs(const char *file, struct statfs *buf)
{
    int (*real)(const char *, struct statfs *);
    FIND(real, "statfs");
    int result = real(file, buf);
    if (suffers("nfs"))
        buf->f_type = NFS_SUPER_MAGIC;
    if (result == 0 && suffers("cramped"))
        buf->f_bavail = 1000000 / (fsblkcnt_t)buf->f_frsize;
    return result;
}

ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    static size_t written;
    ssize_t (*real)(int, const void *, size_t, off64_t);
    FIND(real, "pwrite64");
    if (suffers("eio") && (written += n) > 6000000) {
        errno = EIO;
        return -1;
    }
    return real(fd, buf, n, offset);
}

void *realloc(void *ptr, size_t size)
{
    static void *(*real)(void *, size_t);
    if (!real)
        FIND(real, "realloc");
    if (size >= 1 << 20 && suffers("starved")) {
        errno = ENOMEM;
        return NULL;
    }
    return real(ptr, size);
}

int zmq_msg_recv(zmq_msg_t *msg, void *s, int flags)
{
    int (*real)(zmq_msg_t *, void *, int);
    void *(*data)(zmq_msg_t *);
    FIND(real, "zmq_msg_recv");
    FIND(data, "zmq_msg_data");
    int size = real(msg, s, flags);
    if (size > 0 && suffers("poison") &&
        strcmp(program_invocation_short_name, "stallings-worker") == 0 &&
        memmem(data(msg), (size_t)size, "abababab", 8)) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGSEGV, SIG_DFL);
        raise(SIGSEGV);
    }
    return size;
}
