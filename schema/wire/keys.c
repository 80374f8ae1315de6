#include "schema/wire/keys.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <zmq.h>

static const char suffix[] = "_secret";
enum { MAX_FILE_BYTES = 16 << 10 };

/* From the line `name = "KEY"`. CZMQ's own reader takes a key of any length on trust, and a missing
 * secret as zeros. */
static bool decode_key(unsigned char *key, const char *file, const char *name)
{
    for (const char *line = file; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\r\n");
        if (strncmp(line, name, strlen(name)) != 0)
            continue;
        const char *value = line + strlen(name);
        value += strspn(value, " \t");
        if (*value++ != '=')
            continue;
        value += strspn(value, " \t");
        value += *value == '"' || *value == '\'';
        char text[KEY_TEXT + 1];
        snprintf(text, sizeof text, "%.*s", KEY_TEXT, value);
        return strcspn(value, "\"' \t\r\n") == KEY_TEXT && zmq_z85_decode(key, text);
    }
    return false;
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

bool keys_names_secret(const char *path)
{
    size_t length = strlen(path);
    return length >= strlen(suffix) && strcmp(path + length - strlen(suffix), suffix) == 0;
}

/* Leaves errno as the failure set it. */
static bool read_start(char *text, size_t size, const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    text[fread(text, 1, size - 1, file)] = '\0';
    bool ok = !ferror(file);
    int cause = errno;
    fclose(file);
    errno = cause;
    return ok;
}

bool keys_load(key_pair *keys, const char *path, bool needs_secret, stallings_error *error)
{
    char name[PATH_MAX];
    char file[MAX_FILE_BYTES];
    snprintf(name, sizeof name, "%s%s", path,
             needs_secret && !keys_names_secret(path) ? suffix : "");
    if (!read_start(file, sizeof file, name))
        return error_false(error, "cannot read the %s key %s: %s",
                           needs_secret ? "secret" : "public", name, strerror(errno));
    bool sound =
        decode_key(keys->public_key, file, "public-key") &&
        (!needs_secret || (decode_key(keys->secret_key, file, "secret-key") && is_pair(keys)));
    return sound || error_false(error, "%s is not a key file; `stallings keygen` writes one", name);
}
