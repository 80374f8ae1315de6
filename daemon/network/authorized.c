#include "daemon/network/authorized.h"

#include "daemon/network/complain.h"
#include "daemon/network/relay.h"

enum { ENTRY_BYTES = KEY_TEXT + 1, MAX_DEPTH = 8 };

bool authorized_open(authorized_keys *a, const char *folder)
{
    *a = (authorized_keys){.folder = folder, .requests = zsock_new(ZMQ_REP)};
    return a->requests && zmq_bind(zsock_resolve(a->requests), "inproc://zeromq.zap.01") == 0;
}

void authorized_close(authorized_keys *a)
{
    zsock_destroy(&a->requests);
    buffer_clear(&a->keys);
}

static bool is_passing(int cause)
{
    return cause == EMFILE || cause == ENFILE || cause == ENOMEM || cause == EIO || cause == ESTALE;
}

static int is_listed(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && !keys_names_secret(entry->d_name);
}

static void add_key(buffer *keys, const char *path)
{
    key_pair pair;
    char text[ENTRY_BYTES];
    errno = 0;
    if (keys_load(&pair, path, false, NULL) && zmq_z85_encode(text, pair.public_key, KEY_SIZE))
        buffer_add(keys, text, sizeof text);
    else
        keys->failed |= is_passing(errno);
}

static void add_folder(buffer *keys, const char *folder, int depth)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_listed, NULL);
    keys->failed |= count < 0 && is_passing(errno);
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        struct stat info;
        snprintf(path, sizeof path, "%s/%s", folder, entries[i]->d_name);
        free(entries[i]);
        if (stat(path, &info) != 0)
            keys->failed |= is_passing(errno);
        else if (S_ISREG(info.st_mode))
            add_key(keys, path);
        else if (S_ISDIR(info.st_mode) && depth < MAX_DEPTH)
            add_folder(keys, path, depth + 1);
    }
    free(entries);
}

static int compare_keys(const void *a, const void *b)
{
    return strcmp(a, b);
}

void authorized_reload(authorized_keys *a)
{
    buffer keys = {0};
    add_folder(&keys, a->folder, 0);
    if (keys.failed) {
        complain(LEVEL_WARNING, "cannot read the --authorized folder",
                 "its keys stay as they were");
        buffer_clear(&keys);
        return;
    }
    if (keys.size)
        qsort(keys.data, keys.size / ENTRY_BYTES, ENTRY_BYTES, compare_keys);
    buffer_clear(&a->keys);
    a->keys = keys;
}

bool authorized_has(const authorized_keys *a, const char *key)
{
    return key && a->keys.size &&
           bsearch(key, a->keys.data, a->keys.size / ENTRY_BYTES, ENTRY_BYTES, compare_keys);
}

/* A request's frames: version, id, domain, address, identity, mechanism, key. */
static void answer(authorized_keys *a, zmsg_t *request)
{
    char key[ENTRY_BYTES] = "";
    zframe_t *credential = zmsg_last(request);
    if (zframe_size(credential) == KEY_SIZE)
        zmq_z85_encode(key, zframe_data(credential), KEY_SIZE);
    bool is_known = authorized_has(a, key);
    if (!is_known)
        complain(LEVEL_WARNING, "refused a worker", "its key is not in the --authorized folder");
    char *version = zmsg_popstr(request);
    char *id = zmsg_popstr(request);
    zstr_sendx(a->requests, version, id, is_known ? "200" : WIRE_UNKNOWN_KEY, "", key, "", NULL);
    zstr_free(&version);
    zstr_free(&id);
}

void authorized_answer(authorized_keys *a)
{
    authorized_reload(a);
    for (int i = 0; i < MAX_UNAUTHENTICATED && (zsock_events(a->requests) & ZMQ_POLLIN); i++) {
        zmsg_t *request = zmsg_recv(a->requests);
        if (request)
            answer(a, request);
        zmsg_destroy(&request);
    }
}
