#include "client/common/command.h"

#include "core/base/buffer.h"
#include "core/base/machine.h"
#include "core/base/utf8.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16 };

const option format_option[] = {{"format", "F", "text (default) or json"}, {0}};
const char *const text_or_json[] = {"text", "json", NULL};

static bool is_quiet;

void complain_only_of_errors(bool only)
{
    is_quiet = only;
}

int complain(int status, const char *format, ...)
{
    if (status == EXIT_OK && is_quiet)
        return status;
    va_list values;
    va_start(values, format);
    char message[8192];
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    utf8_make_printable(message, strlen(message));
    fprintf(stderr, "stallings: %s\n", message);
    return status;
}

int exit_status_of(stallings_status status)
{
    if (status == STALLINGS_OK)
        return EXIT_OK;
    return status == STALLINGS_BAD_INPUT || status == STALLINGS_LIMIT ? EXIT_USAGE : EXIT_FAILED;
}

int choose_format(const arguments *args, const char *const *formats)
{
    const char *name = options_text(args, "format");
    if (!name)
        return 0;
    for (int i = 0; formats[i]; i++)
        if (strcmp(name, formats[i]) == 0)
            return i;
    buffer choices = {0};
    for (int i = 0; formats[i]; i++)
        buffer_printf(&choices, "%s%s", i ? ", " : "", formats[i]);
    complain(EXIT_USAGE, "unknown format '%s'; --format takes %s", name, buffer_text(&choices));
    buffer_clear(&choices);
    return -1;
}

bool file_sink(void *file, const char *bytes, size_t size)
{
    return fwrite(bytes, 1, size, file) == size;
}

bool read_to_end(buffer *out, int descriptor)
{
    struct stat about;
    size_t room = READ_SIZE + (fstat(descriptor, &about) == 0 ? (size_t)about.st_size : 0);
    for (;; room = READ_SIZE) {
        if (room > out->capacity - out->size &&
            machine_check_memory(4 * (uint64_t)(out->size + room), "", NULL)) {
            errno = EFBIG;
            return false;
        }
        char *end = buffer_reserve(out, room);
        ssize_t got = end ? read(descriptor, end, room) : -1;
        if (got == 0)
            return true;
        if (got > 0)
            out->size += (size_t)got;
        else if (!end || errno != EINTR)
            return false;
    }
}
