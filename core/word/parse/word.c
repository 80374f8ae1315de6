/* One word.
 *
 *     word     = factor { [ "*" | "/" ] factor }
 *     factor   = atom [ ( "^" | "**" ) ( exponent | atom ) ]
 *     atom     = generator | identity | "(" word ")" | "{" word "}"
 *              | Comm(word, word) | Inverse(word)
 *
 * Recursion goes only through brackets, whose depth is limited. */
#include "core/word/parse/parser.h"

#include <string.h>

static bool take_text(parser *r, const char *text)
{
    size_t size = strlen(text);
    if ((size_t)(r->end - r->at) < size || memcmp(r->at, text, size) != 0)
        return false;
    r->at += size;
    return true;
}

static const char *gap_identity_end(const parser *r)
{
    static const char name[] = "<identity";
    if ((size_t)(r->end - r->at) < sizeof name || memcmp(r->at, name, sizeof name - 1) != 0)
        return NULL;
    const char *at = spaces_end(r->at + sizeof name - 1, r->end);
    if (at < r->end && *at == '>' && r->dialect && r->dialect->bare_identity)
        return at + 1;
    if (r->end - at < 3 || (memcmp(at, "...", 3) != 0 && memcmp(at, "…", 3) != 0))
        return NULL;
    at = spaces_end(at + 3, r->end);
    return at < r->end && *at == '>' ? at + 1 : NULL;
}

bool word_identity_ahead(const parser *r)
{
    return gap_identity_end(r) != NULL;
}

static bool take_identity_call(parser *r)
{
    if (!parser_take_call(r, "One", '(') && !parser_take_call(r, "Id", '(') &&
        !parser_take_call(r, "Identity", '('))
        return false;
    r->at++;
    parser_skip_name(r);
    return parser_take(r, ')');
}

/* Passes the identity, if it is at hand: 1, ε, <identity ...>, or a call such as One(F). */
static bool take_identity(parser *r)
{
    const char *start = r->at;
    if (*start == '1' && digits_end(start, r->end) == start + 1)
        r->at++;
    else if (*start == '<' && word_identity_ahead(r))
        r->at = gap_identity_end(r);
    else if ((*start == 'O' || *start == 'I') && !take_identity_call(r))
        r->at = start;
    else if ((unsigned char)*start >= 0x80 && !r->alphabet.names.table.count)
        return take_text(r, "ε") || take_text(r, "ϵ");
    return r->at != start;
}

static bool read_bracket(parser *r)
{
    const char *opener = r->at;
    if (!parser_open(r))
        return false;
    if (parser_peek(r) != PARSER_END && !word_read(r))
        return false;
    if (parser_peek(r) == ',' && memchr(r->at, bracket_closer(*opener), (size_t)(r->end - r->at)))
        return refuse_commutator(r, opener);
    if (is_among(parser_peek(r), ",;"))
        return refuse_unclosed(r, opener);
    return parser_close(r, opener);
}

static bool read_commutator(parser *r)
{
    const char *opener = r->at;
    size_t start = r->tape.size;
    if (!parser_open(r) || !word_read(r))
        return false;
    size_t middle = r->tape.size;
    bool second = parser_take(r, ',');
    if (second && !word_read(r))
        return false;
    if (parser_peek(r) == (second ? ',' : ')'))
        return parser_refuse(r, r->at,
                             "Comm takes two words, as in Comm(a,b) or Comm(Comm(a,b),c)");
    return parser_close(r, opener) &&
           (tape_commutator(&r->tape, start, middle) || parser_tape_failed(r, opener));
}

static bool starts_generator(int c)
{
    return alphabet_may_start(c) || c == '$';
}

