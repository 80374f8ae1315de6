#include "core/word/text/plain.h"

#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

const char *letters_end(const char *at, const char *end)
{
    /* Eight at a time: the sums carry into a byte's top bit from 'a' up, and from past 'z' up. */
    for (uint64_t bytes; end - at >= 8; at += 8) {
        memcpy(&bytes, at, 8);
        uint64_t small = (bytes | EACH_BYTE(0x20)) & EACH_BYTE(0x7f);
        uint64_t inside = (small + EACH_BYTE(0x80 - 'a')) & ~(small + EACH_BYTE(0x7f - 'z'));
        if ((~inside | bytes) & EACH_BYTE(0x80))
            break;
    }
    while (at < end && is_letter(*at))
        at++;
    return at;
}

const char *bracket_find(const char *opener, const char *end, const char *set)
{
    int64_t depth = 1;
    for (const char *at = opener + 1; at < end; at++) {
        if (is_letter(*at))
            continue;
        if (depth == 1 && is_among(*at, set))
            return at;
        depth += bracket_step(*at);
        if (depth == 0)
            return at;
    }
    return end;
}

static const struct {
    int32_t first, last;
    int plain;
} characters[] = {
    {0x85, 0x85, '\n'},
    {0xa0, 0xa0, ' '},
    {0xb7, 0xb7, '*'},
    {0xd7, 0xd7, '*'},
    {0x2c6, 0x2c6, '^'},
    {0x2000, 0x200a, ' '},
    {0x2010, 0x2015, '-'},
    {0x2018, 0x201b, '\''},
    {0x201c, 0x201f, '"'},
    {0x2022, 0x2022, '*'},
    {0x2028, 0x2029, '\n'},
    {0x202f, 0x202f, ' '},
    {0x2032, 0x2032, '\''},
    {0x2044, 0x2044, '/'},
    {0x205f, 0x205f, ' '},
    {0x210e, 0x210e, 'h'},
    {0x2212, 0x2212, '-'},
    {0x2215, 0x2215, '/'},
    {0x2217, 0x2217, '*'},
    {0x2219, 0x2219, '*'},
    {0x2223, 0x2223, '|'},
    {0x22c5, 0x22c5, '*'},
    {0x2329, 0x2329, '<'},
    {0x232a, 0x232a, '>'},
    {0x2039, 0x2039, '<'},
    {0x203a, 0x203a, '>'},
    {0x2502, 0x2502, '|'},
    {0x27e8, 0x27e8, '<'},
    {0x27e9, 0x27e9, '>'},
    {0x3000, 0x3000, ' '},
    {0x3008, 0x3008, '<'},
    {0x3009, 0x3009, '>'},
    {0x200b, 0x200f, PLAIN_NOTHING},
    {0x202a, 0x202e, PLAIN_NOTHING},
    {0x2060, 0x2062, PLAIN_NOTHING},
    {0xfeff, 0xfeff, PLAIN_NOTHING},
};

static int plain_character(int32_t code)
{
    if (code >= 0x1d400 && code < 0x1d49c) { /* the bold and italic letters of typeset formulas */
        int i = (code - 0x1d400) % 52;
        return i < 26 ? 'A' + i : 'a' + i - 26;
    }
    if (code > 0xff00 && code < 0xff5f) /* full-width ASCII */
        return code - 0xff00 + ' ';
    for (size_t i = 0; i < sizeof characters / sizeof *characters; i++)
        if (code >= characters[i].first && code <= characters[i].last)
            return characters[i].plain;
    return PLAIN_UNCHANGED;
}

static const struct {
    char name[8];
    int plain;
} commands[] = {
    {"langle", '<'}, {"rangle", '>'}, {"lbrace", '{'}, {"rbrace", '}'}, {"lbrack", '['},
    {"rbrack", ']'}, {"cdot", '*'},   {"times", '*'},  {"ast", '*'},    {"mid", '|'},
    {"vert", '|'},   {"colon", ':'},  {"quad", ' '},   {"qquad", ' '},  {"left", ' '},
    {"middle", ' '}, {"right", ' '},  {"big", ' '},    {"bigl", ' '},   {"bigm", ' '},
    {"bigr", ' '},   {"Big", ' '},    {"Bigl", ' '},   {"Bigr", ' '},   {"Bigm", ' '},
    {"bigg", ' '},   {"biggl", ' '},  {"biggm", ' '},  {"biggr", ' '},  {"lvert", '|'},
    {"rvert", '|'},  {"Bigg", ' '},   {"Biggl", ' '},  {"Biggm", ' '},  {"Biggr", ' '},
};

