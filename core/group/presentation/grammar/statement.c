/* A text as a run of statements, each perhaps with a name before it. */
#include "core/group/presentation/grammar/paste.h"

#include <string.h>

/* Enough to name each generator and see it echoed. A statement may look ahead to the text's end. */
enum { MOST_STATEMENTS = 4 * STALLINGS_MAX_RANK };

/* Whether the words after the first `count` are those again. Drops them. */
static bool drop_repeat(letter_tape *t, size_t count)
{
    stallings_words *w = t->words;
    bool same = t->count == 2 * count;
    t->count = count;
    if (!w)
        return same;
    size_t size = words_start(w, count);
    for (size_t i = 0; same && i < count; i++)
        same = w->ends[count + i] == size + w->ends[i];
    same = same && memcmp(w->letters, w->letters + size, size * sizeof *w->letters) == 0;
    w->count = count;
    t->size = size;
    return same;
}

bool relators_read(parser *r, list_place place, const char *opener, const char *end)
{
    paste *p = paste_of(r);
    const char *start = r->at;
    const char *text_end = r->end;
    size_t count = r->tape.count;
    if (!generators_settle(r))
        return false;
    size_t spent = r->tape.spent;
    r->end = end;
    bool read = list_read_items(r, place, opener);
    r->end = text_end;
    if (read && p->declaration && !p->declared && r->tape.spent > spent)
        return parser_refuse(r, start,
                             "a group with no generators can have no letters in its relators");
    if (read && p->has_relators && !drop_repeat(&r->tape, count))
        return parser_refuse(r, spaces_end(start, end),
                             "this comes after the relators have ended; give one group, with all "
                             "its relators in one list");
    p->has_relators = true;
    return read;
}

bool relators_read_bracket(parser *r)
{
    if (!is_among(parser_peek(r), "[({"))
        return parser_refuse(r, r->at, "a list of relators is needed here, as in [a^2, b^3]");
    const char *closer = bracket_find(r->at, r->end, "");
    const char *first = spaces_end(r->at + 1, closer);
    if (first < closer && *first == '[') {
        const char *inner = bracket_find(first, closer, "");
        const char *comma = bracket_find(first, closer, ",");
        const char *next = spaces_end(inner + (inner < closer), closer);
        const char *word = spaces_end(first + 1, closer);
        if (comma < inner && (next == closer || *next == ',') && !is_among(*word, "-123456789"))
            return parser_refuse(r, first,
                                 "GAP reads [u,v] here as the equation u = v, and a paper as a "
                                 "commutator; write u/v or Comm(u,v)");
    }
    if (first < closer)
        return relators_read(r, LIST_CALLED, NULL, closer + (closer < r->end));
    const char *opener = r->at;
    return parser_open(r) && relators_read(r, LIST_INSIDE, opener, r->end);
}

/* The second name of Magma's G, phi := quo<...>. */
static bool take_map(parser *r)
{
    const char *start = r->at;
    paste_take(r, ", %");
    const char *end = r->at;
    r->at = paste_take(r, ":= quo <") || paste_take(r, ":= Group <") ? end : start;
    return r->at > start;
}

/* Passes the left side of an assignment, if one is at hand. */
static target take_target(parser *r)
{
    const char *start = r->at;
    target t = {.name = paste_take_name(r)};
    if (t.name.at && t.name.end[-1] == '_' && !paste_take(r, "{@}"))
        paste_take(r, "{}");
    if (t.name.at && (paste_take(r, "<") || paste_take(r, ".<"))) {
        t.generators = (stretch){r->at, bracket_find(r->at - 1, r->end, "")};
        r->at = t.generators.end + (t.generators.end < r->end);
        take_map(r);
    } else if (t.name.at && !take_map(r) && parser_take(r, ',')) {
        t.generators.at = r->at;
        while (paste_take_name(r).at && parser_take(r, ','))
            continue;
        t.generators.end = r->at;
        const char *sign = r->at;
        if (!paste_take(r, "= free_group"))
            t.name.at = NULL;
        r->at = sign;
    }
    t.has_colon = t.name.at && paste_take(r, ":=");
    if (t.has_colon || (t.name.at && parser_take(r, '=')))
        return t;
    r->at = start;
    return (target){0};
}

