#include "core/search/images/moves.h"

#include "core/base/buffer.h"

static void push(buffer *word, unsigned x)
{
    letter *end = (letter *)(void *)buffer_reserve(word, sizeof *end);
    if (end && word->size && end[-1] == letter_inverse(x)) {
        word->size -= sizeof *end;
    } else if (end) {
        *end = (letter)x;
        word->size += sizeof *end;
    }
}

static bool add_made(stallings_words *out, const buffer *made, bool cyclic)
{
    const letter *word = (const void *)made->data;
    size_t length = made->size / sizeof *word;
    for (; cyclic && length > 1 && word[0] == letter_inverse(word[length - 1]); length -= 2)
        word++;
    return !made->failed && ((cyclic && !length) || words_add(out, word, length));
}

stallings_words *moves_substitute(const stallings_words *words, substitution s, bool cyclic)
{
    int last = words->ambient_rank - 1;
    stallings_words *out = words_new(words->ambient_rank - s.drops);
    buffer made = {0};
    bool ok = out;
    for (size_t i = 0; ok && i < words->count; i++) {
        buffer_reset(&made);
        for (const letter *x = words_at(words, i), *end = x + words_length(words, i); x < end;
             x++) {
            for (size_t k = 0; k < (*x / 2 == s.g ? s.length : 1); k++) {
                unsigned y = *x / 2 != s.g ? *x
                             : *x & 1      ? s.word[s.length - 1 - k] ^ 1U
                                           : s.word[k];
                push(&made, s.drops && (int)y / 2 == last ? 2 * (unsigned)s.g + (y & 1) : y);
            }
        }
        ok = add_made(out, &made, cyclic);
    }
    buffer_clear(&made);
    if (!ok)
        stallings_words_free(out);
    return ok ? out : NULL;
}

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

stallings_words *moves_multiply(const stallings_words *relators, size_t i, size_t j, bool inverse)
{
    cycle u = {words_at(relators, i), words_length(relators, i)};
    cycle v = {words_at(relators, j), words_length(relators, j), inverse};
    size_t start[2] = {0};
    size_t shared = longest_shared_piece(start, u, v);
    buffer made = {0};
    for (size_t k = v.length; k > shared; k--)
        push(&made, letter_inverse(letter_at(v, start[1] + k - 1)));
    for (size_t k = shared; k < u.length; k++)
        push(&made, letter_at(u, start[0] + k));
    stallings_words *out = words_new(relators->ambient_rank);
    bool ok = out;
    for (size_t k = 0; ok && k < relators->count; k++)
        ok = k == i ? add_made(out, &made, true)
                    : words_add(out, words_at(relators, k), words_length(relators, k));
    buffer_clear(&made);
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

/* Copies the piece to `w`, and its relator, abbreviated, to `out`. Returns the latter's length. */
static size_t abbreviate_own(letter *out, letter *w, const stallings_words *relators, piece p)
{
    cycle relator = {words_at(relators, p.relator), words_length(relators, p.relator)};
    for (size_t k = 0; k < p.length; k++)
        w[k] = letter_at(relator, p.start + k);
    return abbreviate(out, relator, p.start, (cycle){w, p.length},
                      (letter)(2 * relators->ambient_rank));
}

bool moves_is_repeated(uint32_t *freed, const stallings_words *relators, piece p)
{
    letter w[MOVES_MOST_EXCHANGED] = {0};
    letter word[MOVES_MOST_EXCHANGED] = {0};
    size_t length = abbreviate_own(word, w, relators, p);
    *freed = 0;
    for (int g = 0; g < relators->ambient_rank && g < 16; g++)
        *freed |= (uint32_t)(occurrences(word, length, g) == 1) << g;
    return occurrences(word, length, relators->ambient_rank) > 1;
}

substitution moves_solve(letter *out, const letter *relator, size_t length, size_t place)
{
    /* The relator is x w, so x is w^-1, and x^-1 is w. */
    letter x = relator[place];
    for (size_t k = 1; k < length; k++)
        out[k - 1] = x & 1 ? relator[(place + k) % length]
                           : letter_inverse(relator[(place + length - k) % length]);
    return (substitution){x / 2, out, length - 1, true};
}

/* The other relators abbreviated, and the definition of the new generator in place of the piece's.
 */
static bool add_abbreviated(stallings_words *out, const stallings_words *relators, piece p,
                            letter *w)
{
    letter word[MOVES_MOST_LETTERS];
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

stallings_words *moves_exchange(const stallings_words *relators, piece p, int g,
                                const stallings_words *images)
{
    letter w[MOVES_MOST_EXCHANGED] = {0};
    letter word[MOVES_MOST_EXCHANGED] = {0};
    letter value[MOVES_MOST_EXCHANGED] = {0};
    size_t length = abbreviate_own(word, w, relators, p);
    size_t place = 0;
    while (place + 1 < length && word[place] / 2 != g)
        place++;
    stallings_words *wider = words_new(relators->ambient_rank + 1);
    bool ok = wider && (images || add_abbreviated(wider, relators, p, w));
    for (size_t i = 0; ok && images && i < images->count; i++)
        ok = words_add(wider, words_at(images, i), words_length(images, i));
    stallings_words *out =
        ok ? moves_substitute(wider, moves_solve(value, word, length, place), !images) : NULL;
    stallings_words_free(wider);
    return out;
}
