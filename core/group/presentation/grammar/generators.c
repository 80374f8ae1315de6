/* Declaring generators. Their names are gathered as text, since a program may still rename them,
 * and become the parser's alphabet when the relators begin. */
#include "core/group/presentation/grammar/paste.h"

#include <inttypes.h>
#include <string.h>

static const char *const dots[] = {"...", "..", "…", "⋯", "\\dots", "\\ldots", "\\cdots", NULL};

static bool refuse_too_many(parser *r, const char *at)
{
    return parser_fail(r, STALLINGS_LIMIT, at,
                       "the generators are over the limit of ambient rank %d", STALLINGS_MAX_RANK);
}

static void add_name(buffer *names, stretch name)
{
    if (names->size)
        buffer_add_text(names, ",");
    buffer_add(names, name.at, (size_t)(name.end - name.at));
}

void generators_number(buffer *names, stretch stem, int64_t first, int64_t count)
{
    for (int64_t i = 0; i < count; i++) {
        add_name(names, stem);
        buffer_printf(names, "%" PRId64, first + i);
    }
}

/* Cuts the number off x5, x_5 or x_{5} and returns it, or -1. */
static int64_t cut_number(stretch *name)
{
    const char *end = name->end - (name->end[-1] == '}');
    parser digits = {.at = end, .end = end};
    while (digits.at > name->at && is_digit(digits.at[-1]))
        digits.at--;
    if (digits.at == end)
        return -1;
    name->end = digits.at;
    while (name->end > name->at && is_among(name->end[-1], "_{"))
        name->end--;
    return number_read(&digits);
}

/* Adds the names strictly between the two of `a .. e` or `g0 .. g27`, and counts them. */
static bool add_range(buffer *names, int64_t *count, parser *r, stretch from, stretch to)
{
    const char *at = to.at;
    int64_t first = cut_number(&from);
    int64_t last = cut_number(&to);
    if (first >= 0 && last > first && stretch_equal(from, to)) {
        *count += last - first - 1;
        if (*count > STALLINGS_MAX_RANK)
            return refuse_too_many(r, at);
        generators_number(names, from, first + 1, last - first - 1);
        return true;
    }
    if (first >= 0 || last >= 0 || from.end - from.at != 1 || to.end - to.at != 1 ||
        *from.at != 'a' || *to.at <= 'a' || *to.at > 'z')
        return parser_refuse(r, at,
                             "dots among generators must run up to a number, as in x1,...,x9; or "
                             "list them all");
    for (char c = 'b'; c < *to.at; c++, ++*count)
        add_name(names, (stretch){&c, &c + 1});
    return true;
}

/* Passes the name at hand. */
static stretch take_name(parser *list)
{
    stretch name = {list->at};
    while (list->at < list->end && !is_space(*list->at) && !is_among(*list->at, ",\"$") &&
           !(*list->at == '.' && list->end - list->at > 1 && list->at[1] == '.'))
        list->at++;
    name.end = list->at;
    if (name.end - name.at > 2 && *name.at == '\'' && name.end[-1] == '\'')
        return (stretch){name.at + 1, name.end - 1};
    return name;
}

/* Takes off the space, and the brackets or single quotes, that are around the whole list. */
static parser unwrapped(stretch text)
{
    static const char *const none[] = {"( none )", "*", "∅", "\\emptyset", "\\varnothing", NULL};
    parser list = {.at = text.at, .end = text.end};
    paste_take_any(&list, none);
    if (parser_peek(&list) != PARSER_END)
        list.at = spaces_end(text.at, text.end);
    while (list.end > list.at && is_space(list.end[-1]))
        list.end--;
    size_t size = (size_t)(list.end - list.at);
    if (size >= 2 && ((is_among(*list.at, "[({") && list.end[-1] == bracket_closer(*list.at)) ||
                      (*list.at == '\'' && memchr(list.at + 1, '\'', size - 1) == list.end - 1))) {
        list.at++;
        list.end--;
    }
    return list;
}

/* Passes what parts two names, and returns whether it has a comma. */
static bool take_gap(parser *list)
{
    parser_take(list, '"');
    bool comma = parser_take(list, ',');
    parser_take(list, '"');
    return comma;
}

/* Names have commas between them or spaces, but not both, and LaTeX's stand only with their like
 * between spaces. So a stray word or command does not become a generator. */
