/* What only relators may be: equations, and the second half of a presentation. */
#include "core/word/parse/parser.h"

/* Whether the chain of equations at hand ends in "= 1". */
static bool chain_ends_in_one(const parser *r)
{
    char before = 0;
    char last = 0;
    int64_t depth = 0;
    for (const char *at = r->at; at < r->end; at++) {
        depth += bracket_step(*at);
        if (depth < 0 || (depth == 0 && is_among(*at, ",;'\"")))
            break;
        if (!is_space(*at) && *at != '$') {
            before = last;
            last = *at;
        }
    }
    return before == '=' && last == '1';
}

/* u = v = 1 gives u and v, which are shorter to trace than the uv⁻¹ and vw⁻¹ of u = v = w. */
bool equation_read(parser *r)
{
    bool each_alone = chain_ends_in_one(r);
    for (;;) {
        const char *side = ++r->at;
        if (each_alone && parser_peek(r) == '1') {
            r->at++;
            if (!is_among(parser_peek(r), "=*/^") && !is_digit(parser_peek(r)))
                return true;
            r->at = side;
        }
        size_t start = r->tape.size;
        if (!each_alone) {
            if (!word_read(r))
                return false;
            tape_invert(&r->tape, start);
            if (parser_peek(r) != '=')
                return true;
            r->at = side;
        }
        if (!tape_end_word(&r->tape))
            return parser_tape_failed(r, side);
        if (!word_read(r))
            return false;
        if (parser_peek(r) != '=')
            return true;
    }
}

static bool take_generators(parser *r, const char *start, const char *end)
{
    named_alphabet given = r->alphabet;
    stallings_status status = alphabet_init(&r->alphabet, start, end, r->error);
    bool agree =
        status != STALLINGS_OK || !given.names.count || alphabet_equal(&given, &r->alphabet);
    alphabet_clear(&given);
    if (status != STALLINGS_OK)
        return parser_stop(r, status, start);
    int count = (int)r->alphabet.names.count;
    if (!agree)
        return parser_refuse(r, start, "the presentation's generators are not those of --alphabet");
    if (r->ambient_rank && r->ambient_rank != count)
        return parser_refuse(r, start, "the rank is %d but the presentation has %d generator%s",
                             r->ambient_rank, count, count == 1 ? "" : "s");
    r->ambient_rank = count;
    return true;
}

bool presentation_open(parser *r, const char **opener)
{
    static const char sage[] = "Finitely presented group";
    const char *start = r->at;
    *opener = NULL;
    if (!parser_take_call(r, sage, '<') && !parser_take_call(r, "Group", '<'))
        parser_take_call(r, "FPGroup", '<');
    const char *bar = r->at;
    while (bar < r->end && !is_among(*bar, "|:>"))
        bar++;
    if (bar == r->end || *bar == '>' || *r->at != '<') {
        r->at = start;
        return true;
    }
    *opener = r->at;
    if (!parser_open(r) || !take_generators(r, r->at, bar))
        return false;
    r->at = bar + 1;
    return true;
}
