/* Saying why a text is refused, and how to write it instead. */
#include "core/word/parse/parser.h"

#include <string.h>

#define EQUATION "an equation is no word; only --relators takes equations"
#define PRESENTATION                                                                               \
    "this is a presentation, not a list of words; for the subgroups of that group, give it to "    \
    "the index job as --relators"

static const struct {
    const char *characters;
    const char *advice;
} misplaced[] = {
    {"-+", "a sign belongs in an exponent: write a^-1 or A for an inverse, and put signed integers "
           "in brackets, as in [[1,-2],[2,2]]"},
    {"0123456789", "a number is no word, but for 1, the identity: write a power as a^2, and signed "
                   "integers in brackets, as in [[1,-2],[2,2]]"},
    {"'\"", "quotes go in pairs around whole words, with commas between the words; an inverse is "
            "a^-1 or A"},
    {"*/^", "this sign needs a generator or a bracket on each side"},
    {")]}>", "this bracket closes nothing"},
    {"<", "angle brackets go once around the whole list of words, as in <ab,ba>"},
    {".", "a dot stands only in names such as F.1: write products with *, and every word in full"},
    {"~", "write a^-1 or A for an inverse, and a space or * for a product"},
    {"#", "comments are read only in files"},
    {"=", EQUATION},
    {",;", "a word is missing before this"},
};

static bool refuse_character(parser *r)
{
    const char *next = r->at;
    int32_t code = utf8_next(&next, r->end);
    if (code < 0)
        return parser_refuse(r, r->at, "the byte 0x%02X is not UTF-8; save the text as UTF-8",
                             (unsigned char)*r->at);
    if (code == '\\')
        return parser_refuse(r, r->at,
                             "%s is not understood; if it is a generator, list it in --alphabet",
                             excerpt_of(r->at, letters_end(next, r->end)).text);
    if (code < 0x80 && code > ' ' && code != 0x7f)
        return parser_refuse(r, r->at, "unexpected %c; write words as in abAB or a*b^-1", code);
    return parser_refuse(r, r->at, "unexpected character %s (U+%04X)%s",
                         excerpt_of(r->at, next).text, (unsigned)code,
                         code < 0xc0 ? "" : "; if it is a generator, list it in --alphabet");
}

bool refuse_unexpected(parser *r)
{
    int c = parser_peek(r);
    if (c == PARSER_END)
        return parser_refuse(r, r->at, "the text ends where a generator or a bracket should be");
    if (c == '[' && !r->dialect)
        return refuse_commutator(r, r->at);
    if (bracket_step(c) < 0 && r->depth)
        return parser_refuse(r, r->at, "a word is missing before this; the identity is 1");
    if (c == '.' && r->dialect && r->end - r->at > 1 && r->at[1] == '.')
        return parser_refuse(r, r->at, "dots cannot stand for words; write every one in full");
    if (c == '=' && parser_reads_relators(r))
        return parser_refuse(r, r->at, "= goes between two whole words, as in ab=ba");
    if (c == ':' && r->depth && !parser_reads_relators(r))
        return parser_refuse(r, r->at, PRESENTATION);
    for (size_t i = 0; i < sizeof misplaced / sizeof *misplaced; i++)
        if (is_among(c, misplaced[i].characters))
            return parser_refuse(r, r->at, "unexpected %c: %s", c, misplaced[i].advice);
    return refuse_character(r);
}

bool refuse_commutator(parser *r, const char *at)
{
    return parser_refuse(r, at,
                         "which commutator is meant by %s? Write Comm(a,b) or ABab for "
                         "a^-1*b^-1*a*b, or abAB for a*b*a^-1*b^-1. A list of words is written "
                         "<a,b>, and a part of a word (ab)^2",
                         *at == '[' ? "[a,b]" : "(a,b)");
}

bool refuse_unclosed(parser *r, const char *at)
{
    return parser_refuse(r, at, "unclosed bracket: this %c needs a %c", *at, bracket_closer(*at));
}

bool refuse_depth(parser *r, const char *at)
{
    return parser_fail(r, STALLINGS_LIMIT, at, "over the limit of brackets %d deep",
                       PARSER_MAX_DEPTH);
}

static const char *find(const char *start, const char *end, const char *part)
{
    return memmem(start, (size_t)(end - start), part, strlen(part));
}

/* Whether the brackets alone give a reason: they go too deep, or one left open has drawn in the
 * lines after it. */
static bool reconsider_brackets(parser *r, const char *start)
{
    int64_t depth = 0;
    const char *outermost = NULL;
    for (const char *at = start; at < r->end; at++) {
        if (depth == 0)
            outermost = at;
        depth += bracket_step(*at);
        if (depth > PARSER_MAX_DEPTH)
            return !refuse_depth(r, at);
    }
    const char *line_end = depth > 0 ? find(outermost, r->end, "\n") : NULL;
    return line_end && r->fault && r->fault >= line_end && !refuse_unclosed(r, outermost);
}

void refusal_reconsider(parser *r, const char *start)
{
    if (r->status != STALLINGS_BAD_INPUT || reconsider_brackets(r, start))
        return;
    const char *comment = parser_reads_relators(r) ? find(start, r->end, "/*") : NULL;
    if (comment && r->fault >= comment &&
        !parser_refuse(r, comment, "this comment is never closed"))
        return;
    const char *angle = find(start, r->end, "<");
    const char *bar = find(start, r->end, "|");
    if (angle && !r->dialect &&
        (find(angle, r->end, " generator") || find(angle, r->end, "group ")))
        (void)parser_refuse(r, angle,
                            "this is GAP's summary of a group, with no generators in it to read; "
                            "paste what GeneratorsOfGroup(H) prints");
    else if (bar && angle && angle < bar && !parser_reads_relators(r) && !find(start, angle, "sub"))
        (void)parser_refuse(r, bar, PRESENTATION);
    else if (bar && bar == r->fault && parser_reads_relators(r))
        (void)parser_refuse(r, bar,
                            "write a presentation as <a,b | a^2,b^3>, or only its relators");
}