/* *at is just after a backslash. */
static int plain_command(const char **at, const char *end)
{
    const char *start = *at;
    if (start == end)
        return PLAIN_UNCHANGED;
    if (is_space(*start)) {
        *at = spaces_end(start, end);
        size_t size = (size_t)(*at - start);
        return memchr(start, '\n', size) || memchr(start, '\r', size) ? PLAIN_NOTHING : ' ';
    }
    if (is_among(*start, "{}|,;:!()[]\\")) {
        ++*at;
        return is_among(*start, "{}|") ? *start : ' ';
    }
    *at = letters_end(start, end);
    size_t size = (size_t)(*at - start);
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strlen(commands[i].name) == size && memcmp(commands[i].name, start, size) == 0)
            return commands[i].plain;
    return PLAIN_UNCHANGED;
}

int plain_symbol(const char **at, const char *end)
{
    int32_t code = utf8_next(at, end);
    if (code == '\\')
        return plain_command(at, end);
    return code >= 0 && code < 0x80 ? code : plain_character(code);
}

/* The ASCII for a raised (mark '^') or lowered (mark '_') digit or sign, or 0. */
static char script_character(int32_t code, char mark)
{
    if (mark == '_')
        return (char)(code >= 0x2080 && code <= 0x2089 ? '0' + code - 0x2080 : 0);
    if (code == 0x2070 || (code >= 0x2074 && code <= 0x2079) || code == 0xb2 || code == 0xb3)
        return (char)('0' + (code & 0xf));
    if (code == 0x207b || code == 0xaf || code == 0x2c9 || code == 0x2d7)
        return '-';
    return (char)(code == 0xb9 ? '1' : code == 0x207a ? '+' : 0);
}

/* Appends, unless `out` is NULL, and returns the size. */
static size_t emit(buffer *out, const char *bytes, size_t size)
{
    if (out)
        buffer_add(out, bytes, size);
    return size;
}

/* Rewrites a whole superscript or subscript, if one starts here. Returns the size written. */
static size_t rewrite_script(buffer *out, const char **at, const char *end, char mark)
{
    size_t size = 0;
    for (const char *next = *at; next < end; *at = next) {
        char c = script_character(utf8_next(&next, end), mark);
        if (!c)
            break;
        if (size == 0)
            size += emit(out, (char[]){mark, '{'}, 2);
        size += emit(out, &c, 1);
    }
    return size ? size + emit(out, "}", 1) : 0;
}

static size_t rewrite_next(buffer *out, const char **at, const char *end)
{
    const char *start = *at;
    size_t size = rewrite_script(out, at, end, '^');
    if (size == 0)
        size = rewrite_script(out, at, end, '_');
    if (size)
        return size;
    int c = plain_symbol(at, end);
    if (c == PLAIN_UNCHANGED)
        return emit(out, start, (size_t)(*at - start));
    return c == PLAIN_NOTHING ? 0 : emit(out, &(char){(char)c}, 1);
}

bool plain_already(const char *text, size_t size)
{
    uint64_t all = 0;
    size_t i = 0;
    for (uint64_t bytes; i + 8 <= size; i += 8) {
        memcpy(&bytes, text + i, 8);
        all |= bytes;
    }
    for (; i < size; i++)
        all |= (unsigned char)text[i];
    return !(all & EACH_BYTE(0x80)) && !memchr(text, '\\', size);
}

void plain_write(buffer *out, const char *text, size_t size)
{
    for (const char *at = text, *end = text + size; at < end;) {
        const char *start = at;
        while (at < end && (unsigned char)*at < 0x80 && *at != '\\')
            at++;
        buffer_add(out, start, (size_t)(at - start));
        if (at < end)
            rewrite_next(out, &at, end);
    }
}

text_place plain_place(const char *text, size_t size, size_t offset, int64_t line)
{
    const char *end = text + size;
    const char *origin = text;
    size_t written = 0;
    for (const char *next = text; next < end; origin = next) {
        written += rewrite_next(NULL, &next, end);
        if (written > offset)
            break;
    }
    text_place place = {line, 1};
    for (const char *at = text; at < origin;) {
        int32_t code = utf8_next(&at, end);
        if (code == '\n' || (code == '\r' && (at == end || *at != '\n')))
            place = (text_place){place.line + 1, 1};
        else
            place.column++;
    }
    return place;
}

excerpt excerpt_of(const char *at, const char *end)
{
    excerpt e = {0};
    size_t size = 0;
    while (at < end && size + sizeof "1234..." <= sizeof e.text) {
        const char *start = at;
        int32_t code = utf8_next(&at, end);
        if (!utf8_is_printable(code)) {
            e.text[size++] = is_space(code) ? ' ' : '?';
        } else {
            memcpy(e.text + size, start, (size_t)(at - start));
            size += (size_t)(at - start);
        }
    }
    if (at < end)
        memcpy(e.text + size, "...", sizeof "...");
    return e;
}
