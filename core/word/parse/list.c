/* A list of words: bare, in brackets, or in a call from GAP, Sage or Magma.
 *
 * An item is a word, a bracket of signed integers, or a list that is alone in the one around it.
 * Quotes are counted, not nested, because a spreadsheet puts them around any run of items. */
#include "core/word/parse/list_ahead.h"

#include <string.h>

typedef struct {
    parser *r;
    int64_t open_quotes[2]; /* double, single */
    const char *last_quote;
    const char *cycle; /* an item such as (1,2), while every such item could be a permutation */
    bool tuples;       /* one could not */
} list_state;

static bool read_items(list_state *s, word_list *list);

static bool ends_item(int c)
{
    return c == PARSER_END || c == ',' || c == ';' || bracket_step(c) < 0;
}

/* Passes the quotes before an item, and says whether one follows. */
static bool open_quotes(list_state *s, word_list *list)
{
    parser *r = s->r;
    int64_t count[2] = {0};
    for (; is_quote(parser_peek(r)); r->at++) {
        count[*r->at == '\'']++;
        s->last_quote = r->at;
    }
    bool item = !ends_item(parser_peek(r));
    for (int i = 0; i < 2; i++)
        s->open_quotes[i] += item ? count[i] : s->open_quotes[i] ? -(count[i] % 2) : count[i] % 2;
    list->quoted += item && count[0] + count[1];
    return item;
}

static void close_quotes(list_state *s)
{
    parser *r = s->r;
    while (is_quote(parser_peek(r)) && s->open_quotes[*r->at == '\''])
        s->open_quotes[*r->at++ == '\'']--;
}

static bool read_integers(list_state *s, word_list *list)
{
    parser *r = s->r;
    const char *opener = r->at;
    uint64_t seen[STALLINGS_MAX_RANK / 64 + 1] = {0};
    size_t count = 0;
    bool ones = true;
    bool cycle = true;
    if (!parser_open(r))
        return false;
    for (; bracket_step(parser_peek(r)) == 0; count++) {
        const char *start = r->at;
        if (!integer_read(r))
            return false;
        if (*r->at == '-' || *r->at == '+')
            return parser_refuse(r, r->at, "put a comma between signed integers, as in [1,-2]");
        ones &= r->at == start + 1 && *start == '1';
        r->at = start + !is_digit(*start);
        int64_t n = number_read(r);
        cycle &= *start != '-' && !(seen[n / 64] >> n % 64 & 1);
        seen[n / 64] |= UINT64_C(1) << n % 64;
        parser_take(r, ',');
    }
    if (*opener == '(' && count) {
        s->tuples |= !cycle || count == 1;
        s->cycle = opener;
    }
    if (*opener == '[' && count && ones)
        list->ones = opener;
    return parser_close(r, opener);
}

static bool refuse_inner_list(parser *r, const char *at)
{
    if (*at == '[' && !r->dialect)
        return refuse_commutator(r, at);
    return parser_refuse(r, at,
                         "one list of words is read here, as in <ab,ba>, with no other list in it "
                         "or beside it; a file for the list job has one subgroup to a line");
}

/* [u,v] is a list, unless a commutator is as likely. */
static bool check_pair(parser *r, const word_list *list, const word_list *outer)
{
    bool is_tuple = r->dialect && *list->opener == '(' && !list->is_call;
    if ((*list->opener != '[' && !is_tuple) || outer->is_call || list->quoted)
        return true;
    if (!ends_item(parser_peek(r)) && !is_quote(parser_peek(r)))
        return list->items == 2 || is_among(*r->at, "^*") ? refuse_commutator(r, list->opener)
                                                          : true;
    /* Hardly a presentation has a generator for a relator; [a,b,b] is a longer commutator. */
    bool all = list->items >= 2 && list->generators == list->items;
    bool relators = parser_reads_relators(r);
    if (relators && list->items == 2 && r->notation.stem != NOTATION_INTEGERS)
        r->dialect->saw_pair = true;
    if (relators ? !all && !(list->items == 2 && list->generators) : !all || list->items > 2)
        return true;
    return parser_refuse(r, list->opener,
                         "[a,b] could be a list or a commutator; write a,b or <a,b> for the list, "
                         "and Comm(a,b) or ABab for the commutator a^-1*b^-1*a*b");
}

/* `call` is what list_take_call returned. */
static bool read_inner_list(list_state *s, word_list *outer, int call)
{
    parser *r = s->r;
    word_list list = {.opener = r->at, .is_call = call};
    if (!list_fits(r, outer, call))
        return refuse_inner_list(r, r->at);
    outer->inner = r->at;
    if (!parser_open(r))
        return false;
    if (call > PLAIN_CALL && !(parser_skip_name(r) && parser_take(r, call)))
        return parser_refuse(r, r->at, "the name of the free group and %c come first here", call);
    return read_items(s, &list) && check_pair(r, &list, outer);
}

