#include "schema/program/log.h"

#include "core/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *name = "stallings";
static log_level least_urgent = LEVEL_INFO;
static bool to_journal;

static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat info;
    if (!stream || fstat(STDERR_FILENO, &info) != 0)
        return false;
    char *rest = NULL;
    return strtoull(stream, &rest, 10) == info.st_dev && *rest == ':' &&
           strtoull(rest + 1, NULL, 10) == info.st_ino;
}

void log_open(const char *program, bool quiet)
{
    name = program;
    least_urgent = quiet ? LEVEL_WARNING : LEVEL_INFO;
    to_journal = stderr_is_journal();
}

void make_printable(char *text)
{
    utf8_make_printable(text, strlen(text));
}

void log_line(log_level level, const char *format, ...)
{
    if (level > least_urgent)
        return;
    char message[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    make_printable(message);
    if (to_journal)
        fprintf(stderr, "<%d>%s\n", level, message);
    else
        fprintf(stderr, "%s: %s%s\n", name, level == LEVEL_WARNING ? "warning: " : "", message);
}
