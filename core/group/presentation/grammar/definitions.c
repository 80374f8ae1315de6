/* Names that a program gives to words, numbers and lists, as in B := b^-1, n := 5 or
 * L := GeneratorsOfGroup(F). A name keeps its text, which is read at each use with the names that
 * came before it. So nothing is read that the relators do not need. */
#include "core/group/presentation/grammar/paste.h"

enum {
    MOST_REREAD = 1 << 24
}; /* a few names, each used twice by the next, make a text of any size */

static const char *const generator_lists[] = {"GeneratorsOfGroup ( % )",
                                              "FreeGeneratorsOfFpGroup ( % )",
                                              "%.gens ( )",
                                              "%.generators ( )",
                                              "%.generators",
                                              NULL};

static const definition *definition_at(const definitions *d, uint32_t number)
{
    return (const definition *)(const void *)d->all.data + (number - 1);
}

bool definitions_add(parser *r, stretch name, definition entry)
{
    definitions *d = &paste_of(r)->defined;
    uint32_t n = key_set_add(&d->names, name.at, (size_t)(name.end - name.at));
    if (n == HASH_NONE ||
        (n == d->latest.size / sizeof n && !buffer_push(&d->latest, &(uint32_t){0}, sizeof n)))
        return parser_no_memory(r);
    uint32_t *latest = (uint32_t *)(void *)d->latest.data + n;
    entry.name = name;
    entry.earlier = *latest;
    if (!buffer_push(&d->all, &entry, sizeof entry))
        return parser_no_memory(r);
    *latest = d->known = (uint32_t)(d->all.size / sizeof entry);
    return true;
}

const definition *definitions_find(const parser *r, stretch name)
{
    definitions *d = &paste_of(r)->defined;
    uint32_t n = d->known && name.at
                     ? key_set_find(&d->names, name.at, (size_t)(name.end - name.at))
                     : HASH_NONE;
    uint32_t number = n == HASH_NONE ? 0 : ((const uint32_t *)(const void *)d->latest.data)[n];
    for (; number > d->known; d->reread++)
        number = definition_at(d, number)->earlier;
    return number ? definition_at(d, number) : NULL;
}

/* Passes the name at hand, if it is defined. kbmag's may be g.1 or _g1. */
static const definition *take_defined(parser *r)
{
    const char *start = r->at;
    if (!start || !paste_of(r)->defined.known)
        return NULL;
    stretch name = {start, start};
    while (name.end < r->end &&
           (is_letter(*name.end) || is_digit(*name.end) || *name.end == '_' ||
            (*name.end == '.' && digits_end(name.end + 1, r->end) > name.end + 1)))
        name.end++;
    paste_of(r)->defined.reread += (size_t)(name.end - name.at) / 64;
    const definition *d = definitions_find(r, name);
    r->at = d ? name.end : start;
    return d;
}

/* Applies a grammar to part of a definition's text. Whether that took all of it. */
static bool reread(parser *r, const definition *d, stretch text, int64_t *number)
{
    definitions *all = &paste_of(r)->defined;
    all->reread += (size_t)(d->text.end - d->text.at) + 1;
    if (all->reread > MOST_REREAD || r->depth == PARSER_MAX_DEPTH)
        return !number &&
               parser_fail(r, STALLINGS_LIMIT, d->name.at,
                           "over the limit of names %d deep, that stand for 16 MiB of text",
                           PARSER_MAX_DEPTH);
    stretch rest = {r->at, r->end};
    uint32_t known = all->known;
    all->known = (uint32_t)(d - definition_at(all, 1));
    r->at = text.at;
    r->end = text.end;
    r->depth++;
    bool read = number ? exponent_take_sum(r, number) && parser_peek(r) == PARSER_END
                       : word_read(r) && (parser_peek(r) == PARSER_END || refuse_unexpected(r));
    r->depth--;
    r->at = rest.at;
    r->end = rest.end;
    all->known = known;
    return read;
}

bool definitions_take_number(parser *r, int64_t *value)
{
    const definition *d = take_defined(r);
    return d && d->kind == DEFINED_AS_TEXT && reread(r, d, d->text, value);
}

/* Passes [i], and gives the place from 1; or else 0. */
static int64_t take_index(parser *r)
{
    int64_t index = 0;
    if (!parser_take(r, '[') || !exponent_take_sum(r, &index) || !parser_take(r, ']'))
        return 0;
    return index < 0 ? 0 : index + paste_of(r)->counts_from_0;
}

