/* Reading JSON (RFC 8259) a token at a time, with no tree. The readers of graphs, passports,
 * permutations and files of groups each follow their own grammar with these. Every function passes
 * over space first, and one that does not find what it is asked for takes nothing more. */
#ifndef CORE_BASE_JSON_H
#define CORE_BASE_JSON_H

#include "core/base/buffer.h"

typedef struct {
    const char *at, *end;
} json_reader;

/* The next character, or 0 at the end. */
static inline int json_peek(json_reader *in)
{
    for (; in->at < in->end; in->at++)
        if (*in->at > ' ' || (*in->at != ' ' && (*in->at < '\t' || *in->at > '\r')))
            return (unsigned char)*in->at;
    return 0;
}

static inline bool json_ends(json_reader *in)
{
    return !json_peek(in) && in->at == in->end;
}

/* A mark such as '[' or ','. */
static inline bool json_take(json_reader *in, int mark)
{
    if (!(in->at < in->end && *in->at == mark) && json_peek(in) != mark)
        return false;
    in->at++;
    return true;
}

/* A word such as "null". */
static inline bool json_take_word(json_reader *in, const char *word)
{
    size_t size = strlen(word);
    if (!json_peek(in) || (size_t)(in->end - in->at) < size || memcmp(in->at, word, size) != 0)
        return false;
    in->at += size;
    return true;
}

/* The value of a run of digits, or -1 if there is none. At `bound`, which is below 2^59, it stops
 * reading and gives a value that is no less. */
static inline int64_t json_take_digits(json_reader *in, int64_t bound)
{
    json_peek(in);
    const char *at = in->at;
    if (at == in->end || *at < '0' || *at > '9')
        return -1;
    int64_t n = *at++ - '0';
    while (at < in->end && *at >= '0' && *at <= '9' && n < bound)
        n = 10 * n + (*at++ - '0');
    in->at = at;
    return n;
}

/* Each of these appends what it takes, with the escapes undone, and is false if that is malformed.
 * A NUL or half a surrogate pair becomes U+FFFD. Linear in what it takes. */

bool json_take_string(json_reader *in, buffer *out);

/* A string loses its quotes, and those within an array or an object keep them. Within these, only
 * the strings and the depth are followed. */
bool json_take_value(json_reader *in, buffer *out);

#endif