static bool gather(buffer *names, int64_t *count, parser *r, stretch text)
{
    parser list = unwrapped(text);
    stretch last = {0};
    bool has_comma = false;
    bool has_space = false;
    parser_take(&list, '"');
    for (bool comma = false; parser_peek(&list) != PARSER_END; comma = take_gap(&list)) {
        const char *at = list.at;
        bool is_range = paste_take_any(&list, dots);
        if (is_range)
            take_gap(&list);
        parser_peek(&list);
        stretch name = take_name(&list);
        if (is_range && (name.at == name.end || !last.at))
            return parser_refuse(r, at, "dots cannot begin or end the generators; list them all");
        if (name.at == name.end)
            return parser_refuse(r, at, "a generator's name is needed before this");
        bool spaced = last.at && !comma && !is_range;
        has_comma |= comma;
        has_space |= spaced;
        if ((has_comma && has_space) || (spaced && (*name.at == '\\') != (*last.at == '\\')))
            return parser_refuse(r, at,
                                 "put a comma between each two generators, and nothing else");
        if (is_range && !add_range(names, count, r, last, name))
            return false;
        if (++*count > STALLINGS_MAX_RANK)
            return refuse_too_many(r, at);
        add_name(names, name);
        last = name;
    }
    return true;
}

bool generators_declare_count(parser *r, int64_t count, const char *at)
{
    paste *p = paste_of(r);
    if (count > STALLINGS_MAX_RANK)
        return refuse_too_many(r, at);
    int before = p->declaration ? p->declared : r->ambient_rank;
    if ((p->declaration || p->settled) && count != before)
        return parser_refuse(r, at, "these generators are not those of the group before them");
    if (!p->declaration)
        p->declaration = at;
    p->declared = (int)count;
    return true;
}

bool generators_declare(parser *r, stretch list)
{
    paste *p = paste_of(r);
    buffer names = {0};
    int64_t count = 0;
    if (p->format_1) {
        add_name(&names, list);
        count = 1;
    }
    bool read = (p->format_1 || gather(&names, &count, r, list)) &&
                generators_declare_count(r, count, list.at);
    if (read && names.failed)
        read = parser_no_memory(r);
    if (read && (p->names.size || p->settled)) {
        read = strcmp(buffer_text(&names), buffer_text(&p->names)) == 0 ||
               parser_refuse(r, list.at, "these generators are not those of the group before them");
    } else if (read) {
        buffer_clear(&p->names);
        p->names = names;
        return true;
    }
    buffer_clear(&names);
    return read;
}

bool generators_rename(parser *r, int64_t number, stretch name)
{
    paste *p = paste_of(r);
    if (number < 1 || number > p->declared)
        return parser_refuse(r, name.at, "the free group has no generator %" PRId64, number);
    buffer *current = p->settled ? &p->later_names : &p->names;
    if (!current->size && p->settled)
        buffer_add(current, p->names.data, p->names.size);
    if (!current->size)
        generators_number(current, (stretch){"f", &"f"[1]}, 1, p->declared);
    buffer names = {0};
    stretch old = {buffer_text(current)};
    for (int i = 1; i <= p->declared; i++, old.at = old.end + (*old.end != '\0')) {
        old.end = strchrnul(old.at, ',');
        add_name(&names, i == number ? name : old);
    }
    bool failed = current->failed || names.failed;
    buffer_clear(current);
    *current = names;
    return !failed || parser_no_memory(r);
}

static bool take_names(parser *r, const char *start)
{
    paste *p = paste_of(r);
    named_alphabet given = r->alphabet;
    stallings_status status =
        alphabet_init(&r->alphabet, p->names.data, p->names.data + p->names.size, r->error);
    bool agree =
        status != STALLINGS_OK || !given.names.table.count || alphabet_equal(&given, &r->alphabet);
    alphabet_clear(&given);
    if (status != STALLINGS_OK)
        return parser_stop(r, status, start);
    p->declared = (int)r->alphabet.names.table.count;
    return agree ||
           parser_refuse(r, start, "the presentation's generators are not those of --alphabet");
}

bool generators_settle(parser *r)
{
    paste *p = paste_of(r);
    bool settled = p->settled;
    p->settled = true;
    if (settled || !p->declaration)
        return true;
    if (p->names.failed)
        return parser_no_memory(r);
    if (p->names.size && !take_names(r, p->declaration))
        return false;
    int count = p->declared ? p->declared : 1; /* the trivial group is held as <a | a> */
    if (r->ambient_rank && r->ambient_rank != count)
        return parser_refuse(r, p->declaration,
                             "the rank is %d but the presentation has %d generator%s",
                             r->ambient_rank, p->declared, p->declared == 1 ? "" : "s");
    r->ambient_rank = count;
    return true;
}