int64_t definitions_take_generator(parser *r)
{
    parser_peek(r);
    const char *start = r->at;
    const definition *d = take_defined(r);
    if (d ? d->kind == DEFINED_AS_GENERATORS : paste_take_any(r, generator_lists))
        return take_index(r);
    r->at = start;
    int64_t number = 0;
    if (stretch_equal(paste_take_name(r), paste_of(r)->free_group) && paste_take(r, ".(") &&
        exponent_take_sum(r, &number) && number > 0 && parser_take(r, ')'))
        return number;
    r->at = start;
    return -1;
}

/* An item of a list in square brackets, or none. */
static stretch item_of(stretch list, int64_t place)
{
    if (*list.at != '[' || list.end[-1] != ']')
        return (stretch){0};
    const char *start = list.at + 1;
    int64_t depth = 0;
    for (const char *at = start; place > 0 && at < list.end; at++) {
        depth += bracket_step(*at);
        if (depth > 0 || (depth == 0 && *at != ','))
            continue;
        if (--place == 0)
            return (stretch){start, at};
        start = at + 1;
    }
    return (stretch){0};
}

bool definitions_read_atom(parser *r, bool *taken)
{
    const char *start = r->at;
    int64_t number = paste_of(r)->may_define ? definitions_take_generator(r) : -1;
    const definition *d = number < 0 ? take_defined(r) : NULL;
    size_t size = r->tape.size;
    *taken = d || number >= 0;
    if (!*taken || (d && d->kind == DEFINED_AS_IDENTITY))
        return true;
    if (!d && number >= 1 && number <= r->ambient_rank)
        return tape_push(&r->tape, (letter)(2 * number - 2)) || parser_tape_failed(r, start);
    bool is_indexed = d && r->at < r->end && *r->at == '[';
    stretch text = is_indexed ? item_of(d->text, take_index(r)) : d ? d->text : (stretch){0};
    if (!text.at)
        return parser_refuse(r, start, "%s is not an item of that list",
                             excerpt_of(start, r->at).text);
    if (!is_indexed && *text.at == '[')
        return parser_refuse(r, start, "%s is a list, and a word is needed here",
                             excerpt_of(start, r->at).text);
    if (!reread(r, d, text, NULL))
        return false;
    if (d->kind == DEFINED_AS_INVERSE)
        tape_invert(&r->tape, size);
    return true;
}

/* At a semicolon, or in Python at the end of a line that has no bracket open. */
static const char *statement_end(const parser *r, bool has_colon)
{
    const char *at = r->at;
    for (int64_t depth = 0; at < r->end && *at != ';'; at++) {
        depth += bracket_step(*at);
        if (!has_colon && depth <= 0 && is_among(*at, "\n\r"))
            break;
    }
    while (at > r->at && is_space(at[-1]))
        at--;
    return at;
}

/* Whether the name comes again with [ after it. */
static bool is_indexed_later(const parser *r, stretch name)
{
    size_t size = (size_t)(name.end - name.at);
    for (const char *at = r->at; (at = memmem(at, (size_t)(r->end - at), name.at, size)); at++)
        if (at + size < r->end && at[size] == '[' && !is_letter(at[-1]))
            return true;
    return false;
}

bool definitions_read(parser *r, stretch name, bool *taken)
{
    paste *p = paste_of(r);
    bool has_colon = memchr(name.end, ':', (size_t)(r->at - name.end));
    bool is_list = parser_peek(r) == '[';
    definition d = {{r->at, statement_end(r, has_colon)}};
    parser whole = {.at = d.text.at, .end = d.text.end};
    if (paste_take_any(&whole, generator_lists) && whole.at == whole.end)
        d.kind = DEFINED_AS_GENERATORS;
    *taken = d.text.end > d.text.at && (!p->has_relators || d.kind == DEFINED_AS_GENERATORS) &&
             !stretch_equal(name, p->free_group) && (!is_list || is_indexed_later(r, name));
    if (!*taken)
        return true;
    r->at = d.text.end;
    p->has_named_word |= d.kind == DEFINED_AS_TEXT && !is_digit(*d.text.at);
    return definitions_add(r, name, d);
}
