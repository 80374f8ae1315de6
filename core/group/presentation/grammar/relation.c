/* A relator, or a chain of equations. u = v = 1 gives u and v, which are shorter to trace than the
 * uv⁻¹ and vw⁻¹ that u = v = w gives. */
#include "core/group/presentation/grammar/paste.h"

typedef struct {
    stretch text;
    bool is_empty;       /* it has no letters */
    bool is_identity;    /* it is just 1 or e */
    bool is_spaced;      /* some factors have only space between them */
    bool has_commutator; /* one whose conventions differ */
    bool is_commutator;  /* it is one such, or a power of one */
} side;

static bool has_generator(const char *at, const char *end)
{
    for (; at < end; at++)
        if (alphabet_may_start((unsigned char)*at) || *at == '.')
            return true;
    return false;
}

/* Passes e, if it is a whole side and may be the identity. With an alphabet it is an atom. */
static bool take_e_side(parser *r, bool is_first)
{
    paste *p = paste_of(r);
    const char *start = r->at;
    if (p->e_is_generator || r->alphabet.names.table.count || !atom_e_ahead(r))
        return false;
    r->at++;
    int c = parser_peek(r);
    bool ends = c == PARSER_END || bracket_step(c) < 0 || is_among(c, ",;\"") ||
                (c == '\'' && r->in_quotes) || (!is_among(c, "*/^") && parser_passed_break(r));
    bool taken = c == '=' || (ends && !is_first);
    p->saw.e_side |= taken;
    r->at = taken ? r->at : start;
    return taken;
}

static bool read_side(side *s, parser *r, bool is_first)
{
    paste *p = paste_of(r);
    size_t size = r->tape.size;
    parser_peek(r);
    const char *start = r->at;
    p->commutators = 0;
    p->dialect.saw_space = false;
    if (!take_e_side(r, is_first) && !word_read(r))
        return false;
    const char *end = r->at;
    while (is_space(end[-1]) || end[-1] == '$')
        end--;
    *s = (side){{start, end}, r->tape.size == size};
    s->is_identity = s->is_empty && end == start + 1;
    s->is_spaced = p->dialect.saw_space;
    s->has_commutator = p->commutators > 0;
    s->is_commutator = p->commutators == 1 && !has_generator(start, p->commutator.at) &&
                       !has_generator(p->commutator.end, end);
    return true;
}

/* Whether something longer than a generator and its exponent stands between the spaces. */
static bool has_words(const parser *r, stretch text)
{
    for (const char *at = text.at; at + 1 < text.end; at++)
        if (is_among(*at, "*([") ||
            (r->alphabet.longest <= 1 && is_letter(at[1]) && !is_space(*at)))
            return true;
    return false;
}

/* For a side that is a relator by itself. */
static void watch_relator(parser *r, const side *s)
{
    paste_of(r)->saw.convention |= s->has_commutator && !s->is_commutator;
}

static void watch_equation(parser *r, const side *left, const side *right)
{
    if (left->is_empty || right->is_empty)
        watch_relator(r, left->is_empty ? right : left);
    else
        paste_of(r)->saw.convention |= left->has_commutator || right->has_commutator;
}

/* Finds the last side of the chain whose first = is at hand, storing nothing. */
static bool look_along(side *last, parser *r)
{
    paste *p = paste_of(r);
    const char *start = r->at;
    letter_tape tape = r->tape;
    r->tape.words = NULL;
    bool read = true;
    while (read && parser_take(r, '=')) {
        read = read_side(last, r, false);
        p->saw.generator_side |= read && !last->is_empty && last->text.end == last->text.at + 1;
        p->saw.spaced_words |= read && last->is_spaced && parser_peek(r) == '=';
    }
    r->tape = tape;
    r->at = start;
    return read;
}

/* Reads up to the last side, which is the identity. */
static bool read_each_alone(parser *r, side s, const side *last)
{
    for (;;) {
        watch_relator(r, &s);
        parser_take(r, '=');
        parser_peek(r);
        if (r->at == last->text.at)
            break;
        if (!tape_end_word(&r->tape))
            return parser_tape_failed(r, r->at);
        if (!read_side(&s, r, false))
            return false;
    }
    r->at = last->text.end;
    return true;
}

static bool read_each_with_next(parser *r, side left)
{
    while (parser_take(r, '=')) {
        const char *start = r->at;
        size_t middle = r->tape.size;
        side right;
        if (!read_side(&right, r, false))
            return false;
        tape_invert(&r->tape, middle);
        watch_equation(r, &left, &right);
        if (parser_peek(r) != '=')
            break;
        r->at = start;
        if (!tape_end_word(&r->tape))
            return parser_tape_failed(r, start);
        if (!read_side(&left, r, false))
            return false;
    }
    return true;
}

bool relation_read(parser *r)
{
    paste *p = paste_of(r);
    side first;
    side last = {0};
    if (!read_side(&first, r, true))
        return false;
    p->saw.items++;
    if (parser_peek(r) != '=') {
        p->saw.pairs += *first.text.at == '[' && first.is_commutator && first.text.end[-1] == ']';
        watch_relator(r, &first);
        p->saw.spaced |= first.is_spaced;
        p->saw.spaced_words |= first.is_spaced && has_words(r, first.text);
        return true;
    }
    p->saw.generator_side |= !first.is_empty && first.text.end == first.text.at + 1;
    if (!look_along(&last, r))
        return false;
    return last.is_identity ? read_each_alone(r, first, &last) : read_each_with_next(r, first);
}

bool relation_e_is_generator(const parser *r)
{
    enum { E_RANK = 5, X_RANK = 24 };
    uint32_t letters = r->notation.letters;
    if (r->notation.stem || (only_xyz(letters) && r->ambient_rank < X_RANK))
        return false;
    if (r->ambient_rank)
        return r->ambient_rank >= E_RANK;
    if (letters >= bit_of('e'))
        return notation_plausible(letters | bit_of('e'));
    /* In ab = c, bc = d, cd = e it is the next generator. */
    return !letters || (letters >= bit_of('d') && paste_of(r)->saw.generator_side);
}
