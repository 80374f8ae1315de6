/* Filling in a stallings_error. Every function here accepts a NULL error. */
#ifndef CORE_BASE_ERROR_H
#define CORE_BASE_ERROR_H

#include "core/stallings.h"

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* Sets the message, made printable, with no place in a text. The arguments may point into the old
 * message. */
void error_format(stallings_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* These set the message and have the value to return. They are macros so that a static analyser
 * sees that value. */
#define error_set(error, status, ...) (error_format((error), __VA_ARGS__), (status))
#define error_no_memory(error) error_set((error), STALLINGS_NO_MEMORY, "out of memory")
#define error_false(error, ...) error_set((error), false, __VA_ARGS__)

#endif