static bool read_word(parser *r, word_list *list)
{
    const char *start = r->at;
    size_t spent = r->tape.spent;
    if (!(r->dialect ? r->dialect->read_item(r) : word_read(r)))
        return false;
    if (r->tape.spent == spent + 1 &&
        !memchr(start, parser_reads_relators(r) ? '=' : '^', (size_t)(r->at - start))) {
        list->generators++;
        r->notation.lone_e |= *start == 'e';
    }
    return true;
}

static bool read_item(list_state *s, word_list *list)
{
    parser *r = s->r;
    const char *start = r->at;
    if (list->inner)
        return refuse_inner_list(r, list->inner);
    bool integers = list_integers_ahead(r, list);
    bool may_call = list->items == 0 || *start == 'G' || *start == 'S';
    int call = may_call && is_letter(*start) ? list_take_call(r) : NO_CALL;
    if (!integers && (call || (r->dialect ? list_ahead_in_dialect(r, list) : list_ahead(r))))
        return read_inner_list(s, list, call);
    if (r->single_word && r->tape.count && !integers && list->opener && *list->opener == '[')
        return refuse_commutator(r, list->opener);
    if (r->single_word && r->tape.count)
        return parser_refuse(r, start, "one word is needed here, and this is a second");
    r->list_depth = r->depth;
    r->in_quotes = s->open_quotes[1] != 0;
    return (integers ? read_integers(s, list) : read_word(r, list)) &&
           (tape_end_word(&r->tape) || parser_tape_failed(r, start));
}

/* In brackets, or beside commas, a line break may only have wrapped a long item. */
static bool check_breaks(parser *r, const word_list *list)
{
    if (!list->after_break)
        return true;
    r->dialect->saw_break |= list->opener || list->has_comma;
    return !list->opener || !list->has_comma ||
           parser_refuse(r, list->after_break,
                         "the line break before this could end a word or continue it; put a comma "
                         "or * there");
}

static bool read_items(list_state *s, word_list *list)
{
    parser *r = s->r;
    for (bool comma = false;;) {
        if (open_quotes(s, list)) {
            list->has_comma |= comma && list->items;
            if (!read_item(s, list))
                return false;
            list->items++;
            close_quotes(s);
        }
        comma = parser_take(r, ',') || parser_take(r, ';');
        if (comma)
            continue;
        if (ends_item(parser_peek(r)) || !parser_passed_break(r))
            break;
        list->after_break = r->at;
    }
    if (!check_breaks(r, list))
        return false;
    if (list->inner && is_letter(parser_peek(r)))
        return refuse_inner_list(r, list->inner);
    if (list->ones && list->items == 1 && (!list->opener || list->is_call) && !r->single_word)
        return parser_refuse(r, list->ones,
                             "1 in this list could be the identity or the first generator; write 1 "
                             "for the identity, or [[1]] for the generator");
    if (list->opener)
        return parser_close(r, list->opener);
    return parser_peek(r) == PARSER_END || refuse_unexpected(r);
}

/* Passes "H :=", or "H =" before a list that cannot be the side of an equation. Whether it was :=.
 */
static bool skip_assignment(parser *r)
{
    const char *start = r->at;
    if (memchr(start, '=', (size_t)(r->end - start)) && parser_skip_name(r) && r->end - r->at > 2) {
        if (memcmp(r->at, ":=", 2) == 0) {
            r->at += 2;
            if (!ends_item(parser_peek(r)) && !is_quote(*r->at))
                return true;
        } else if (parser_take(r, '=') && parser_peek(r) != PARSER_END) {
            const char *right = r->at;
            if (list_ahead(r) || list_take_call(r))
                start = right;
        }
    }
    r->at = start;
    return false;
}

bool list_read(parser *r)
{
    return list_read_items(r, skip_assignment(r) ? LIST_CALLED : LIST_BARE, NULL);
}

bool list_read_items(parser *r, list_place place, const char *opener)
{
    list_state s = {.r = r};
    word_list whole = {opener, .is_call = place == LIST_CALLED, .is_inside = place == LIST_INSIDE};
    if (!read_items(&s, &whole))
        return false;
    while (!open_quotes(&s, &whole) && (parser_take(r, ',') || parser_take(r, ';')))
        continue;
    if (s.open_quotes[0] || s.open_quotes[1])
        return parser_refuse(r, s.last_quote, "unclosed quote: quotes go in pairs around words");
    if (s.cycle && !s.tuples)
        return parser_refuse(r, s.cycle,
                             "(1,2) could be a permutation or a word; write a word in signed "
                             "integers with square brackets, as in [[1,2]]");
    return true;
}
