#include "core/group/rewriting/piece.h"

/* A relator or its inverse, read round and round. */
typedef struct {
    const letter *word;
    size_t length;
    bool inverse;
} cycle;

/* k is less than twice the length. */
static inline letter letter_at(cycle c, size_t k)
{
    k -= k < c.length ? 0 : c.length;
    return c.inverse ? letter_inverse(c.word[c.length - 1 - k]) : c.word[k];
}

/* Sets where it starts in each, and returns its length. */
static size_t longest_shared_piece(size_t start[2], cycle u, cycle v)
{
    size_t most = u.length < v.length ? u.length : v.length;
    size_t longest = 0;
    for (size_t p = 0; p < u.length; p++) {
        for (size_t q = 0; q < v.length; q++) {
            size_t m = 0;
            while (m < most && letter_at(u, p + m) == letter_at(v, q + m))
                m++;
            if (m > longest) {
                longest = m;
                start[0] = p;
                start[1] = q;
            }
        }
    }
    return longest;
}

stallings_words *piece_multiply(const stallings_words *relators, size_t i, size_t j, bool inverse)
{
    cycle u = {words_at(relators, i), words_length(relators, i)};
    cycle v = {words_at(relators, j), words_length(relators, j), inverse};
    size_t start[2] = {0};
    size_t shared = longest_shared_piece(start, u, v);
    letter word[EXPLORE_MOST_LETTERS];
    size_t length = 0;
    for (size_t k = v.length; k > shared; k--)
        word[length++] = letter_inverse(letter_at(v, start[1] + k - 1));
    for (size_t k = shared; k < u.length; k++)
        word[length++] = letter_at(u, start[0] + k);
    stallings_words *out = words_new(relators->ambient_rank);
    bool ok = out;
    for (size_t k = 0; ok && k < relators->count; k++)
        ok = k == i ? substitute_add_relator(out, word, length)
                    : words_add(out, words_at(relators, k), words_length(relators, k));
    if (!ok)
        stallings_words_free(out);
    return ok ? out : NULL;
}

static bool reads(cycle c, size_t at, cycle w)
{
    for (size_t k = 0; k < w.length; k++)
        if (letter_at(c, at + k) != letter_at(w, k))
            return false;
    return true;
}

/* Writes the relator from `start` on, with the letter t for each w. Returns the new length. */
static size_t abbreviate(letter *out, cycle relator, size_t start, cycle w, letter t)
{
    size_t length = 0;
    for (size_t k = start, end = start + relator.length; k < end;) {
        bool fits = k + w.length <= end;
        bool is_w = fits && reads(relator, k, w);
        bool is_inverse = fits && !is_w && reads(relator, k, (cycle){w.word, w.length, true});
        out[length++] = is_w ? t : is_inverse ? letter_inverse(t) : letter_at(relator, k);
        k += is_w || is_inverse ? w.length : 1;
    }
    return length;
}

void piece_spell(letter *out, const stallings_words *relators, piece p)
{
    cycle relator = {words_at(relators, p.relator), words_length(relators, p.relator)};
    for (size_t k = 0; k < p.length; k++)
        out[k] = letter_at(relator, p.start + k);
}

/* Copies the piece to `w`, and its relator, abbreviated, to `out`. Returns the latter's length. */
static size_t abbreviate_own(letter *out, letter *w, const stallings_words *relators, piece p)
{
    cycle relator = {words_at(relators, p.relator), words_length(relators, p.relator)};
    piece_spell(w, relators, p);
    return abbreviate(out, relator, p.start, (cycle){w, p.length},
                      (letter)(2 * relators->ambient_rank));
}

bool piece_is_repeated(uint32_t *freed, const stallings_words *relators, piece p)
{
    letter w[PIECE_LONGEST_RELATOR] = {0};
    letter word[PIECE_LONGEST_RELATOR] = {0};
    uint32_t twice = 0;
    size_t length = abbreviate_own(word, w, relators, p);
    *freed = word_generators(&twice, word, length) & ~twice;
    return twice >> relators->ambient_rank & 1;
}

/* Each generator in the generators after the exchange. */
static stallings_words *solve(const letter *relator, size_t length, int g, int ambient_rank)
{
    size_t place = 0;
    while (place + 1 < length && relator[place] / 2 != g)
        place++;
    /* The relator is x w, so x is w^-1, and x^-1 is w. */
    bool inverse = relator[place] % 2 == 0;
    cycle rest = {relator, length, inverse};
    letter value[PIECE_LONGEST_RELATOR];
    for (size_t k = 1; k < length; k++) {
        letter x = letter_at(rest, (inverse ? length - 1 - place : place) + k);
        value[k - 1] = x / 2 == ambient_rank ? (letter)(2 * g + x % 2) : x;
    }
    return substitute_one(ambient_rank, g, value, length - 1);
}

/* The other relators abbreviated, and the definition of the new generator in place of the piece's.
 */
static bool add_abbreviated(stallings_words *out, const stallings_words *relators, piece p,
                            letter *w)
{
    letter word[EXPLORE_MOST_LETTERS];
    letter t = (letter)(2 * relators->ambient_rank);
    w[p.length] = letter_inverse(t);
    bool ok = true;
    for (size_t i = 0; ok && i < relators->count; i++) {
        cycle relator = {words_at(relators, i), words_length(relators, i)};
        ok = i == p.relator
                 ? words_add(out, w, p.length + 1U)
                 : words_add(out, word, abbreviate(word, relator, 0, (cycle){w, p.length}, t));
    }
    return ok;
}

stallings_words *piece_exchange(const stallings_words *relators, piece p, int g, bool images)
{
    letter w[PIECE_LONGEST_RELATOR] = {0};
    letter word[PIECE_LONGEST_RELATOR] = {0};
    size_t length = abbreviate_own(word, w, relators, p);
    stallings_words *values = solve(word, length, g, relators->ambient_rank);
    if (images || !values)
        return values;
    stallings_words *wider = words_new(relators->ambient_rank + 1);
    bool ok = wider && add_abbreviated(wider, relators, p, w) &&
              words_add(values, &(letter){(letter)(2 * g)}, 1);
    stallings_words *out = ok ? substitute(wider, values, true) : NULL;
    stallings_words_free(wider);
    stallings_words_free(values);
    return out;
}
