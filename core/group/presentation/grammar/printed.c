/* What programs print about a group: generators and relators under headings, as SnapPy, Regina,
 * Magma and GAP's Display have them, and the summaries of GAP, SymPy and Sage. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

static bool take_mark(parser *r)
{
    return !paste_take(r, ":=") && !paste_take(r, "= <") &&
           (paste_take(r, "=") || paste_take(r, ":"));
}

static bool take_heading(parser *r, const char *const *headings, bool needs_mark)
{
    const char *start = r->at;
    paste_take(r, "Group");
    if (paste_take_any(r, headings)) {
        const char *end = r->at;
        if (take_mark(r))
            return true;
        r->at = end;
        if (!needs_mark && spaces_end(end, line_end(end, r->end)) == line_end(end, r->end))
            return true;
    }
    r->at = start;
    return false;
}

static bool take_relators_heading(parser *r)
{
    static const char *const headings[] = {"Relators",  "relators", "Relations",
                                           "relations", "rels",     NULL};
    return take_heading(r, headings, !paste_of(r)->declaration);
}

/* Moves to the next heading of relators, or to the end. */
static void skip_to_relators(parser *r)
{
    for (; r->at < r->end; r->at++) {
        const char *start = r->at;
        if (is_among(*start, "RrG") && !is_letter(start[-1]) && take_relators_heading(r)) {
            r->at = start;
            return;
        }
        r->at = start;
    }
}

static bool read_generators(parser *r)
{
    stretch list = {r->at};
    skip_to_relators(r);
    list.end = r->at;
    while (list.end > list.at && (is_space(list.end[-1]) || is_among(list.end[-1], ",;.")))
        list.end--;
    return generators_declare(r, list);
}

/* A square bracket on the heading's line holds the list; on a line of its own it is a relator's. */
static bool read_relators(parser *r)
{
    const char *end = line_end(r->at, r->end);
    if (paste_take(r, "( none )"))
        return relators_read(r, LIST_INSIDE, NULL, r->at);
    if (parser_peek(r) == '[' && r->at < end) {
        const char *closer = bracket_find(r->at, r->end, "");
        const char *next = spaces_end(closer + (closer < r->end), r->end);
        if (paste_ends_at(r, next) || (paste_of(r)->free_group.at && !is_among(*next, ",=^*/[(")))
            return relators_read_bracket(r);
    }
    return relators_read(r, LIST_INSIDE, NULL, r->end);
}

/* After "Finitely presented group": "G on 2 generators", and lines such as "Generators as words".
 */
static bool read_magma(parser *r, const char *start)
{
    paste *p = paste_of(r);
    if (!paste_take(r, "on") && !(paste_take_name(r).at && paste_take(r, "on")))
        return parser_refuse(r, start, "the generators and relators are needed after this");
    parser_peek(r);
    const char *number = r->at;
    int64_t count = number_read(r);
    if (r->at == number || !(paste_take(r, "generators") || paste_take(r, "generator")))
        return parser_refuse(r, number, "the number of generators is needed here");
    p->is_free |= paste_take(r, "( free )") || count == 0;
    if (!generators_declare_count(r, count, number))
        return false;
    skip_to_relators(r);
    return true;
}

/* "<fp group of size 8 on the generators [ a, b ]>", or "with 120 generators>". It has the names
 * that GAP prints, which those of an earlier statement need not be. */
static bool read_summary(parser *r, const char *opener)
{
    paste *p = paste_of(r);
    const char *closer = bracket_find(opener, r->end, "");
    const char *list = bracket_find(opener, r->end, "[(");
    if (closer == r->end)
        return refuse_unclosed(r, opener);
    bool is_trivial = paste_take(r, "of rank zero");
    const char *with = memmem(opener, (size_t)(closer - opener), " with ", strlen(" with "));
    r->at = with ? with + strlen(" with ") : closer;
    bool is_counted = is_digit(*r->at);
    int64_t count = number_read(r);
    r->at = closer + 1;
    if (is_trivial || is_counted)
        return generators_declare_count(r, count, opener);
    if (list == closer && !p->declaration)
        return parser_refuse(
            r, opener,
            "this summary does not name the generators; in GAP, paste what Display(G) prints");
    return p->names.size || p->settled || list == closer ||
           generators_declare(r, (stretch){list, closer});
}

/* What the command `presentation` prints, as text or JSON: a rank, relators, and then facts about
 * the subgroup in the group that it came from. */
static bool read_own(parser *r, const char *start)
{
    static const char *const facts[] = {"generators",   "in alphabet", "index",
                                        "ambient rank", "group",       NULL};
    parser digits = {.at = start, .end = r->end};
    while (!is_digit(*digits.at))
        digits.at++;
    int64_t rank = number_read(&digits);
    bool is_json = *start == '{';
    const char *end = is_json ? bracket_find(r->at - 1, r->end, "") : line_end(r->at, r->end);
    if (!generators_declare_count(r, rank, start) || !relators_read(r, LIST_INSIDE, NULL, end))
        return false;
    while (!is_json && paste_take_any(r, facts))
        r->at = line_end(r->at, r->end);
    if (!is_json)
        return true;
    r->at = bracket_find(start, r->end, "");
    return parser_take(r, '}') || refuse_unclosed(r, start);
}

bool printed_read_own(parser *r, bool *taken)
{
    static const char *const starts[] = {"rank @ relators", "{ \"rank\" : @ , \"relators\" : [",
                                         NULL};
    parser_peek(r);
    const char *start = r->at;
    *taken = paste_take_any(r, starts);
    if (!*taken && r->end - start > 14 && !memcmp(start, "relators      ", 14) &&
        is_letter(start[14]) && !paste_of(r)->declaration)
        return parser_refuse(r, start, "paste the line with the rank too, which comes before this");
    return !*taken || read_own(r, start);
}

bool printed_read(parser *r, bool *taken)
{
    static const char *const generators[] = {"Generators", "generators", "gens", NULL};
    paste *p = paste_of(r);
    parser_peek(r);
    const char *start = r->at;
    *taken = true;
    if (take_heading(r, generators, true))
        return read_generators(r);
    if (take_relators_heading(r))
        return read_relators(r);
    if (paste_take(r, "Finitely presented group"))
        return read_magma(r, start);
    if (paste_take(r, "<free group")) {
        p->is_free = true;
        return read_summary(r, start);
    }
    if (paste_take(r, "<fp group")) {
        p->is_free = false;
        return read_summary(r, start);
    }
    if (paste_take(r, "Free Group on generators {")) {
        stretch list = {r->at, bracket_find(r->at - 1, r->end, "")};
        r->at = list.end + (list.end < r->end);
        p->is_free = p->saw.sage = true;
        return generators_declare(r, list);
    }
    *taken = false;
    return true;
}
