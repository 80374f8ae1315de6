/* kbmag's record of a rewriting system:
 *
 *     _RWS := rec(generatorOrder := [a,b,B], inverses := [a,B,b], equations := [[b^3,IdWord]]);
 *
 * The first of each pair of inverses is a generator of the group, unless it is the capital of the
 * other. One that is its own inverse gives the relator a^2. Other fields do not change the group.
 */
#include "core/group/presentation/grammar/paste.h"

enum { MOST_NAMES = 2 * STALLINGS_MAX_RANK };

typedef struct {
    stretch order, inverses, equations; /* each from its opening bracket to its closing one */
    buffer names, partners;             /* of stretch */
} system_record;

static bool find_fields(system_record *s, parser *r)
{
    const char *opener = r->at - 1;
    const char *closer = bracket_find(opener, r->end, "");
    if (closer == r->end)
        return refuse_unclosed(r, opener);
    for (int64_t depth = 0; r->at < closer;) {
        stretch *field = depth                                  ? NULL
                         : paste_take(r, "generatorOrder := [") ? &s->order
                         : paste_take(r, "inverses := [")       ? &s->inverses
                         : paste_take(r, "equations := [")      ? &s->equations
                                                                : NULL;
        if (field && field->at)
            return parser_refuse(r, r->at - 1, "the record has this field twice");
        if (field) {
            *field = (stretch){r->at - 1, bracket_find(r->at - 1, closer, "")};
            r->at = field->end + (field->end < closer);
            if (!is_among(parser_peek(r), ",)"))
                return refuse_unexpected(r);
        } else if (!paste_take_name(r).at && r->at < closer) {
            depth += bracket_step(*r->at++);
        }
    }
    r->at = closer + 1;
    return true;
}

/* The items of a list of names, of which some may be empty. */
static size_t split(buffer *out, stretch list)
{
    const char *at = spaces_end(list.at + 1, list.end);
    while (at < list.end && out->size <= MOST_NAMES * sizeof(stretch) && !out->failed) {
        const char *comma = memchr(at, ',', (size_t)(list.end - at));
        stretch name = {at, comma ? comma : list.end};
        at = comma ? spaces_end(comma + 1, list.end) : list.end;
        while (name.end > name.at && is_space(name.end[-1]))
            name.end--;
        buffer_add(out, &name, sizeof name);
    }
    return out->size / sizeof(stretch);
}

static stretch name_at(const buffer *list, size_t i)
{
    static const char none[] = "";
    return i < list->size / sizeof(stretch) ? ((const stretch *)(const void *)list->data)[i]
                                            : (stretch){none, none};
}

static bool is_power(stretch name)
{
    return memchr(name.at, '^', (size_t)(name.end - name.at));
}

/* Whether name i, rather than its inverse j, stands for the pair. */
static bool leads(const system_record *s, size_t i, size_t j)
{
    stretch name = name_at(&s->names, i);
    stretch other = name_at(&s->names, j);
    if (is_power(name) != is_power(other))
        return is_power(other);
    bool differ_in_case =
        *name.at != *other.at && small_letter(*name.at) == small_letter(*other.at);
    return differ_in_case ? !is_capital(*name.at) : i <= j;
}

static bool declare_name(const system_record *s, parser *r, size_t i, size_t count)
{
    paste *p = paste_of(r);
    stretch name = name_at(&s->names, i);
    stretch inverse = name_at(&s->partners, i);
    if (name.at == name.end || inverse.at == inverse.end)
        return parser_refuse(r, name.at,
                             "%s has no inverse, so this presents a monoid, not a group",
                             excerpt_of(name.at, name.end).text);
    size_t j = 0;
    while (j < count && !stretch_equal(name_at(&s->names, j), inverse))
        j++;
    if (j == count || !stretch_equal(name_at(&s->partners, j), name))
        return parser_refuse(r, inverse.at, "the inverse of this inverse must be %s",
                             excerpt_of(name.at, name.end).text);
    if (leads(s, i, j)) {
        buffer_printf(&p->names, "%s%.*s", p->names.size ? "," : "", (int)(name.end - name.at),
                      name.at);
        p->declared++;
        return true;
    }
    if (!is_power(name))
        return definitions_add(r, name, (definition){inverse, DEFINED_AS_INVERSE});
    parser rest = {.at = name.at + (inverse.end - inverse.at), .end = name.end};
    return (rest.at < rest.end && stretch_equal((stretch){name.at, rest.at}, inverse) &&
            paste_take(&rest, "^ - 1") && rest.at == rest.end) ||
           parser_refuse(r, name.at, "this must be a name, or its inverse's name with ^-1");
}

