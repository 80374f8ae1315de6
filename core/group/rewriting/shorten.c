/* The Tietze move that shortens: if u v is a relator, up to rotation and inversion, and u is longer
 * than v, then the inverse of v takes u's place in another relator.
 *
 * Any half of a relator covers one of four evenly spaced pieces of it. Those pieces have a power of
 * 2 as their length and are kept by their hashes (Karp and Rabin, 1987), so a pass costs about
 * letters * log(longest relator). */
#include "core/base/scratch.h"
#include "core/group/rewriting/tietze.h"

#include <stdlib.h>

enum { PIECES = 4, MOST_TRIES = 64 };

#define HASH_BASE UINT64_C(0x9e3779b97f4a7c15)

/* Starts `offset` letters into a relator, or into its inverse. */
typedef struct {
    uint64_t hash;
    uint32_t relator, offset;
    uint32_t next; /* in its bucket, from 1 */
    bool inverted;
} piece;

typedef struct {
    tietze *t;
    bool halves;
    piece *pieces;
    uint32_t count;
    uint32_t *buckets;
    int shift;           /* takes a hash to its bucket */
    uint32_t sizes;      /* the sum of the pieces' different lengths */
    uint64_t powers[32]; /* HASH_BASE to each such length */
    /* The relator at hand, three times over, and the hashes of that word's prefixes. */
    schreier_letter *word;
    uint64_t *prefixes;
    buffer word_memory, prefix_memory, result;
} shortener;

/* The letters word[start .. end) are a relator's from `offset` on, read as the piece is. */
typedef struct {
    const piece *p;
    size_t start, end, offset;
} match;

/* k is below three times the length. */
static schreier_letter read_letter(const shortener *s, const tietze_relator *r, bool inverted,
                                   size_t k)
{
    while (k >= r->length)
        k -= r->length;
    return inverted ? tietze_inverse(s->t, r->letters[r->length - 1 - k]) : r->letters[k];
}

static uint64_t hash_on(uint64_t hash, schreier_letter x)
{
    uint64_t mixed = ((uint64_t)x + 1) * UINT64_C(0xbf58476d1ce4e5b9);
    return hash * HASH_BASE + (mixed ^ mixed >> 29);
}

static void keep_pieces(shortener *s, uint32_t i)
{
    const tietze_relator *r = &s->t->relators[i];
    size_t spacing = (r->length + PIECES - 1) / PIECES;
    size_t room = (s->halves ? (r->length + 1) / 2 : r->length / 2 + 1) + 1 - spacing;
    uint32_t size = 1U << (31 - __builtin_clz((unsigned)room));
    s->sizes |= r->length ? size : 0;
    for (size_t offset = 0; offset < r->length; offset += spacing) {
        for (int inverted = 0; inverted < 2; inverted++) {
            uint64_t hash = 0;
            for (size_t k = 0; k < size; k++)
                hash = hash_on(hash, read_letter(s, r, inverted, offset + k));
            uint32_t *bucket = &s->buckets[hash >> s->shift];
            s->pieces[s->count] = (piece){hash, i, (uint32_t)offset, *bucket, inverted};
            *bucket = ++s->count;
        }
    }
}

/* Extends a piece's match at `at` both ways, to at most `most` letters within [low, high). Returns
 * whether the rest of its relator is better than the part matched. */
static bool extend(match *m, const shortener *s, size_t at, size_t low, size_t high, size_t most)
{
    const tietze_relator *r = &s->t->relators[m->p->relator];
    most = r->length < most ? r->length : most;
    m->start = m->end = at;
    m->offset = m->p->offset + r->length;
    while (m->end < high && m->end - at < most &&
           s->word[m->end] == read_letter(s, r, m->p->inverted, m->p->offset + m->end - at))
        m->end++;
    for (; m->start > low && m->end - m->start < most &&
           s->word[m->start - 1] == read_letter(s, r, m->p->inverted, m->offset - 1);
         m->offset--)
        m->start--;
    size_t matched = m->end - m->start;
    if (2 * matched != r->length || !s->halves)
        return 2 * matched > r->length;
    int64_t gain = 0;
    for (size_t k = 0; k < r->length; k++)
        gain += read_letter(s, r, m->p->inverted, m->offset + k) / 2 * (k < matched ? 1 : -1);
    return gain > 0;
}

