#include "core/word/parse/list_ahead.h"

bool list_integers_ahead(const parser *r, const word_list *list)
{
    if (*r->at != '[' && *r->at != '(' && !(*r->at == '{' && list->opener && *list->opener == '{'))
        return false;
    const char *at = r->at + 1;
    bool comma = false;
    for (; at < r->end && (is_digit(*at) || is_space(*at) || is_among(*at, ",-+")); at++)
        comma |= *at == ',';
    if (at == r->end || bracket_step(*at) >= 0)
        return false;
    return *r->at != '(' || comma || (list->opener && at == r->at + 1);
}

/* Whether the braces at hand hold a set, rather than part of a word. */
static bool set_ahead(const parser *r)
{
    const char *first = spaces_end(r->at + 1, r->end);
    int64_t depth = 1;
    for (const char *at = first; at < r->end && depth; at++) {
        if (depth == 1 && is_among(*at, ",;=[\"'"))
            return true;
        depth += bracket_step(*at);
    }
    return first < r->end && *first == '}';
}

int list_take_call(parser *r)
{
    const char *start = r->at;
    if (parser_take_call(r, "Group", '(') || parser_take_call(r, "GroupWithGenerators", '(') ||
        parser_take_call(r, "GroupByGenerators", '('))
        return PLAIN_CALL;
    if (parser_take_call(r, "Subgroup", '(') || parser_take_call(r, "SubgroupNC", '('))
        return ',';
    if (parser_take_call(r, "sub", '<'))
        return '|';
    if (parser_skip_name(r) && parser_take_call(r, ".subgroup", '('))
        return PLAIN_CALL;
    r->at = start;
    return NO_CALL;
}

bool list_ahead(const parser *r)
{
    if (*r->at == '(') {
        const char *first = spaces_end(r->at + 1, r->end);
        return first < r->end && is_quote(*first);
    }
    return *r->at == '[' || (*r->at == '<' && !word_identity_ahead(r)) ||
           (*r->at == '{' && set_ahead(r));
}

bool list_fits(const parser *r, const word_list *outer, int call)
{
    if (outer->is_inside && !outer->opener)
        return !outer->items && *r->at == '{';
    return !outer->items && (!outer->opener || (outer->is_call && !call && *r->at != '<') ||
                             (*outer->opener == '<' && *r->at == '{'));
}

bool list_ahead_in_dialect(const parser *r, const word_list *outer)
{
    if (*r->at != '[' && *r->at != '(')
        return list_ahead(r);
    const char *first = spaces_end(r->at + 1, r->end);
    if (first < r->end && is_quote(*first))
        return true;
    if (!list_fits(r, outer, NO_CALL))
        return false;
    const char *comma = bracket_find(r->at, r->end, ",");
    bool several = comma < r->end && *comma == ',';
    if (several ? r->single_word : *r->at == '(')
        return false;
    const char *at = bracket_find(r->at, r->end, "");
    for (at += at < r->end; at < r->end && (is_space(*at) || is_among(*at, ",;$\"'"));)
        at++;
    return at == r->end || bracket_step(*at) < 0;
}
