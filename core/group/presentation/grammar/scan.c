/* Looking ahead in the plain text. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

static bool is_name_byte(int c)
{
    return is_letter(c) || is_digit(c) || c == '_';
}

stretch paste_take_name(parser *r)
{
    if (!is_letter(parser_peek(r)))
        return (stretch){0};
    stretch name = {r->at};
    while (r->at < r->end && is_name_byte(*r->at))
        r->at++;
    name.end = r->at;
    return name;
}

static bool take_part(parser *r, char part)
{
    if (part == ' ') {
        parser_peek(r);
        return true;
    }
    if (r->at == r->end)
        return false;
    if (part == '%')
        return paste_take_name(r).at != NULL;
    if (part != '@')
        return *r->at++ == part;
    const char *start = r->at;
    r->at = digits_end(start, r->end);
    return r->at > start;
}

bool paste_take(parser *r, const char *pattern)
{
    const char *start = r->at;
    parser_peek(r);
    while (*pattern && take_part(r, *pattern))
        pattern++;
    bool taken = !*pattern && !(is_letter(pattern[-1]) && r->at < r->end && is_name_byte(*r->at));
    if (!taken)
        r->at = start;
    return taken;
}

bool paste_take_any(parser *r, const char *const *patterns)
{
    int c = parser_peek(r);
    for (; *patterns; patterns++)
        if ((is_among(**patterns, "%@") || (unsigned char)**patterns == c) &&
            paste_take(r, *patterns))
            return true;
    return false;
}

bool stretch_equal(stretch a, stretch b)
{
    return a.at && b.at && a.end - a.at == b.end - b.at &&
           memcmp(a.at, b.at, (size_t)(a.end - a.at)) == 0;
}

const char *line_end(const char *at, const char *end)
{
    while (at < end && *at != '\n' && *at != '\r')
        at++;
    return at;
}

bool paste_ends_at(const parser *r, const char *at)
{
    while (at < r->end && (is_space(*at) || is_among(*at, ",;$")))
        at++;
    return at == r->end;
}
