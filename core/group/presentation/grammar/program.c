/* The few statements with which GAP, Magma, Sage and SymPy make a presented group. A
 * statement that is not known here is refused, since it might change the group. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

#define FREE_GROUP_FORMS "write FreeGroup(2), or list the names, as FreeGroup(\"a\", \"b\")"

/* These only ask about the group, or are the frame of a function around it. */
static bool take_idle(parser *r)
{
    static const char *const calls[] = {
        "CallFuncList ( function ( )",
        "end , [ ] )",
        "AssignGeneratorVariables ( % )",
        "RelatorsOfFpGroup ( % )",
        "Display ( % )",
        "print ( % )",
        "%.inject_variables ( )",
        "%.fundamental_group ( )",
        "%.relations ( )",
        "%.relators ( )",
        "%.relators",
        "\\begin{%}",
        "\\end{%}",
        "\\begin{%*}",
        "\\end{%*}",
        NULL,
    };
    static const char *const questions[] = {"Size ( % )", "Order ( % )", "AbelianInvariants ( % )",
                                            "StructureDescription ( % )", NULL};
    static const char *const lines[] = {"from sympy", "Defining", "#I Assigned", "#I Global", NULL};
    if (paste_take_any(r, calls))
        return true;
    if (paste_of(r)->has_relators && paste_take_any(r, questions)) {
        statement_skip_answer(r);
        return true;
    }
    if (paste_take_any(r, lines)) {
        r->at = line_end(r->at, r->end);
        return true;
    }
    if (!paste_take(r, "local F") && !(paste_of(r)->may_define && paste_take(r, "local %")))
        return false;
    while (parser_take(r, ','))
        paste_take_name(r);
    return true;
}

/* FreeGroup(3) or FreeGroup(3, "x"), whose bracket is open. GAP numbers names from 1, Sage from 0.
 */
static bool read_count(parser *r, const target *t, const char *closer)
{
    paste *p = paste_of(r);
    const char *start = r->at;
    int64_t count = 0;
    if (!exponent_take_sum(r, &count) || count < 0)
        return parser_refuse(r, start, FREE_GROUP_FORMS);
    stretch stem = {0};
    if (parser_take(r, ',') && is_among(parser_peek(r), "'\"")) {
        r->at++;
        stem = paste_take_name(r);
        r->at += r->at < closer;
    }
    if (parser_peek(r) != ')')
        return parser_refuse(r, start, FREE_GROUP_FORMS);
    if (!generators_declare_count(r, count, start))
        return false;
    if (!t->generators.at && !p->names.size && (stem.at || p->counts_from_0))
        generators_number(&p->names, stem.at ? stem : (stretch){"x", &"x"[1]}, !p->counts_from_0,
                          count);
    return true;
}

static bool name_sequence(parser *r, stretch stem)
{
    if (!stem.at)
        return parser_refuse(r, r->at, FREE_GROUP_FORMS);
    generators_number(&paste_of(r)->names, stem, 1, paste_of(r)->declared);
    return true;
}

/* The names on the left, if there are any, are those that the relators use. */
static bool read_free_group(parser *r, const target *t)
{
    paste *p = paste_of(r);
    const char *opener = r->at - 1;
    const char *closer = bracket_find(opener, r->end, "");
    if (closer == r->end || *closer != ')')
        return refuse_unclosed(r, opener);
    if (p->declaration || p->settled)
        return parser_refuse(r, opener,
                             "this is a second group; give one, with its free group first");
    p->counts_from_0 = t->name.at && !t->has_colon;
    p->is_free = true;
    p->free_group = t->name;
    parser ahead = {.at = r->at, .end = r->end};
    bool counted = is_digit(parser_peek(r)) || definitions_find(r, paste_take_name(&ahead));
    parser names = {.at = t->generators.at, .end = t->generators.end};
    if (counted && names.at && parser_take(&names, '[')) /* Magma's F<[x]> */
        return read_count(r, t, closer) && parser_take(r, ')') &&
               name_sequence(r, paste_take_name(&names));
    if (!counted && r->at < closer && !is_among(*r->at, "[\"'"))
        return parser_refuse(r, r->at, FREE_GROUP_FORMS);
    if (counted && !read_count(r, t, closer))
        return false;
    if (!counted && (r->at < closer || !t->generators.at) &&
        !generators_declare(r, (stretch){r->at, closer}))
        return false;
    r->at = closer + 1;
    if (t->generators.at) {
        buffer_reset(&p->names);
        if (!generators_declare(r, t->generators))
            return false;
    }
    return !parser_take(r, '/') || relators_read_bracket(r);
}

#define PARSE_RELATORS "ParseRelators ("

/* The rest of GAP's ParseRelators(F, "a2, b3"), which may have the generators' list in place of F.
 * The text in quotes knows no other names. */
static bool read_parse_relators(parser *r)
{
    const char *start = r->at - 1;
    r->at = bracket_find(start, r->end, ",");
    const char *quote = paste_take(r, ", \"") ? memchr(r->at, '"', (size_t)(r->end - r->at)) : NULL;
    paste_of(r)->defined.known = 0;
    if (quote && !relators_read(r, LIST_INSIDE, NULL, quote))
        return false;
    return (quote && paste_take(r, "\" )")) ||
           parser_refuse(r, start, "ParseRelators takes the relators in one pair of quotes");
}

/* A list of relators, or the name that one was given. */
static bool read_list_or_name(parser *r)
{
    if (paste_take(r, PARSE_RELATORS))
        return read_parse_relators(r);
    stretch name = paste_take_name(r);
    if (!name.at)
        return relators_read_bracket(r);
    if (definitions_find(r, name)) {
        r->at = name.at;
        return relators_read(r, LIST_INSIDE, NULL, name.end);
    }
    return stretch_equal(name, paste_of(r)->list) ||
           parser_refuse(r, name.at, "%s is not given in the text; paste its relators too",
                         excerpt_of(name.at, name.end).text);
}

