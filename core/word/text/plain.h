/* Plain text: what is left once typography is rewritten in ASCII and GAP's split lines are joined.
 * "⟨a⁻¹·x₂\rangle" becomes "<a^{-1}*x_{2}>". The grammar reads only plain text. What has no plain
 * form stays as it is, to be found in an alphabet or refused. */
#ifndef CORE_WORD_TEXT_PLAIN_H
#define CORE_WORD_TEXT_PLAIN_H

#include "core/base/buffer.h"
#include "core/base/utf8.h"

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(int c)
{
    return (unsigned)((c | ('a' - 'A')) - 'a') < 26;
}

static inline bool is_capital(int c)
{
    return c >= 'A' && c <= 'Z';
}

static inline int small_letter(int c)
{
    return is_capital(c) ? c + ('a' - 'A') : c;
}

static inline bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Whether c is one of the characters of `set`. */
static inline bool is_among(int c, const char *set)
{
    while (*set && *set != c)
        set++;
    return *set != '\0';
}

/* 1 for an opening bracket, -1 for a closing one, else 0. */
static inline int bracket_step(int c)
{
    return (c == '(' || c == '[' || c == '{' || c == '<') -
           (c == ')' || c == ']' || c == '}' || c == '>');
}

static inline int bracket_closer(int opener)
{
    return opener == '(' ? ')' : opener + 2; /* as ASCII has [], {} and <> */
}

/* The first of the characters of `set` that is directly inside the bracket at `opener`; failing
 * that the bracket that closes it, or `end`. O(the distance). */
const char *bracket_find(const char *opener, const char *end, const char *set);

/* Where the run of ASCII letters, of digits or of spaces from `at` ends. O(the run). */
const char *letters_end(const char *at, const char *end);

static inline const char *digits_end(const char *at, const char *end)
{
    while (at < end && is_digit(*at))
        at++;
    return at;
}

static inline const char *spaces_end(const char *at, const char *end)
{
    while (at < end && is_space(*at))
        at++;
    return at;
}

enum { PLAIN_NOTHING = -1, PLAIN_UNCHANGED = -2 };

/* Moves past one character, LaTeX command or split in a line, and returns the ASCII character it
 * stands for, or one of the two values above. *at is before `end`. */
int plain_symbol(const char **at, const char *end);

/* Whether the text is sure to be plain already. O(size). */
bool plain_already(const char *text, size_t size);

/* Appends the plain form of the text. O(size). */
void plain_write(buffer *out, const char *text, size_t size);

typedef struct {
    int64_t line, column;
} text_place;

/* Where in `text`, which starts on `line`, the byte at `offset` of its plain form came from.
 * O(offset). */
text_place plain_place(const char *text, size_t size, size_t offset, int64_t line);

/* The start of a user's text, fit for a message: short, printable and valid UTF-8. */
typedef struct {
    char text[48];
} excerpt;

excerpt excerpt_of(const char *at, const char *end);

#endif
