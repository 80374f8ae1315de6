/* What the spelling of generators says about the ambient group, judged over all of a parser's
 * texts.
 *
 * With a rank given, each text that passes here in company also passes alone, with the same
 * meaning, provided that its numbering was checked alone. Stored lines of a list rely on that. */
#include "core/word/parse/parser.h"

enum {
    DEFAULT_RANK = 2,
    FIRST_XYZ = 'x' - 'a',
    ALWAYS_PLAUSIBLE = 6 /* letters up to f are taken at their place, however few are used */
};

static int highest(uint32_t letters)
{
    return letters ? 32 - __builtin_clz(letters) : 0;
}

static int skipped_letters(const parser *r)
{
    return only_xyz(r->notation.letters) && r->ambient_rank <= FIRST_XYZ ? FIRST_XYZ : 0;
}

static bool refuse_mixture(parser *r, const char *at)
{
    notation_record *n = &r->notation;
    n->clashed = true;
    return parser_refuse(r, at,
                         "%s changes the notation, after %s. Keep to one, write a power as a^2, or "
                         "list the generators in --alphabet",
                         excerpt_of(at, r->at).text,
                         n->letters                     ? "plain letters"
                         : n->stem == NOTATION_INTEGERS ? "signed integers"
                                                        : "generators numbered under another name");
}

static bool add_letter(parser *r, const char *at)
{
    notation_record *n = &r->notation;
    uint32_t before = n->letters;
    n->letters |= bit_of(*at);
    if (!r->ambient_rank) {
        if (bit_of(*at) > before && bit_of(*at) >= bit_of('e'))
            n->last_letter.at = at;
        return true;
    }
    if (highest(n->letters) - skipped_letters(r) <= r->ambient_rank)
        return true;
    n->clashed = before && only_xyz(before) != only_xyz(bit_of(*at));
    if (n->clashed && r->ambient_rank <= FIRST_XYZ)
        return parser_refuse(
            r, at,
            "%c is outside rank %d here: x, y and z name the first generators only "
            "when no other letter is used. Keep to one set, or give --alphabet",
            only_xyz(before) ? 'a' + highest(before) - 1 : *at, r->ambient_rank);
    return parser_refuse(r, at,
                         "%c is outside rank %d; raise --rank, or name the generators with "
                         "--alphabet",
                         *at, r->ambient_rank);
}

bool notation_add_letters(parser *r, uint32_t used, const char *at)
{
    notation_record *n = &r->notation;
    if (n->stem)
        return refuse_mixture(r, at);
    n->recent_letters |= used;
    for (; used & ~n->letters; at++)
        if (!(n->letters & bit_of(*at)) && !add_letter(r, at))
            return false;
    return true;
}

bool notation_add_number(parser *r, uint64_t stem, int64_t number, const char *at)
{
    notation_record *n = &r->notation;
    if (n->letters || (n->stem && n->stem != stem))
        return refuse_mixture(r, at);
    if (number == 0 && stem == NOTATION_INTEGERS)
        return parser_refuse(r, at, "0 is no generator: they count from 1, and -1 is an inverse");
    if (number == 0)
        return parser_refuse(r, at,
                             "%s is numbered from 0, but generators count from 1; list them in "
                             "order, as in --alphabet x0,x1",
                             excerpt_of(at, r->at).text);
    if (number > STALLINGS_MAX_RANK)
        return parser_fail(r, STALLINGS_LIMIT, at, "%s is over the limit of ambient rank %d",
                           excerpt_of(at, r->at).text, STALLINGS_MAX_RANK);
    if (r->ambient_rank && number > r->ambient_rank)
        return parser_refuse(r, at, "%s is outside rank %d", excerpt_of(at, r->at).text,
                             r->ambient_rank);
    n->stem = stem;
    if (number > n->highest_number)
        n->highest_number = (int)number;
    return true;
}

static bool blame_bookmark(parser *r, const bookmark *mark)
{
    r->source = mark->source;
    return parser_blame(r, mark->place);
}

bool notation_check_numbering(parser *r)
{
    notation_record *n = &r->notation;
    int c = (unsigned char)n->doubt.stem;
    if (!c)
        return true;
    int capital = c - ('a' - 'A');
    if (!n->doubt.small)
        (void)parser_refuse(r, NULL,
                            "%c1 could be a generator, or the inverse of %c1; write %c1 or %c1^-1, "
                            "or give --alphabet %c1,%c2",
                            capital, c, c, c, capital, capital);
    else if (n->doubt.glued && !n->doubt.one)
        (void)parser_refuse(r, NULL,
                            "%c with a number after it could be a power or a numbered generator; "
                            "write %c^2 or %c_2, or give --alphabet %c1,%c2",
                            c, c, c, c, c);
    else
        n->doubt = (notation_record){0}.doubt;
    return r->status == STALLINGS_OK || blame_bookmark(r, &n->doubt.first);
}

bool notation_plausible(uint32_t letters)
{
    return highest(letters) <= ALWAYS_PLAUSIBLE || only_xyz(letters) ||
           2 * __builtin_popcount(letters) >= highest(letters);
}

static bool refuse_sparse_letters(parser *r)
{
    uint32_t letters = r->notation.letters;
    char list[2 * LETTER_ALPHABET] = {0};
    size_t size = 0;
    for (int c = 'a'; c <= 'z'; c++) {
        if (!(letters & bit_of(c)))
            continue;
        if (size)
            list[size++] = ',';
        list[size++] = (char)c;
    }
    (void)parser_refuse(r, NULL,
                        "the letters %s would mean rank %d, with most generators unused; give "
                        "--alphabet %s if these are all the generators, or else --rank %d",
                        list, highest(letters), list, highest(letters));
    return blame_bookmark(r, &r->notation.last_letter);
}

bool notation_settle(parser *r)
{
    notation_record *n = &r->notation;
    int skipped = skipped_letters(r);
    n->shift = (letter)(2 * skipped);
    if (r->ambient_rank)
        return true;
    if (!notation_plausible(n->letters))
        return refuse_sparse_letters(r);
    if (n->lone_e && n->letters / bit_of('d') == 2) {
        (void)parser_refuse(r, NULL,
                            "e could be the identity or the fifth generator; write 1 for the "
                            "identity, or give --rank 5");
        return blame_bookmark(r, &n->last_letter);
    }
    r->ambient_rank = n->letters ? highest(n->letters) - skipped : n->highest_number;
    if (!r->ambient_rank)
        r->ambient_rank = DEFAULT_RANK;
    return true;
}
