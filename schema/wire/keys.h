/* CURVE keys, kept as CZMQ certificates: FILE is public and FILE_secret has both keys. */
#ifndef SCHEMA_WIRE_KEYS_H
#define SCHEMA_WIRE_KEYS_H

#include "core/base/error.h"

enum { KEY_SIZE = 32, KEY_TEXT = 40 /* in Z85 */ };

typedef struct {
    unsigned char public_key[KEY_SIZE], secret_key[KEY_SIZE];
} key_pair;

/* Reads the certificate at `path`, which may name either file. With `needs_secret`, the secret key
 * must be there, and be the public key's. */
bool keys_load(key_pair *keys, const char *path, bool needs_secret, stallings_error *error);

/* Whether the name ends in _secret. */
bool keys_names_secret(const char *path);

#endif