/* Reads a presentation that comes after a name as a paper has it, such as \pi_1(M) or PSL(2,7). */
static bool read_named(parser *r, bool *taken)
{
    static const char *const signs[] = {"=",      "≅",       "≃",          "≔",
                                        "\\cong", "\\simeq", "\\coloneqq", NULL};
    enum { LONGEST_NAME = 200 };
    const char *start = r->at;
    const char *end =
        line_end(start, r->end - start > LONGEST_NAME ? start + LONGEST_NAME : r->end);
    int64_t depth = 0;
    for (const char *at = start; at < end && (depth > 0 || !is_among(*at, ",;")); at++) {
        depth += bracket_step(*at);
        r->at = at;
        if (depth != 0 || is_space(*at) || is_letter(*at) || !paste_take_any(r, signs))
            continue;
        if (bracket_step(parser_peek(r)) <= 0 && !is_among(parser_peek(r), "FGg"))
            continue;
        if (!enclosed_read(r, taken))
            return false;
        if (*taken)
            return true;
    }
    r->at = start;
    return true;
}

/* After "name =": whether a list is being named, rather than an equation begun, as in c = [a,b]. */
static bool names_list(parser *r, stretch name)
{
    int c = parser_peek(r);
    if (c == '<')
        return !word_identity_ahead(r);
    if (!is_among(c, "[({"))
        return false;
    const char *comma = bracket_find(r->at, r->end, ",");
    const char *closer = bracket_find(r->at, r->end, "");
    if (c != '[' && comma == closer)
        return false;
    if (paste_of(r)->free_group.at)
        return true;
    letter x = 0;
    bool is_word = true;
    for (const char *at = name.at; at < name.end; at++)
        is_word &= !is_letter(*at) || is_among(small_letter(*at), "abcdefxyz");
    if (r->alphabet.names.table.count)
        is_word = alphabet_match(&x, &r->alphabet, name.at, name.end) != NULL;
    return !is_word && paste_ends_at(r, closer + (closer < r->end));
}

/* Whatever no other statement takes is the relators. Within a program a bracket ends them. */
static bool read_list(parser *r, const target *t, const char *start)
{
    paste *p = paste_of(r);
    bool named = t->has_colon ? !is_among(parser_peek(r), ",;\"'") && r->at < r->end
                              : t->name.at && names_list(r, t->name);
    if (!named)
        r->at = start;
    p->list = named ? t->name : p->list;
    bool in_program = p->declaration || p->has_relators ||
                      (named && memmem(r->at, (size_t)(r->end - r->at), ":=", 2));
    if (in_program && (parser_peek(r) == '[' || (named && is_among(parser_peek(r), "({"))))
        return relators_read_bracket(r);
    if (p->may_define && !p->has_relators)
        return parser_refuse(r, start,
                             "%s is not a statement that makes a presented group; leave it out",
                             excerpt_of(start, line_end(start, r->end)).text);
    if (p->has_relators)
        return parser_refuse(r, start, "%s comes after the end of the presentation; leave it out",
                             excerpt_of(start, line_end(start, r->end)).text);
    return relators_read(r, named && t->has_colon ? LIST_CALLED : LIST_BARE, NULL, r->end);
}

/* Passes a name that stands alone, to have the group printed, or as GAP's answer to a := F.1. */
static bool take_echo(parser *r)
{
    const paste *p = paste_of(r);
    const char *start = r->at;
    stretch name = paste_take_name(r);
    const char *next = spaces_end(r->at, line_end(r->at, r->end));
    bool alone = name.at && (next == r->end || is_among(*next, ";\n\r"));
    bool is_gaps = alone && *name.at == 'f' && digits_end(name.at + 1, name.end) == name.end;
    if (alone && p->last_name.at && (stretch_equal(name, p->last_name) || (is_gaps && !p->settled)))
        return true;
    r->at = start;
    return false;
}

