#include "core/search/images/equations.h"

#include <stdlib.h>

enum { PAIR_LETTERS = 4 };

static bool is_in_pair(const letter *word, size_t length)
{
    while (length && word[length - 1] < PAIR_LETTERS)
        length--;
    return length == 0;
}

/* Rotates the relator to start with an unknown letter, and splits it at each. */
static equation split(equation_term *terms, letter *rotated, const letter *word, size_t length)
{
    size_t start = 0;
    while (word[start] < PAIR_LETTERS)
        start++;
    equation q = {terms};
    for (size_t i = 0; i < length; i++) {
        rotated[i] = word[(start + i) % length];
        if (i == 0 || rotated[i] >= PAIR_LETTERS)
            terms[q.count++] =
                (equation_term){.word = rotated + i + 1, .x = rotated[i] - PAIR_LETTERS};
        else
            terms[q.count - 1].length++;
    }
    return q;
}

bool equations_init(equations *e, const stallings_words *relators)
{
    *e = (equations){.columns = 2 * relators->ambient_rank - PAIR_LETTERS};
    while (e->first < relators->count &&
           is_in_pair(words_at(relators, e->first), words_length(relators, e->first)))
        e->first++;
    size_t letters = words_start(relators, relators->count) - words_start(relators, e->first) + 1;
    e->list = malloc((relators->count + 1) * sizeof *e->list);
    e->terms = malloc(letters * sizeof *e->terms);
    e->rotated = malloc(letters * sizeof *e->rotated);
    e->ahead = malloc(letters * sizeof *e->ahead);
    if (!e->list || !e->terms || !e->rotated || !e->ahead)
        return false;
    for (size_t i = e->first; i < relators->count; i++) {
        size_t used = words_start(relators, i) - words_start(relators, e->first);
        e->list[e->count++] = split(e->terms + used, e->rotated + used, words_at(relators, i),
                                    words_length(relators, i));
    }
    return true;
}

void equations_clear(equations *e)
{
    free(e->list);
    free(e->terms);
    free(e->rotated);
    free(e->ahead);
}

SHUFFLING static void evaluate_next(equations *e)
{
    const equation *q = &e->list[e->evaluated++];
    for (equation_term *t = q->terms; t < q->terms + q->count; t++) {
        permutation after = e->start;
        permutation undo = e->start;
        for (int i = 0; i < t->length; i++) {
            after = then(after, e->pair[t->word[i]]);
            undo = then(e->pair[t->word[i] ^ 1], undo);
        }
        t->after = after;
        t->undo = undo;
        e->work += (uint64_t)t->length / 16;
    }
    e->work++;
}

/* Whether the first few powers of the two fix as many points, which conjugates do. */
SHUFFLING static bool may_be_conjugate(permutation p, permutation q, permutation start)
{
    permutation differences = {0};
    permutation p_power = p;
    permutation q_power = q;
    uint64_t sums[2];
    for (int k = 0; k < 5; k++, p_power = then(p_power, p), q_power = then(q_power, q)) {
        /* Each lane is 0, 1 or 2, and they add up to the number of lanes if the counts agree. */
        differences = (permutation)(p_power == start) - (permutation)(q_power == start) + 1;
        __builtin_memcpy(sums, &differences, sizeof sums);
        if ((sums[0] + sums[1]) * 0x0101010101010101U >> 56 != PERMUTATION_LANES)
            return false;
    }
    return true;
}

/* A square has an even number of cycles of length 2, and of length 4. */
SHUFFLING static bool may_be_square(permutation p, permutation start)
{
    permutation square = then(p, p);
    int fixed = __builtin_popcount(agreeing(p, start));
    int within_2 = __builtin_popcount(agreeing(square, start));
    return (within_2 - fixed) % 4 == 0 &&
           (__builtin_popcount(agreeing(then(square, square), start)) - within_2) % 8 == 0;
}

SHUFFLING bool equations_set_pair(equations *e, const permutation pair[4], int degree)
{
    e->pair = pair;
    e->start = identity(degree);
    e->evaluated = 0;
    /* x F x^-1 G = 1 makes F conjugate to G^-1, and x F x G = 1 makes (x F)^2 = G^-1 F. */
    for (const equation *q = e->list; q < e->list + e->count && q->count <= 2; q++) {
        evaluate_next(e);
        const equation_term *t = q->terms;
        if (q->count == 2 && t[0].x == (t[1].x ^ 1) &&
            !may_be_conjugate(t[0].after, t[1].undo, e->start))
            return false;
        if (q->count == 2 && t[0].x == t[1].x &&
            !may_be_square(then(t[1].undo, t[0].after), e->start))
            return false;
    }
    return true;
}

/* Leaves in ahead[i] where each point is just before term i. */
SHUFFLING static inline void trace_forwards(equations *e, const equation *q,
                                            const permutation *columns)
{
    permutation at = e->ahead[0] = e->start;
    for (int i = 0; i + 1 < q->count; i++)
        e->ahead[i + 1] = at = then(at, then(columns[q->terms[i].x], q->terms[i].after));
}

typedef enum { TRACE_STABLE, TRACE_FORCED, TRACE_FAILED } trace_outcome;

/* Within one term no two lanes have the same `from`, or the same `to`. */
SHUFFLING static inline trace_outcome trace(equations *e, const equation *q, permutation *columns)
{
    trace_forwards(e, q, columns);
    e->work += 1 + (uint64_t)q->count / 8;
    trace_outcome outcome = TRACE_STABLE;
    permutation behind = e->start;
    for (int i = q->count - 1; i >= 0; i--) {
        int x = q->terms[i].x;
        permutation from = e->ahead[i];
        permutation to = then(behind, q->terms[i].undo);
        permutation image = then(from, columns[x]);
        behind = then(to, columns[x ^ 1]);
        uint32_t gaps =
            EVERY_LANE ^
            (uint32_t)(unknown_lanes((permutation)((from != 0) & (to != 0) & (image != to))));
        if (!gaps)
            continue;
        if (gaps & ~unknown_lanes(image | behind))
            return TRACE_FAILED;
        for (; gaps; gaps &= gaps - 1)
            columns_link(columns, x, from[__builtin_ctz(gaps)], to[__builtin_ctz(gaps)]);
        outcome = TRACE_FORCED;
    }
    return outcome;
}

SHUFFLING bool equations_deduce(equations *e, permutation *columns)
{
    for (int i = 0; i < e->count;) {
        if (i == e->evaluated)
            evaluate_next(e);
        trace_outcome outcome = trace(e, &e->list[i], columns);
        if (outcome == TRACE_FAILED)
            return false;
        i = outcome == TRACE_FORCED ? 0 : i + 1;
    }
    return true;
}

SHUFFLING int equations_next_entry(equations *e, const permutation *columns)
{
    for (const equation *q = e->list; q < e->list + e->count; q++) {
        trace_forwards(e, q, columns);
        for (int i = q->count - 1; i >= 0; i--) {
            int x = q->terms[i].x;
            uint32_t blocked =
                unknown_lanes(then(e->ahead[i], columns[x])) & ~unknown_lanes(e->ahead[i]);
            if (blocked)
                return PERMUTATION_LANES * x + e->ahead[i][__builtin_ctz(blocked)];
        }
    }
    for (int x = 0; x < e->columns; x += 2) {
        uint32_t open = unknown_lanes(columns[x]) & ~unknown_lanes(e->start);
        if (open)
            return PERMUTATION_LANES * x + __builtin_ctz(open);
    }
    return 0;
}
