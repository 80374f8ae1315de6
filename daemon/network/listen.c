#include "daemon/network/listen.h"

#include "schema/program/log.h"

#include <sys/un.h>

static const char scheme[] = "ipc://";

bool listen_configure(listen_settings *listening, const arguments *args, stallings_error *error)
{
    const char *key = options_text(args, "key");
    const char *authorized = options_text(args, "authorized");
    listening->endpoint = options_text(args, "listen");
    if (!listening->endpoint)
        return (!key && !authorized) ||
               error_false(error, "--key and --authorized go with --listen");
    if (strncmp(listening->endpoint, "tcp://", 6) != 0)
        return error_false(error, "--listen takes tcp://HOST:PORT, not '%s'", listening->endpoint);
    if (!key || !authorized)
        return error_false(
            error, "TCP needs keys: give --key FILE and --authorized DIR (see `stallings keygen`)");
    /* An absolute name, since to CZMQ the name "*" means anyone. */
    DIR *folder =
        realpath(authorized, listening->authorized) ? opendir(listening->authorized) : NULL;
    if (!folder)
        return error_false(error, "cannot read the --authorized folder %s: %s", authorized,
                           strerror(errno));
    closedir(folder);
    return keys_load(&listening->keys, key, true, error);
}

static bool bind_path(socket_set *g, const char *stem, const char *ending)
{
    char path[sizeof((struct sockaddr_un){0}).sun_path];
    char endpoint[sizeof scheme + sizeof path];
    struct stat info;
    int length = snprintf(path, sizeof path, "%s%s", stem, ending);
    if ((size_t)length >= sizeof path) {
        errno = ENAMETOOLONG;
        return false;
    }
    /* Binding would delete whatever has the name. */
    if (lstat(path, &info) == 0 && !S_ISSOCK(info.st_mode))
        return false;
    snprintf(endpoint, sizeof endpoint, "%s%s", scheme, path);
    mode_t mask = umask(0177);
    bool bound = zmq_bind(zsock_resolve(g->sockets[SIDE_LOCAL]), endpoint) == 0;
    umask(mask);
    if (bound)
        memcpy(g->local_endpoint, endpoint, sizeof endpoint);
    return bound;
}

static bool bind_in_new_folder(socket_set *g, const char *parent)
{
    snprintf(g->private_folder, sizeof g->private_folder, "%s/stallings-XXXXXX", parent);
    bool made = *parent == '/' && mkdtemp(g->private_folder);
    if (made && bind_path(g, g->private_folder, "/socket"))
        return true;
    if (made)
        rmdir(g->private_folder);
    g->private_folder[0] = '\0';
    return false;
}

bool listen_locally(socket_set *g, const char *database_file, stallings_error *error)
{
    const char *temporary = getenv("TMPDIR");
    if (bind_path(g, database_file, "-socket") || (temporary && bind_in_new_folder(g, temporary)) ||
        bind_in_new_folder(g, "/tmp"))
        return true;
    return error_false(error, "cannot make a socket beside the database or in /tmp: %s",
                       strerror(errno));
}

bool listen_remotely(socket_set *g, const listen_settings *listening, stallings_error *error)
{
    /* All before the bind: without the authenticator any key would do, and without CURVE none would
     * be asked for. */
    zsock_t *socket = g->sockets[SIDE_REMOTE];
    g->authenticator = zactor_new(zauth, NULL);
    if (!g->authenticator ||
        zstr_sendx(g->authenticator, "CURVE", listening->authorized, NULL) != 0 ||
        zsock_wait(g->authenticator) != 0)
        return error_false(error, "cannot start checking keys");
    zsock_set_zap_domain(socket, "stallings");
    zsock_set_curve_secretkey_bin(socket, listening->keys.secret_key);
    zsock_set_curve_server(socket, 1);
    zsock_set_ipv6(socket, strchr(listening->endpoint, '[') != NULL);
    zsock_set_tcp_keepalive(socket, 1);
    if (zsock_mechanism(socket) != ZMQ_CURVE)
        return error_false(error, "this libzmq was built without CURVE");
    if (zmq_bind(zsock_resolve(socket), listening->endpoint) != 0)
        return error_false(
            error, "cannot listen on %s: %s%s", listening->endpoint, zmq_strerror(errno),
            errno == ENODEV ? "; HOST is an address or an interface of this machine, or *" : "");
    char *bound = zsock_last_endpoint(socket);
    log_line(LEVEL_INFO, "listening on %s", bound);
    zstr_free(&bound);
    return true;
}

void listen_end(socket_set *g)
{
    zactor_destroy(&g->authenticator);
    if (g->local_endpoint[0])
        unlink(g->local_endpoint + strlen(scheme));
    if (g->private_folder[0])
        rmdir(g->private_folder);
}