void statement_skip_answer(parser *r)
{
    const char *at = spaces_end(r->at, r->end);
    at += at < r->end && *at == ';';
    const char *start = spaces_end(at, r->end);
    const char *end = line_end(start, r->end);
    if (start < line_end(at, r->end) || (end == r->end && !paste_of(r)->has_relators) ||
        at[-1] != ';')
        return;
    for (at = start; at < end; at++)
        if (is_among(*at, ";=/<"))
            return;
    r->at = end;
}

static bool read_statement(parser *r)
{
    paste *p = paste_of(r);
    const char *start = r->at;
    bool taken = false;
    if (take_echo(r))
        return true;
    bool read = p->format_1 || (kbmag_read(r, &taken) && (taken || printed_read_own(r, &taken)));
    if (read && !taken)
        read = enclosed_read(r, &taken);
    if (read && !taken && !p->format_1)
        read = printed_read(r, &taken);
    if (!read || taken)
        return read;
    target t = take_target(r);
    p->last_name = t.name.at ? t.name : p->last_name;
    if (t.name.at && (t.has_colon || !is_letter(parser_peek(r))))
        read = enclosed_read(r, &taken);
    if (read && !taken && !p->format_1)
        read = program_read(r, &t, &taken);
    if (read && !taken && p->may_define && t.name.at && !t.generators.at)
        read = definitions_read(r, t.name, &taken);
    if (read && taken && p->may_define && t.name.at && !p->has_relators)
        statement_skip_answer(r);
    if (!read || taken)
        return read;
    const char *right = r->at;
    r->at = start;
    if (!p->format_1 && (!read_named(r, &taken) || taken))
        return r->status == STALLINGS_OK;
    r->at = right;
    return read_list(r, &t, start);
}

/* Leaves out a full stop at the end, and the quotes of a string that holds a whole presentation. */
static void trim(parser *r)
{
    const char *end = r->end;
    while (end > r->at && (is_space(end[-1]) || end[-1] == '$'))
        end--;
    if (end - r->at > 1 && end[-1] == '.' && end[-2] != '.')
        r->end = --end;
    int quote = parser_peek(r);
    if (!is_among(quote, "'\"") || end - r->at < 2 || end[-1] != quote)
        return;
    size_t size = (size_t)(end - r->at) - 2;
    if (!memchr(r->at + 1, quote, size) &&
        (memchr(r->at, '|', size) || memmem(r->at, size, "FreeGroup", strlen("FreeGroup")))) {
        r->at++;
        r->end = end - 1;
    }
}

/* Whether the text is only letters, digits and commas, as a canonical spelling is. */
static bool is_canonical(const char *at, const char *end)
{
    for (at = letters_end(at, end); at < end; at = letters_end(at + 1, end))
        if (*at != ',' && !is_digit(*at))
            return false;
    return true;
}

static bool take_full_stop(parser *r)
{
    return parser_peek(r) == '.' && (r->end - r->at == 1 || is_space(r->at[1])) &&
           parser_take(r, '.');
}

bool statements_read(parser *r)
{
    paste *p = paste_of(r);
    if (!p->format_1)
        trim(r);
    if (is_canonical(r->at, r->end) || is_among(parser_peek(r), ",;") || r->at == r->end)
        return relators_read(r, LIST_BARE, NULL, r->end);
    for (; parser_peek(r) != PARSER_END; p->statements++) {
        if (p->statements == MOST_STATEMENTS)
            return parser_fail(r, STALLINGS_LIMIT, r->at, "over the limit of %d statements",
                               MOST_STATEMENTS);
        if (!read_statement(r))
            return false;
        while (parser_take(r, ';') || parser_take(r, ',') || take_full_stop(r))
            continue;
    }
    if (p->has_relators || (p->is_free && !p->has_named_word))
        return generators_settle(r);
    if (p->declaration)
        return parser_refuse(r, p->declaration,
                             "these generators come with no relators; paste those too (in GAP, "
                             "RelatorsOfFpGroup(G)), or write <a,b | > for a free group");
    return parser_refuse(r, r->at, "the text ends before any group is given");
}
