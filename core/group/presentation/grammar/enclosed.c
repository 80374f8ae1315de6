/* Generators and relators in one pair of brackets. A bar or a colon between them leaves no doubt. A
 * semicolon and a slash also stand in lists of relators, so they part generators from relators only
 * where the list would start by killing each generator. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

/* What comes before a semicolon or a slash. */
typedef struct {
    int count;        /* of names; 0 if it is not just a run of generators */
    uint32_t letters; /* that they start with */
    bool has_comma, has_number;
} head;

/* Passes one letter, Greek or not, and its number. */
static bool take_generator(parser *h, head *found)
{
    static const char *const numbers[] = {"@", "_@", "_{@}", NULL};
    const char *start = h->at;
    if (*start == '\\')
        h->at = letters_end(start + 1, h->end);
    else if (!alphabet_may_start(utf8_next(&h->at, h->end)))
        return false;
    bool numbered = h->at < h->end && !is_space(*h->at) && paste_take_any(h, numbers);
    if (is_letter(*start) && !numbered && (found->letters & bit_of(*start)))
        return false;
    found->has_number |= numbered;
    found->letters |= is_letter(*start) ? bit_of(*start) : 0;
    return h->at == h->end || is_space(*h->at) || *h->at == ',';
}

static head head_of(const char *at, const char *end)
{
    parser h = {.at = at, .end = end};
    head found = {0};
    for (; parser_peek(&h) != PARSER_END; found.count++) {
        if (!paste_take(&h, "...") && !take_generator(&h, &found))
            return (head){0};
        found.has_comma |= parser_take(&h, ',');
    }
    return found;
}

/* Whether there are words, and they use no other letters than these and e. */
static bool uses_only(uint32_t letters, const char *at, const char *end)
{
    uint32_t used = 0;
    for (; at < end; at++)
        used |= is_letter(*at) ? bit_of(*at) : 0;
    return (used & letters) && !(used & ~(letters | bit_of('e')));
}

/* The semicolon or slash that ends the generators, in the bracket at hand; else NULL. */
static const char *weak_bar(const parser *r)
{
    const char *bar = bracket_find(r->at, r->end, ";/");
    const char *closer = bracket_find(r->at, r->end, "");
    if (bar == closer || !paste_ends_at(r, closer + (closer < r->end)) ||
        (*bar == '/' && is_among(*r->at, "([") && !is_space(bar[-1])))
        return NULL;
    head h = head_of(r->at + 1, bar);
    if (h.count > 1 && h.has_comma)
        return *bar == ';' || is_space(bar[-1]) || uses_only(h.letters, bar, closer) ? bar : NULL;
    bool fits = h.count == 1 ? r->ambient_rank <= 1 && (!is_among(*r->at, "([") || *bar == ';')
                             : h.count && *bar == ';' && memchr(bar, ',', (size_t)(closer - bar));
    return fits && !h.has_number && uses_only(h.letters, bar, closer) ? bar : NULL;
}

/* The same, or a bar, in a text with no brackets around it. */
static const char *bare_bar(const parser *r)
{
    const char *bar = r->at;
    while (bar < r->end && !is_among(*bar, "|;=^*([<:"))
        bar++;
    if (bar == r->end || bar == r->at || !is_among(*bar, "|;"))
        return NULL;
    if (*bar == '|')
        return bar;
    head h = head_of(r->at, bar);
    return h.has_comma && h.count > 1 && uses_only(h.letters, bar, r->end) ? bar : NULL;
}

/* Whether the bracket at hand is how Regina writes a group with no relators: < a b c >, with just
 * those spaces, or < g0 .. g27 >. A rank that disagrees shows it to be a relator. */
static bool bare_generators_ahead(const parser *r)
{
    parser ahead = {.at = r->at, .end = r->end};
    if (paste_take(&ahead, "< g0 .. g@ >"))
        return true;
    const char *at = r->at + 1;
    int count = 0;
    for (; r->end - at > 1 && *at == ' ' && count < LETTER_ALPHABET && at[1] == 'a' + count;
         at += 2)
        count++;
    return *r->at == '<' && r->end - at > 1 && *at == ' ' && at[1] == '>' &&
           (!r->ambient_rank || r->ambient_rank == (count ? count : 1));
}

static bool read_bare_generators(parser *r)
{
    const char *closer = bracket_find(r->at, r->end, "");
    stretch list = {r->at + 1, closer};
    r->at = closer + 1;
    paste_of(r)->is_free = paste_of(r)->saw.bare_generators = true;
    return generators_declare(r, list);
}

/* Passes a sign that stands for no relators. */
static void skip_nothing(parser *r)
{
    static const char *const signs[] = {"*", "-", "∅", "\\emptyset", "\\varnothing", NULL};
    const char *start = r->at;
    if (paste_take_any(r, signs) && parser_peek(r) != PARSER_END && bracket_step(*r->at) >= 0)
        r->at = start;
}

static bool read_halves(parser *r, const char *opener, const char *bar)
{
    if ((opener && !parser_open(r)) || !generators_declare(r, (stretch){r->at, bar}))
        return false;
    r->at = bar + 1;
    parser_take(r, '|'); /* a tall bar is copied from a web page as two */
    skip_nothing(r);
    return relators_read(r, LIST_INSIDE, opener, r->end);
}

static const char *find_bar(const parser *r)
{
    const char *bar = bracket_find(r->at, r->end, "|:");
    if (bar < r->end && is_among(*bar, "|:"))
        return bar;
    return paste_of(r)->format_1 ? NULL : weak_bar(r);
}

bool enclosed_read(parser *r, bool *taken)
{
    static const char *const names[] = {
        "Finitely presented group", "Group", "FPGroup", "FinitelyPresentedGroup", "gp", "Gp", NULL};
    bool format_1 = paste_of(r)->format_1;
    const char *start = r->at;
    bool wrapped = paste_take(r, "<regina.GroupPresentation:");
    bool named = paste_take_any(r, names);
    paste_of(r)->saw.sage |=
        named && r->at - start > 20 && !memcmp(r->at - 6, " group", 6) && parser_peek(r) == '<';
    bool opens = bracket_step(parser_peek(r)) > 0;
    bool is_bare = opens && !format_1 && !named && bare_generators_ahead(r);
    const char *bar = opens && !is_bare ? find_bar(r) : NULL;
    *taken = true;
    if (is_bare || bar)
        return (bar ? read_halves(r, r->at, bar) : read_bare_generators(r)) &&
               (!wrapped || parser_take(r, '>') || refuse_unclosed(r, start));
    r->at = start;
    bar = format_1 || paste_of(r)->statements || parser_peek(r) == PARSER_END ? NULL : bare_bar(r);
    *taken = bar != NULL;
    return !bar || read_halves(r, NULL, bar);
}
