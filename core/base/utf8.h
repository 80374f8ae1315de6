/* UTF-8, and which of its characters may be shown. */
#ifndef CORE_BASE_UTF8_H
#define CORE_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Decodes one character and moves past it. A stray byte is passed and gives -1. */
int32_t utf8_next(const char **at, const char *end);

/* Writes one character, in at most 4 bytes, and returns the end. */
char *utf8_put(char *out, uint32_t code);

/* False for a stray byte, and for whatever can steer a terminal, end a line or reorder the text
 * after it: the controls C0 and C1, the separators of lines and paragraphs, and the bidirectional
 * embeddings, overrides and isolates. */
static inline bool utf8_is_printable(int32_t code)
{
    return code >= ' ' && !(code >= 0x7f && code < 0xa0) && !(code >= 0x2028 && code <= 0x202e) &&
           !(code >= 0x2066 && code <= 0x2069);
}

/* Puts ? for each character that is not printable, in place, and returns the new size. If that is
 * less, a NUL follows. Users' text goes through this on its way to a terminal, a log or a comment.
 * O(size). */
size_t utf8_make_printable(char *text, size_t size);

#endif