/* Reads an atom or, unless `one`, a run of generators. *last is where the last atom starts. */
static bool read_atom(parser *r, size_t *last, bool one)
{
    int c = parser_peek(r);
    *last = r->tape.size;
    bool taken = false;
    if (r->dialect && c != PARSER_END && !r->dialect->read_atom(r, &taken))
        return false;
    if (taken)
        return true;
    if (c == '(' || c == '{')
        return read_bracket(r);
    if (c == 'C' && parser_take_call(r, "Comm", '('))
        return read_commutator(r);
    if (c == 'I' && parser_take_call(r, "Inverse", '(')) {
        bool read = read_bracket(r);
        tape_invert(&r->tape, *last);
        return read;
    }
    if (c != PARSER_END && take_identity(r))
        return true;
    if (!starts_generator(c))
        return refuse_unexpected(r);
    if (!generators_read(r, one))
        return false;
    *last = r->tape.size - 1;
    return true;
}

/* After ^b or /b: with a generator straight after it, the reach of the sign is in doubt. */
static bool check_reach(parser *r, const char *sign)
{
    if (r->at == r->end || !alphabet_may_start((unsigned char)*r->at) || is_space(r->at[-1]) ||
        bracket_step(r->at[-1]) < 0)
        return true;
    return parser_refuse(r, sign, "a%cbc could be read two ways; write a%c(b*c) or (a%cb)*c", *sign,
                         *sign, *sign);
}

static bool read_conjugator(parser *r, size_t start, const char *sign)
{
    int c = parser_peek(r);
    bool bracket = c == '(' || c == '{';
    const char *inside = spaces_end(r->at + bracket, r->end);
    if (inside < r->end && (is_digit(*inside) || is_among(*inside, "-+")))
        return parser_refuse(r, r->at,
                             "an exponent is a whole number, as in a^-1 or a^{2^3}, or a word to "
                             "conjugate by, as in a^b");
    if (!bracket && c != '<' && c != '[' && !starts_generator(c))
        return parser_refuse(r, sign, "missing exponent: write a power as a^2 or a^-1");
    size_t middle = 0;
    return read_atom(r, &middle, true) && check_reach(r, sign) &&
           (tape_conjugate(&r->tape, start, middle) || parser_tape_failed(r, sign));
}

static bool read_exponent(parser *r, size_t start)
{
    const char *sign = r->at - 1;
    int64_t exponent = 0;
    if (!exponent_take(r, &exponent))
        return read_conjugator(r, start, sign);
    return tape_power(&r->tape, start, exponent) || parser_tape_failed(r, sign);
}

/* `divide` is the / before the factor, or NULL. */
static bool read_factor(parser *r, const char *divide)
{
    size_t start = 0;
    bool raised = false;
    if (!read_atom(r, &start, divide != NULL) ||
        (r->dialect && !r->dialect->read_suffix(r, start, &raised)) ||
        (divide && !check_reach(r, divide)))
        return false;
    if (!raised && exponent_take_sign(r) && !read_exponent(r, start))
        return false;
    if (exponent_take_sign(r))
        return parser_refuse(r, r->at - 1,
                             "a power of a power could be read two ways; use brackets, as in "
                             "(a^b)^2 or a^(b^2)");
    if (divide)
        tape_invert(&r->tape, start);
    return true;
}

/* Between two factors, a tab or a line break might be meant to end the word. */
static bool check_gap(parser *r)
{
    for (const char *at = r->at - 1; is_space(*at) || *at == '$'; at--)
        if (*at != ' ' && *at != '$')
            return parser_refuse(r, at,
                                 "a tab or line break here could end a word or continue it; put a "
                                 "comma or * before it");
    if (r->dialect && r->depth == r->list_depth && r->at[-1] == ' ')
        r->dialect->saw_space = true;
    return true;
}

static bool starts_factor(const parser *r, int c)
{
    return starts_generator(c) || c == '(' || c == '{' || (c == '[' && r->dialect);
}

bool word_read(parser *r)
{
    for (const char *divide = NULL;;) {
        bool is_one = parser_peek(r) == '1';
        const char *start = r->at;
        if (!read_factor(r, divide))
            return false;
        int c = parser_peek(r);
        divide = c == '/' ? r->at : NULL;
        if (c == '*' || c == '/')
            r->at++;
        else if (!starts_factor(r, c) || parser_passed_break(r))
            return true;
        else if (!check_gap(r))
            return false;
        else if (is_one)
            return parser_refuse(r, start,
                                 "a number cannot begin a word; the identity 1 stands "
                                 "alone, or with * after it");
    }
}
