#include "core/word/text/title.h"

#include "core/word/text/plain.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_TITLE = 1000, SHORT_RUN = 4, LONG_RUN = 8 };

/* Each may have an s after it. */
static const char *const headings[] = {
    "basis",       "canonical", "case",    "census",    "column", "comment", "data",
    "description", "element",   "example", "generator", "gens",   "group",   "header",
    "index",       "input",     "label",   "line",      "list",   "name",    "note",
    "number",      "rank",      "relator", "remark",    "result", "sample",  "sheet",
    "subgroup",    "table",     "test",    "text",      "title",  "value",   "word",
};

/* The length of the heading that the run is, or holds if it is a long one; else 0. */
static size_t heading_length(const char *run, size_t size)
{
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++) {
        size_t length = strlen(headings[i]);
        bool whole = size == length || (size == length + 1 && small_letter(run[length]) == 's');
        size_t starts = length >= LONG_RUN && size >= length ? size - length + 1 : whole;
        for (size_t at = 0; at < starts; at++)
            if (small_letter(run[at]) == headings[i][0] &&
                strncasecmp(run + at, headings[i], length) == 0)
                return length;
    }
    return 0;
}

/* word, Word or WORD. */
static bool cased_like_prose(const char *run, size_t size)
{
    size_t capitals = 0;
    for (size_t i = 0; i < size; i++)
        capitals += is_capital(run[i]);
    return capitals == size || capitals == is_capital(run[0]);
}

/* How much the run sounds like language, rather than like the letters that generators have. */
static title_look judge_sound(const char *run, size_t size)
{
    size_t vowels = 0;
    size_t consonants = 0;
    uint32_t letters = 0;
    bool unusual = false;
    bool rare = false;
    for (size_t i = 0; i < size; i++) {
        int c = small_letter(run[i]);
        bool vowel = is_among(c, "aeiouy");
        vowels += vowel;
        consonants = vowel ? 0 : consonants + 1;
        if (consonants > 4)
            return TITLE_POSSIBLE;
        letters |= UINT32_C(1) << (c & 31);
        unusual |= c > 'h' && c < 'x';
        rare |= is_among(c, "jqxz");
    }
    if (size < SHORT_RUN || !vowels || !unusual || 2 * (size_t)__builtin_popcount(letters) <= size)
        return TITLE_POSSIBLE;
    return size >= LONG_RUN && 3 * vowels >= size && !rare ? TITLE_LIKELY : TITLE_READABLE;
}

static bool is_formula(const char *line, const char *end)
{
    for (const char *at = line; at < end;) {
        if (*at == '\\' || (*at == '(' && at > line && is_letter(at[-1])))
            return true;
        if (is_letter(*at))
            at = letters_end(at, end);
        else if (is_among(plain_symbol(&at, end), "^*<[{"))
            return true;
    }
    return false;
}

title_look title_judge(const char *line, size_t size)
{
    if (size > LONGEST_TITLE || is_formula(line, line + size))
        return TITLE_NO;
    title_look best = TITLE_POSSIBLE;
    bool mixed = false; /* some run has capitals inside it */
    bool heading = false;
    const char *readable_end = NULL;
    for (const char *at = line, *end = line + size; at < end;) {
        if (!is_letter(*at)) {
            at++;
            continue;
        }
        const char *run = at;
        at = letters_end(run, end);
        size_t length = (size_t)(at - run);
        size_t known = length >= SHORT_RUN ? heading_length(run, length) : 0;
        bool prose = cased_like_prose(run, length);
        title_look look = prose ? judge_sound(run, length) : TITLE_NO;
        if (known >= LONG_RUN || (look >= TITLE_READABLE && readable_end && *readable_end == ' '))
            return TITLE_CERTAIN;
        if (look >= TITLE_READABLE)
            readable_end = at;
        heading |= known && prose;
        mixed |= !prose;
        best = look > best ? look : best;
    }
    if (heading)
        return TITLE_LIKELY;
    return !mixed ? best : readable_end ? TITLE_POSSIBLE : TITLE_NO;
}
