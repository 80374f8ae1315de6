/* keygen: a CURVE key pair, as a CZMQ certificate. */
#include "client/common/families.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { KEY_TEXT_SIZE = 41 };

/* Loaded here and not linked: libzmq and all that it needs would triple every command's start-up.
 */
static int make_keys(char *public_key, char *secret_key)
{
    int (*make_pair)(char *, char *) = NULL;
    void *library = dlopen("libzmq.so.5", RTLD_LAZY);
    void *symbol = library ? dlsym(library, "zmq_curve_keypair") : NULL;
    memcpy(&make_pair, &symbol, sizeof symbol);
    if (!make_pair)
        return complain(EXIT_FAILED, "cannot load libzmq: %s", dlerror());
    return make_pair(public_key, secret_key) == 0
               ? EXIT_OK
               : complain(EXIT_FAILED, "this libzmq was built without CURVE");
}

/* Never over a file that exists: it may be a key in use, or readable by others. */
static int save(const char *path, const char *public_key, const char *secret_key)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, secret_key ? 0600 : 0644);
    if (file < 0 && errno == EEXIST)
        return complain(EXIT_USAGE, "%s already exists; a key is never overwritten", path);
    if (file < 0)
        return complain(EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
    bool ok =
        dprintf(file, "# A %s\nmetadata\ncurve\n    public-key = \"%s\"\n",
                secret_key ? "secret stallings key. Give it to no one." : "public stallings key.",
                public_key) > 0 &&
        (!secret_key || dprintf(file, "    secret-key = \"%s\"\n", secret_key) > 0);
    if (close(file) == 0 && ok)
        return EXIT_OK;
    complain(EXIT_FAILED, "cannot write %s: %s", path, strerror(errno));
    unlink(path);
    return EXIT_FAILED;
}

static int keygen(const arguments *args)
{
    const char *path = args->operands[0];
    char public_key[KEY_TEXT_SIZE];
    char secret_key[KEY_TEXT_SIZE];
    char secret_path[PATH_MAX + sizeof "_secret"];
    snprintf(secret_path, sizeof secret_path, "%s_secret", path);
    int status = make_keys(public_key, secret_key);
    if (status == EXIT_OK)
        status = save(path, public_key, NULL);
    if (status != EXIT_OK)
        return status;
    status = save(secret_path, public_key, secret_key);
    if (status != EXIT_OK)
        unlink(path);
    return status;
}

const command key_commands[] = {
    {{.name = "stallings keygen",
      .operands = "FILE",
      .min_operands = 1,
      .max_operands = 1,
      .summary = "Make a key for a daemon or for remote workers",
      .details = "It writes a CZMQ certificate: FILE, which is public, and FILE_secret.",
      .example = "stallings keygen node"},
     keygen},
    {.run = NULL}};
