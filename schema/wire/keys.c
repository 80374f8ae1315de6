#include "schema/wire/keys.h"

#include <czmq.h>

enum { KEY_TEXT = 40 };

/* zcert_load takes a key of any length on trust, and a missing secret as zeros. */
static bool decode_key(unsigned char *key, zconfig_t *file, const char *name)
{
    const char *text = zconfig_get(file, name, "");
    return strlen(text) == KEY_TEXT && zmq_z85_decode(key, text);
}

static bool is_pair(const key_pair *keys)
{
    char secret_text[KEY_TEXT + 1];
    char derived[KEY_TEXT + 1];
    char public_text[KEY_TEXT + 1];
    zmq_z85_encode(secret_text, keys->secret_key, KEY_SIZE);
    zmq_z85_encode(public_text, keys->public_key, KEY_SIZE);
    return zmq_curve_public(derived, secret_text) == 0 && strcmp(derived, public_text) == 0;
}

bool keys_load(key_pair *keys, const char *path, bool needs_secret, stallings_error *error)
{
    static const char suffix[] = "_secret";
    char name[PATH_MAX];
    size_t length = strlen(path);
    bool names_secret =
        length >= strlen(suffix) && strcmp(path + length - strlen(suffix), suffix) == 0;
    snprintf(name, sizeof name, "%s%s", path, needs_secret && !names_secret ? suffix : "");
    if (access(name, R_OK) != 0)
        return error_false(error, "cannot read the %s key %s: %s",
                           needs_secret ? "secret" : "public", name, strerror(errno));
    zconfig_t *file = zconfig_load(name);
    bool sound = file && decode_key(keys->public_key, file, "/curve/public-key") &&
                 (!needs_secret ||
                  (decode_key(keys->secret_key, file, "/curve/secret-key") && is_pair(keys)));
    zconfig_destroy(&file);
    return sound || error_false(error, "%s is not a key file; `stallings keygen` writes one", name);
}
