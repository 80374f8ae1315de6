/* What a word about a presented group may have beyond one of a free group: commutators in brackets,
 * e for the identity, an apostrophe for an inverse, and an exponent that has lost its ^. */
#include "core/group/presentation/grammar/paste.h"

/* [u,v,w] is [[u,v],w], as in Magma. [u] is u. */
static bool read_commutator(parser *r, const char *name)
{
    paste *p = paste_of(r);
    const char *opener = r->at;
    size_t start = r->tape.size;
    if (!parser_open(r) || !word_read(r))
        return false;
    int before = p->commutators;
    size_t first = r->tape.size - start;
    while (parser_take(r, ',')) {
        size_t middle = r->tape.size;
        if (!word_read(r))
            return false;
        p->saw.long_pair |= first > 1 || r->tape.size - middle != 1;
        if (!tape_commutator(&r->tape, start, middle))
            return parser_tape_failed(r, opener);
        p->commutators++;
    }
    if (!parser_close(r, opener))
        return false;
    if (p->commutators > before)
        p->commutator = (stretch){name, r->at};
    return true;
}

/* Moves to the bracket of a commutator, if one is at hand. */
static bool take_commutator(parser *r)
{
    const char *start = r->at;
    if (*start == '[')
        return true;
    if (*start != '(' && !(*start == 'c' && parser_take_call(r, "comm", '(')))
        return false;
    const char *comma = bracket_find(r->at, r->end, ",");
    bool found = comma < r->end && *comma == ',';
    r->at = found ? r->at : start;
    return found;
}

bool atom_e_ahead(const parser *r)
{
    const char *next = r->at + 1;
    if (r->at == r->end || small_letter(*r->at) != 'e')
        return false;
    return next == r->end ||
           !(alphabet_may_start((unsigned char)*next) || is_digit(*next) || *next == '.');
}

/* Passes a name for the identity that no generator has. */
static bool take_identity(parser *r)
{
    static const char *const names[] = {"ε", "ϵ", "\\epsilon", "\\varepsilon", NULL};
    enum { E_RANK = 5 };
    letter x = 0;
    bool named = r->alphabet.names.table.count;
    if ((small_letter(*r->at) != 'e' && *r->at != '\\' && (unsigned char)*r->at < 0x80) ||
        (named && alphabet_match(&x, &r->alphabet, r->at, r->end)))
        return false;
    if (!atom_e_ahead(r))
        return paste_take_any(r, names);
    bool taken = named || (r->ambient_rank && r->ambient_rank < E_RANK);
    r->at += taken;
    return taken;
}

/* Words about a group may call it anything but what begins a generator's own name, as g.1 may. */
static bool is_group_name(const parser *r, stretch name)
{
    if (paste_of(r)->free_group.at)
        return stretch_equal(name, paste_of(r)->free_group);
    if (!name.at || name.end == r->end || *name.end != '.')
        return false;
    letter x = 0;
    const char *end = alphabet_match(&x, &r->alphabet, name.at, r->end);
    return !end || (end <= name.end && is_capital(*name.at));
}

/* The dot of F.1 beside the generators' names, or of GAP's S_4.1; else NULL. */
static const char *member_dot(const parser *r)
{
    enum { LONGEST_NAME = 64 };
    const paste *p = paste_of(r);
    bool named = r->alphabet.names.table.count;
    if (named ? !p->free_group.at && parser_reads_relators(r)
              : r->end - r->at < 2 || r->at[1] != '_')
        return NULL;
    parser ahead = {.at = r->at,
                    .end = r->end - r->at > LONGEST_NAME ? r->at + LONGEST_NAME : r->end};
    bool fits = named ? paste_take(&ahead, "$") || is_group_name(r, paste_take_name(&ahead))
                      : is_letter(*ahead.at++) && paste_take(&ahead, "_@");
    const char *dot = ahead.at;
    return fits && r->end - dot > 1 && *dot == '.' && is_digit(dot[1]) ? dot : NULL;
}

static bool read_atom(parser *r, bool *taken)
{
    const char *start = r->at;
    if (paste_of(r)->may_define || paste_of(r)->defined.known) {
        bool read = definitions_read_atom(r, taken);
        if (!read || *taken)
            return read;
    }
    *taken = true;
    if (take_commutator(r))
        return read_commutator(r, start);
    if (take_identity(r)) {
        const char *next = spaces_end(r->at, r->end);
        bool begins_word = next < line_end(r->at, next + (next < r->end)) &&
                           (alphabet_may_start((unsigned char)*next) || is_among(*next, "(["));
        return !begins_word || (unsigned char)*start >= 0x80 ||
               parser_refuse(r, start,
                             "the identity cannot begin a word; put a comma or * after it");
    }
    const char *dot = member_dot(r);
    if (dot && paste_of(r)->counts_from_0)
        return parser_refuse(r, start,
                             "Sage counts %s from 0, and GAP from 1; write the generators' names",
                             excerpt_of(start, dot + 2).text);
    *taken = dot != NULL;
    return !dot || member_read(r, dot);
}

/* a2 and a-1, as a² and a⁻¹ come out of a PDF. The digits of a subscript are never an exponent. */
static bool read_bare_exponent(parser *r, size_t start, bool *raised)
{
    const char *sign = r->at;
    const char *digits = sign + (*sign == '-');
    if (digits == r->end || !is_digit(*digits))
        return true;
    bool after_digit = digits == sign && is_digit(sign[-1]);
    const char *mark = sign - 1;
    while (is_digit(*mark))
        mark--;
    if (*digits == '0' || (after_digit && *mark == '_'))
        return parser_refuse(r, mark - (*mark == '_'), "%s is not in the alphabet",
                             excerpt_of(mark - (*mark == '_'), digits_end(digits, r->end)).text);
    paste_of(r)->saw.digit_power |= after_digit;
    r->at = digits;
    int64_t exponent = number_read(r);
    *raised = true;
    return tape_power(&r->tape, start, digits > sign ? -exponent : exponent) ||
           parser_tape_failed(r, sign);
}

static bool read_suffix(parser *r, size_t start, bool *raised)
{
    if (r->at == r->end || (r->tape.size == start && bracket_step(r->at[-1]) == 0))
        return true;
    if (*r->at == '\'' && !r->in_quotes) {
        tape_invert(&r->tape, start);
        r->at++;
    }
    return !r->alphabet.names.table.count || r->at == r->end ||
           read_bare_exponent(r, start, raised);
}

static bool read_word(parser *r)
{
    paste *p = paste_of(r);
    p->commutators = 0;
    bool read = word_read(r);
    p->saw.convention |= p->commutators > 0;
    return read;
}

void paste_init(paste *p)
{
    *p = (paste){.dialect = {read_word, read_atom, read_suffix, definitions_take_number,
                             .bare_identity = true}};
}

void paste_clear(paste *p)
{
    buffer_clear(&p->names);
    buffer_clear(&p->later_names);
    buffer_clear(&p->defined.all);
    buffer_clear(&p->defined.latest);
    key_set_clear(&p->defined.names);
}
