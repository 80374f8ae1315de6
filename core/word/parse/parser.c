/* Setting up a parser, giving it texts, and the steps that all its grammar shares. */
#include "core/word/parse/parser.h"

#include <string.h>

static bool take_alphabet(parser *r, const char *alphabet)
{
    plain_write(&r->plain, alphabet, strlen(alphabet));
    const char *names = buffer_text(&r->plain);
    if (r->plain.failed)
        return parser_no_memory(r);
    r->status = alphabet_init(&r->alphabet, names, names + r->plain.size, r->error);
    if (r->status != STALLINGS_OK)
        return false;
    int count = (int)r->alphabet.names.table.count;
    if (r->ambient_rank && r->ambient_rank != count)
        return parser_refuse(r, NULL, "the rank is %d but the alphabet has %d name%s",
                             r->ambient_rank, count, count == 1 ? "" : "s");
    r->ambient_rank = count;
    return true;
}

bool parser_init(parser *r, int ambient_rank, const char *alphabet, size_t allowance,
                 stallings_error *error)
{
    *r = (parser){.ambient_rank = ambient_rank,
                  .tape = {.most = STALLINGS_MAX_LETTERS, .allowance = allowance},
                  .error = error};
    if (ambient_rank < 0)
        return parser_refuse(r, NULL, "the ambient rank must be at least 1, not %d", ambient_rank);
    if (ambient_rank > STALLINGS_MAX_RANK)
        return parser_fail(r, STALLINGS_LIMIT, NULL, "%d is over the limit of ambient rank %d",
                           ambient_rank, STALLINGS_MAX_RANK);
    return !alphabet || take_alphabet(r, alphabet);
}

void parser_clear(parser *r)
{
    alphabet_clear(&r->alphabet);
    buffer_clear(&r->plain);
}

bool parser_blame(parser *r, text_place place)
{
    if (r->error) {
        r->error->line = place.line;
        r->error->column = place.column;
    }
    return false;
}

bool parser_read(parser *r, bool (*grammar)(parser *), const char *text, size_t size, int64_t line)
{
    const char *start = text;
    r->end = text + size;
    if (!plain_already(text, size)) {
        buffer_reset(&r->plain);
        plain_write(&r->plain, text, size);
        start = buffer_text(&r->plain);
        if (r->plain.failed)
            return parser_no_memory(r);
        r->end = start + r->plain.size;
    }
    r->at = start;
    if (!grammar(r)) {
        refusal_reconsider(r, start);
        return r->fault &&
               parser_blame(r, plain_place(text, size, (size_t)(r->fault - start), line));
    }
    bookmark *marks[] = {&r->notation.last_letter, &r->notation.doubt.first};
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++)
        if (marks[i]->at)
            *marks[i] = (bookmark){NULL, r->source,
                                   plain_place(text, size, (size_t)(marks[i]->at - start), line)};
    return true;
}

bool parser_tape_failed(parser *r, const char *at)
{
    if (r->tape.status == STALLINGS_NO_MEMORY)
        return parser_no_memory(r);
    return parser_fail(
        r, STALLINGS_LIMIT, at, "%sover the limit of 2^%d letters once powers are expanded",
        parser_reads_relators(r) ? "the relators are " : "", __builtin_ctzll(r->tape.most));
}

bool parser_open(parser *r)
{
    if (r->depth == PARSER_MAX_DEPTH)
        return refuse_depth(r, r->at);
    r->depth++;
    r->at++;
    return true;
}

bool parser_close(parser *r, const char *opener)
{
    int closer = bracket_closer(*opener);
    int c = parser_peek(r);
    if (c == PARSER_END)
        return refuse_unclosed(r, opener);
    if (c != closer && bracket_step(c) < 0)
        return parser_refuse(r, r->at, "the open bracket is %c, so it closes with %c, not %c",
                             *opener, closer, c);
    if (c != closer)
        return refuse_unexpected(r);
    r->depth--;
    r->at++;
    return true;
}

bool parser_take_call(parser *r, const char *name, char opener)
{
    const char *at = r->at;
    for (; *name; name++, at++)
        if (at == r->end || *at != *name)
            return false;
    at = spaces_end(at, r->end);
    if (at == r->end || *at != opener)
        return false;
    r->at = at;
    return true;
}

bool parser_skip_name(parser *r)
{
    enum { LONGEST_NAME = 64 };
    if (!is_letter(parser_peek(r)))
        return false;
    const char *end = r->end - r->at > LONGEST_NAME ? r->at + LONGEST_NAME : r->end;
    while (r->at < end && (is_letter(*r->at) || is_digit(*r->at) || *r->at == '_'))
        r->at++;
    if (r->at < r->end && *r->at == '{' && r->at[-1] == '_') {
        const char *brace = digits_end(r->at + 1, r->end);
        if (brace < r->end && *brace == '}')
            r->at = brace + 1;
    }
    parser_peek(r);
    return true;
}

bool parser_passed_break(const parser *r)
{
    if (!parser_reads_relators(r) || r->depth != r->list_depth)
        return false;
    for (const char *at = r->at - 1; is_space(*at) || *at == '$'; at--)
        if (*at == '\n' || *at == '\r')
            return true;
    return false;
}