static bool find_match(match *m, const shortener *s, size_t at, size_t low, size_t high,
                       size_t length)
{
    for (uint32_t sizes = s->sizes; sizes; sizes &= sizes - 1) {
        size_t size = sizes & (0U - sizes);
        if (size > length || at + size > high)
            break;
        uint64_t hash = s->prefixes[at + size] - s->prefixes[at] * s->powers[__builtin_ctz(sizes)];
        uint32_t link = s->buckets[hash >> s->shift];
        for (int tries = 0; link && tries < MOST_TRIES; link = m->p->next, tries++) {
            m->p = &s->pieces[link - 1];
            if (m->p->hash == hash && extend(m, s, at, low, high, length))
                return true;
        }
    }
    return false;
}

static bool load(shortener *s, const tietze_relator *r)
{
    s->word = scratch_array(&s->word_memory, 3 * r->length, sizeof *s->word);
    s->prefixes = scratch_array(&s->prefix_memory, 3 * r->length + 1, sizeof *s->prefixes);
    if (!s->word || !s->prefixes)
        return false;
    for (size_t k = 0; r->length && k < 3; k++)
        memcpy(s->word + k * r->length, r->letters, r->length * sizeof *s->word);
    s->prefixes[r->length] = 0;
    for (size_t k = r->length; k < 3 * r->length; k++)
        s->prefixes[k + 1] = hash_on(s->prefixes[k], s->word[k]);
    return true;
}

/* Goes once around relator i. The first match decides where the rewritten relator begins. */
static bool rewrite(bool *changed, shortener *s, size_t i)
{
    size_t length = s->t->relators[i].length;
    schreier_letter *out = scratch_array(&s->result, length, sizeof *out);
    if (!out || !load(s, &s->t->relators[i]))
        return false;
    size_t count = 0;
    size_t low = 0;
    size_t high = 3 * length;
    *changed = false;
    for (size_t at = length; at < (*changed ? high : 2 * length); at++) {
        match m;
        if (!find_match(&m, s, at, low, high, length) || m.end <= at)
            continue;
        if (!*changed) {
            low = m.start;
            high = m.start + length;
        }
        *changed = true;
        while (low < m.start)
            out[count++] = s->word[low++];
        const tietze_relator *r = &s->t->relators[m.p->relator];
        for (size_t k = r->length; k > m.end - m.start; k--)
            out[count++] = tietze_inverse(s->t, read_letter(s, r, m.p->inverted, m.offset + k - 1));
        low = m.end;
        at = m.end - 1;
    }
    while (*changed && low < high)
        out[count++] = s->word[low++];
    return !*changed || tietze_replace(s->t, i, out, count);
}

/* Sets `squares` at the first relator that is each involution's square, and writes every inverse of
 * an involution as the involution. */
static void find_involutions(bool *squares, tietze *t)
{
    for (size_t g = 0; g < t->rank; g++)
        t->generators[g].involution = false;
    for (size_t i = 0; i < t->count && t->relators[i].length <= 2; i++) {
        const schreier_letter *x = t->relators[i].letters;
        if (t->relators[i].length == 2 && x[0] == x[1] && !t->generators[x[0] / 2].involution)
            squares[i] = t->generators[x[0] / 2].involution = true;
    }
    for (size_t i = 0; i < t->count; i++)
        for (size_t k = 0; k < t->relators[i].length; k++)
            if (t->generators[t->relators[i].letters[k] / 2].involution)
                t->relators[i].letters[k] &= ~1;
}

bool tietze_shorten(tietze *t, bool halves)
{
    shortener s = {t, halves, .shift = 60, .powers = {HASH_BASE}};
    for (int i = 1; i < 32; i++)
        s.powers[i] = s.powers[i - 1] * s.powers[i - 1];
    while (UINT64_MAX >> s.shift < 4 * PIECES * (uint64_t)t->count)
        s.shift--;
    s.pieces = malloc((2 * PIECES * t->count + 1) * sizeof *s.pieces);
    s.buckets = calloc((size_t)(UINT64_MAX >> s.shift) + 1, sizeof *s.buckets);
    bool *squares = calloc(t->count + 1, sizeof *squares);
    bool ok = s.pieces && s.buckets && squares;
    if (ok)
        find_involutions(squares, t);
    for (uint32_t i = 0; ok && i < t->count; i++) {
        /* The squares stay, since the other moves of this pass rely on them. */
        bool changed = !squares[i];
        for (int round = 0; ok && changed && round < MOST_TRIES; round++)
            ok = rewrite(&changed, &s, i);
        keep_pieces(&s, i);
    }
    free(squares);
    free(s.pieces);
    free(s.buckets);
    buffer_clear(&s.word_memory);
    buffer_clear(&s.prefix_memory);
    buffer_clear(&s.result);
    return ok;
}
