#include "daemon/network/listen.h"

#include "schema/program/log.h"

#include <dirent.h>
#include <errno.h>
#include <ifaddrs.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char scheme[] = "tcp://";
enum { WAITING_CONNECTIONS = 4096, MAX_PORT = 65535 };

bool listen_configure(listen_settings *listening, const arguments *args, stallings_error *error)
{
    const char *key = options_text(args, "key");
    const char *authorized = options_text(args, "authorized");
    listening->endpoint = options_text(args, "listen");
    if (!listening->endpoint)
        return (!key && !authorized) ||
               error_false(error, "--key and --authorized go with --listen");
    if (strncmp(listening->endpoint, scheme, strlen(scheme)) != 0)
        return error_false(error, "--listen takes tcp://HOST:PORT, not '%s'", listening->endpoint);
    if (!key || !authorized)
        return error_false(
            error, "TCP needs keys: give --key FILE and --authorized DIR (see `stallings keygen`)");
    listening->authorized = authorized;
    DIR *folder = opendir(authorized);
    if (!folder)
        return error_false(error, "cannot read the --authorized folder %s: %s", authorized,
                           strerror(errno));
    closedir(folder);
    return keys_load(&listening->keys, key, true, error);
}

static int listen_at(const struct sockaddr *name, socklen_t size)
{
    int listener = socket(name->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (name->sa_family == AF_INET6)
        setsockopt(listener, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    if (bind(listener, name, size) == 0 && listen(listener, WAITING_CONNECTIONS) == 0)
        return listener;
    int cause = errno;
    close(listener);
    errno = cause;
    return -1;
}

static int listen_at_path(local_place *place, const char *stem, const char *ending)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    struct stat info;
    int length = snprintf(name.sun_path, sizeof name.sun_path, "%s%s", stem, ending);
    if ((size_t)length >= sizeof name.sun_path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    if (lstat(name.sun_path, &info) == 0 && S_ISSOCK(info.st_mode))
        unlink(name.sun_path);
    mode_t mask = umask(0177);
    int listener = listen_at((struct sockaddr *)&name, sizeof name);
    umask(mask);
    if (listener >= 0)
        place->name = name;
    return listener;
}

static int listen_in_new_folder(local_place *place, const char *parent)
{
    char *folder = place->private_folder;
    snprintf(folder, sizeof place->private_folder, "%s/stallings-XXXXXX", parent);
    bool made = *parent == '/' && mkdtemp(folder);
    int listener = made ? listen_at_path(place, folder, "/socket") : -1;
    if (listener < 0 && made)
        rmdir(folder);
    if (listener < 0)
        *folder = '\0';
    return listener;
}

int listen_locally(local_place *place, const char *database_file, stallings_error *error)
{
    const char *temporary = getenv("TMPDIR");
    int listener = listen_at_path(place, database_file, "-socket");
    if (listener < 0 && temporary)
        listener = listen_in_new_folder(place, temporary);
    if (listener < 0)
        listener = listen_in_new_folder(place, "/tmp");
    if (listener < 0)
        error_format(error, "cannot make a socket beside the database or in /tmp: %s",
                     strerror(errno));
    return listener;
}

void listen_end(const local_place *place)
{
    if (place->name.sun_path[0])
        unlink(place->name.sun_path);
    if (place->private_folder[0])
        rmdir(place->private_folder);
}

/* Turns a HOST, in place, into an address in digits, if it is *, in brackets or an interface. */
static void spell_out_host(char *host)
{
    size_t length = strlen(host);
    bool is_ipv6 = length >= 2 && host[0] == '[' && host[length - 1] == ']';
    if (is_ipv6) {
        memmove(host, host + 1, length - 2);
        host[length - 2] = '\0';
    }
    if (strcmp(host, "*") == 0)
        snprintf(host, NI_MAXHOST, "%s", is_ipv6 ? "::" : "0.0.0.0");
    struct ifaddrs *interfaces = NULL;
    if (getifaddrs(&interfaces) != 0)
        return;
    for (const struct ifaddrs *i = interfaces; i; i = i->ifa_next)
        if (i->ifa_addr && i->ifa_addr->sa_family == (is_ipv6 ? AF_INET6 : AF_INET) &&
            strcmp(i->ifa_name, host) == 0)
            getnameinfo(i->ifa_addr, sizeof(struct sockaddr_in6), host, NI_MAXHOST, NULL, 0,
                        NI_NUMERICHOST);
    freeifaddrs(interfaces);
}

/* Returns what is wrong with the endpoint, or NULL. */
static const char *resolve(struct addrinfo **found, const char *endpoint)
{
    const char *start = endpoint + strlen(scheme);
    const char *colon = strrchr(start, ':');
    const char *port = colon && strcmp(colon, ":*") != 0 ? colon + 1 : "0";
    if (!colon || !*port || port[strspn(port, "0123456789")] || strtod(port, NULL) > MAX_PORT)
        return "PORT is a number up to 65535, or *";
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(colon - start), start);
    spell_out_host(host);
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
    return getaddrinfo(host, port, &hints, found) == 0
               ? NULL
               : "HOST is an address or an interface of this machine, or *";
}

static void announce(int listener)
{
    struct sockaddr_storage name = {0};
    socklen_t size = sizeof name;
    char host[NI_MAXHOST] = "";
    char port[NI_MAXSERV] = "";
    getsockname(listener, (struct sockaddr *)&name, &size);
    getnameinfo((struct sockaddr *)&name, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    bool is_ipv6 = name.ss_family == AF_INET6;
    log_line(LEVEL_INFO, "listening on %s%s%s%s:%s", scheme, is_ipv6 ? "[" : "", host,
             is_ipv6 ? "]" : "", port);
}

int listen_remotely(const char *endpoint, stallings_error *error)
{
    struct addrinfo *found = NULL;
    const char *fault = resolve(&found, endpoint);
    if (fault)
        return error_set(error, -1, "cannot listen on %s: %s", endpoint, fault);
    int listener = listen_at(found->ai_addr, found->ai_addrlen);
    if (listener < 0)
        error_format(error, "cannot listen on %s: %s", endpoint, strerror(errno));
    else
        announce(listener);
    freeaddrinfo(found);
    return listener;
}
