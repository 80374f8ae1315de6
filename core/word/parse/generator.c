/* The spellings of a generator: a letter, a stem with a number, a signed integer, or a name. */
#include "core/word/parse/parser.h"

int64_t number_read(parser *r)
{
    const int64_t most = INT64_C(1) << 32;
    int64_t n = 0;
    for (; r->at < r->end && is_digit(*r->at); r->at++) {
        n = 10 * n + (*r->at - '0');
        if (n > most)
            n = most;
    }
    return n;
}

static bool push_number(parser *r, uint64_t stem, int64_t number, bool inverse, const char *at)
{
    return notation_add_number(r, stem, number, at) &&
           (tape_push(&r->tape, (letter)(2 * (number - 1) + inverse)) || parser_tape_failed(r, at));
}

bool integer_read(parser *r)
{
    const char *start = r->at;
    if (*start == '-' || *start == '+')
        r->at++;
    if (r->at == r->end || !is_digit(*r->at))
        return parser_refuse(r, start, "a signed integer is needed here, as in [1,-2]");
    return push_number(r, NOTATION_INTEGERS, number_read(r), *start == '-', start);
}

bool member_read(parser *r, const char *dot)
{
    const char *start = r->at;
    uint64_t stem = 0;
    for (const char *at = start; at < dot; at++)
        stem = (stem * 131 + (uint64_t)small_letter(*at)) % (UINT64_C(1) << 56);
    r->at = dot + 1;
    return push_number(r, stem ? stem : 1, number_read(r), false, start);
}

/* x[1] or gens[1]. X[1] is another notation, since it may or may not be meant as an inverse. */
static bool read_indexed(parser *r, const char *bracket)
{
    const char *start = r->at;
    uint64_t stem = hash_bytes(0, start, (size_t)(bracket - start)) % (UINT64_C(1) << 56);
    r->at = bracket + 1;
    int64_t number = number_read(r);
    r->at++;
    return push_number(r, stem | 1 << 8, number, false, start);
}

/* x1, x_1 or x_{1}. */
static bool read_numbered(parser *r)
{
    const char *start = r->at++;
    bool glued = *r->at != '_';
    r->at += !glued;
    const char *brace = r->at < r->end && *r->at == '{' ? r->at : NULL;
    if (brace)
        r->at = spaces_end(brace + 1, r->end);
    if (r->at == r->end || !is_digit(*r->at))
        return parser_refuse(r, start + 1,
                             "a subscript is a number, as in x_1; list other names in --alphabet");
    int64_t number = number_read(r);
    if (brace && !parser_take(r, '}'))
        return parser_refuse(r, brace, "unclosed bracket: a subscript is a number, as in x_{1}");
    int stem = small_letter(*start);
    notation_record *n = &r->notation;
    if (number == 0 && parser_reads_relators(r)) {
        n->zero_stem = *start;
        return tape_push(&r->tape, 0) || parser_tape_failed(r, start);
    }
    if (stem != 'x') {
        bool customary = stem == 'f' || stem == 'g';
        if (!n->doubt.stem)
            n->doubt.first.at = start;
        n->doubt.stem = (char)stem;
        n->doubt.small |= !is_capital(*start);
        n->doubt.one |= number == 1;
        n->doubt.glued |= glued && !customary;
    }
    return push_number(r, (uint64_t)stem, number, is_capital(*start), start);
}

static bool refuse_name(parser *r, const char *advice)
{
    const char *end = r->at;
    while (end < r->end && (alphabet_may_start((unsigned char)*end) || is_digit(*end)))
        end++;
    return parser_refuse(r, r->at, "%s %s", excerpt_of(r->at, end).text, advice);
}

static bool read_names(parser *r, bool one)
{
    for (;;) {
        letter x = 0;
        const char *next = alphabet_match(&x, &r->alphabet, r->at, r->end);
        int c = next && next < r->end ? (unsigned char)*next : PARSER_END;
        if (!next || (is_digit(c) && !r->dialect))
            return refuse_name(r, "is not in the alphabet");
        if (r->alphabet.tangled && alphabet_may_start(c))
            return refuse_name(r, "is not in the alphabet, where some names begin with others; "
                                  "put * between generators");
        if (!tape_push(&r->tape, x))
            return parser_tape_failed(r, r->at);
        r->at = next;
        /* A capital might begin Comm(...), which is for the caller to see. */
        if (one || !alphabet_may_start(c) || is_capital(c))
            return true;
    }
}

bool generators_read(parser *r, bool one)
{
    const char *start = r->at;
    if (r->alphabet.names.table.count)
        return *start == '$' ? refuse_unexpected(r) : read_names(r, one);
    const char *end = *start == '$' ? start + 1 : letters_end(start, r->end);
    if (end == start)
        return refuse_unexpected(r);
    const char *index_end = end < r->end && *end == '[' ? digits_end(end + 1, r->end) : end;
    if (index_end > end + 1 && index_end < r->end && *index_end == ']')
        return read_indexed(r, end);
    const char *dot = digits_end(end, r->end);
    if (r->end - dot > 1 && *dot == '.' && is_digit(dot[1]))
        return member_read(r, dot);
    if (dot > end || (end < r->end && *end == '_')) {
        if (end - start == 1)
            return read_numbered(r);
        return refuse_name(r, "mixes letters and numbers; write a power as ab^2, number generators "
                              "as x1, x2, or list their names in --alphabet");
    }
    r->at = one ? start + 1 : end;
    uint32_t used = 0;
    if (!tape_push_text(&r->tape, &used, start, (size_t)(r->at - start)))
        return parser_tape_failed(r, start);
    return notation_add_letters(r, used, start);
}