static bool read_squares(const system_record *s, parser *r, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        stretch name = name_at(&s->names, i);
        letter x = 0;
        if (!stretch_equal(name, name_at(&s->partners, i)))
            continue;
        alphabet_match(&x, &r->alphabet, name.at, name.end);
        if (!tape_push(&r->tape, x) || !tape_power(&r->tape, r->tape.size - 1, 2) ||
            !tape_end_word(&r->tape))
            return parser_tape_failed(r, name.at);
    }
    return true;
}

static bool read_equation(parser *r)
{
    const char *opener = r->at;
    if (*opener != '[')
        return parser_refuse(r, opener, "an equation is needed here, as in [a*b,b*a]");
    if (!parser_open(r) || !word_read(r))
        return false;
    size_t middle = r->tape.size;
    if (!parser_take(r, ','))
        return refuse_unexpected(r);
    if (!word_read(r) || !parser_close(r, opener))
        return false;
    tape_invert(&r->tape, middle);
    return tape_end_word(&r->tape) || parser_tape_failed(r, opener);
}

static bool read_system(system_record *s, parser *r)
{
    static const char identity[] = "IdWord";
    paste *p = paste_of(r);
    if (!s->order.at || !s->inverses.at || !s->equations.at)
        return parser_refuse(
            r, r->at - 1,
            "kbmag's record of a group needs the lists generatorOrder, inverses and "
            "equations");
    size_t count = split(&s->names, s->order);
    if (split(&s->partners, s->inverses) > count && count <= MOST_NAMES)
        return parser_refuse(r, s->inverses.at, "there are more inverses than generators");
    if (s->names.failed || s->partners.failed)
        return parser_no_memory(r);
    if (count > MOST_NAMES)
        return generators_declare_count(r, (int64_t)count, s->order.at);
    p->declaration = s->order.at;
    for (size_t i = 0; i < count; i++)
        if (!declare_name(s, r, i, count))
            return false;
    if (!definitions_add(r, (stretch){identity, &identity[sizeof identity - 1]},
                         (definition){.kind = DEFINED_AS_IDENTITY}) ||
        !generators_settle(r) || !read_squares(s, r, count))
        return false;
    const char *after = r->at;
    r->list_depth = -1;
    for (r->at = s->equations.at + 1; parser_peek(r) != ']'; parser_take(r, ','))
        if (r->at >= s->equations.end ? !refuse_unexpected(r) : !read_equation(r))
            return false;
    r->at = after;
    p->has_relators = true;
    return true;
}

bool kbmag_read(parser *r, bool *taken)
{
    static const char *const starts[] = {"_% := rec (", "% := rec (", "rec (", NULL};
    const char *start = r->at;
    *taken = paste_take_any(r, starts) && memmem(r->at, (size_t)(r->end - r->at), ":=", 2);
    if (!*taken) {
        r->at = start;
        return true;
    }
    if (paste_of(r)->declaration || paste_of(r)->settled)
        return parser_refuse(r, start, "this is a second group, or a subgroup; give one group");
    system_record s = {0};
    bool read = find_fields(&s, r) && read_system(&s, r);
    buffer_clear(&s.names);
    buffer_clear(&s.partners);
    return read;
}