static bool check_free_group(parser *r, stretch name)
{
    stretch known = paste_of(r)->free_group;
    if (!name.at)
        return parser_refuse(r, r->at, "the name of the free group is needed here");
    return !known.at || stretch_equal(name, known) ||
           parser_refuse(r, name.at, "%s is not the free group; give all the relators in one list",
                         excerpt_of(name.at, name.end).text);
}

/* FpGroup(F, relators) or Magma's quo< F | relators >, whose bracket was just passed. */
static bool read_quotient_call(parser *r)
{
    const char *opener = --r->at;
    char mark = *opener == '<' ? '|' : ',';
    if (!parser_open(r) || !check_free_group(r, paste_take_name(r)))
        return false;
    if (!parser_take(r, mark))
        return parser_refuse(r, r->at, "%c and the relators are needed here", mark);
    const char *start = r->at;
    if (mark == '|' && !(stretch_equal(paste_take_name(r), paste_of(r)->list))) {
        r->at = start;
        return relators_read(r, LIST_INSIDE, opener, r->end);
    }
    return (mark == '|' || read_list_or_name(r)) && parser_close(r, opener);
}

/* After a name and a slash: whether they begin a quotient, and not the word a/[b,c] or a/b. */
static bool is_quotient(parser *r, const target *t, stretch name)
{
    const paste *p = paste_of(r);
    if (stretch_equal(name, p->free_group))
        return true;
    const char *comma = parser_peek(r) == '(' ? bracket_find(r->at, r->end, ",") : r->end;
    if (parser_peek(r) != '[' && (comma == r->end || *comma != ',')) {
        const char *start = r->at;
        bool known = paste_take(r, PARSE_RELATORS) || stretch_equal(paste_take_name(r), p->list);
        r->at = start;
        return known;
    }
    letter x = 0;
    const char *closer = bracket_find(r->at, r->end, "");
    bool is_word = r->alphabet.names.table.count
                       ? alphabet_match(&x, &r->alphabet, name.at, name.end) == name.end
                       : is_among(small_letter(*name.at), "abcdexyz");
    return t->has_colon || (!is_word && paste_ends_at(r, closer + (closer < r->end)));
}

/* An earlier definition may have used the name's old meaning, and is read only later. */
static bool rename_generator(parser *r, int64_t number, stretch name)
{
    paste *p = paste_of(r);
    stretch old = {buffer_text(&p->names)};
    bool is_taken = definitions_find(r, name);
    for (int i = 1; *old.at; i++, old.at = old.end + (*old.end != '\0')) {
        old.end = strchrnul(old.at, ',');
        is_taken |= p->has_named_word && i != number && stretch_equal(old, name);
    }
    if (is_taken && !p->settled)
        return parser_refuse(r, name.at, "%s has another meaning before this; use a new name",
                             excerpt_of(name.at, name.end).text);
    return generators_rename(r, number, name);
}

/* u := L[1], where L lists the generators. */
static bool read_indexed_generator(parser *r, const target *t, bool *taken)
{
    const char *start = r->at;
    int64_t number = definitions_take_generator(r);
    const char *end = r->at;
    *taken = number > 0 &&
             (paste_take(r, ";") || paste_ends_at(&(parser){.end = line_end(end, r->end)}, end));
    r->at = *taken ? end : start;
    return !*taken || rename_generator(r, number, t->name);
}

/* F / relators, F.quotient(relators), or a := F.1, once the first name is passed. */
static bool read_after_name(parser *r, const target *t, stretch name, bool *taken)
{
    if (paste_take(r, ".quotient (")) {
        const char *opener = --r->at;
        return check_free_group(r, name) && parser_open(r) && read_list_or_name(r) &&
               parser_close(r, opener);
    }
    const char *dot = r->at;
    if (t->has_colon && paste_of(r)->free_group.at && paste_take(r, ".@ ;")) {
        parser digits = {.at = spaces_end(dot, r->end) + 1, .end = r->end};
        if (!paste_of(r)->settled && !check_free_group(r, name))
            return false;
        return rename_generator(r, number_read(&digits), t->name);
    }
    *taken = parser_take(r, '/') && is_quotient(r, t, name);
    return !*taken || (check_free_group(r, name) && read_list_or_name(r));
}

bool program_read(parser *r, const target *t, bool *taken)
{
    static const char *const free_groups[] = {"FreeGroup (", "free_group (", NULL};
    static const char *const quotients[] = {"FpGroup (", "FactorGroupFpGroupByRels (", "quo <",
                                            NULL};
    const char *start = r->at;
    *taken = true;
    if (take_idle(r))
        return true;
    if (paste_of(r)->free_group.at)
        paste_take(r, "return");
    if (paste_take_any(r, free_groups))
        return read_free_group(r, t);
    if (paste_take_any(r, quotients)) {
        buffer_add(&paste_of(r)->later_names, t->generators.at,
                   (size_t)(t->generators.end - t->generators.at));
        return read_quotient_call(r);
    }
    if (paste_take(r, PARSE_RELATORS)) {
        paste_of(r)->list = t->name;
        return read_parse_relators(r);
    }
    if (t->name.at && paste_of(r)->may_define) {
        bool read = read_indexed_generator(r, t, taken);
        if (!read || *taken)
            return read;
    }
    stretch name = paste_take_name(r);
    *taken = name.at != NULL;
    if (*taken && !read_after_name(r, t, name, taken))
        return false;
    if (!*taken)
        r->at = start;
    return true;
}
