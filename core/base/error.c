#include "core/base/error.h"

#include "core/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_format(stallings_error *error, const char *format, ...)
{
    if (!error)
        return;
    stallings_error fresh = {0};
    va_list values;
    va_start(values, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, values);
    va_end(values);
    utf8_make_printable(fresh.message, strlen(fresh.message));
    *error = fresh;
}
