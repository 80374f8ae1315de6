/* Reducing relators, finding their periods and listing their rotations. */
#include "core/group/cosets/relator_set.h"

#include "core/word/cyclic.h"

#include <stdlib.h>

void relator_set_find_involutions(bool *involution, const stallings_words *relators)
{
    for (size_t i = 0; i < relators->count; i++) {
        const letter *word = words_at(relators, i);
        if (words_length(relators, i) == 2 && word[0] == word[1])
            involution[word[0] / 2] = true;
    }
}

static int compare_words(const void *left, const void *right)
{
    const table_word *a = left;
    const table_word *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    for (uint32_t i = 0; i < a->length; i++)
        if (a->steps[i].forth != b->steps[i].forth)
            return a->steps[i].forth - b->steps[i].forth;
    return 0;
}

static int compare_rotations(const void *left, const void *right)
{
    int sign = ((const table_word *)left)->steps->forth - ((const table_word *)right)->steps->forth;
    return sign ? sign : compare_words(left, right);
}

/* Returns how many are left. */
static size_t sort_distinct(table_word *words, size_t count,
                            int (*compare)(const void *, const void *))
{
    qsort(words, count, sizeof *words, compare);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || compare(&words[kept - 1], &words[i]) != 0)
            words[kept++] = words[i];
    return kept;
}

/* As word_reduce_cyclically, but an involution cancels itself. */
static table_word reduce(table_step *out, const letter *word, size_t length,
                         const uint16_t *column_of)
{
    uint32_t n = 0;
    for (size_t i = 0; i < length; i++) {
        table_step step = {word[i], letter_inverse(word[i])};
        if (column_of)
            step = (table_step){column_of[step.forth], column_of[step.back]};
        if (n > 0 && out[n - 1].back == step.forth)
            n--;
        else
            out[n++] = step;
    }
    for (; n > 1 && out[0].forth == out[n - 1].back; n -= 2)
        out++;
    return (table_word){out, n, (uint32_t)word_root(out, n)};
}

/* Spells the relator twice over and then its inverse twice over, and lists the rotations in them.
 */
static void add_rotations(table_word *rotations, table_step *steps, const table_word *relator)
{
    size_t n = relator->length;
    for (size_t i = 0; i < 2 * n; i++) {
        table_step step = relator->steps[i % n];
        steps[i] = step;
        steps[4 * n - 1 - i] = (table_step){step.back, step.forth};
    }
    for (size_t i = 0; i < relator->period; i++) {
        rotations[2 * i] = rotations[2 * i + 1] = *relator;
        rotations[2 * i].steps = steps + i;
        rotations[2 * i + 1].steps = steps + 2 * n + i;
    }
}

bool relator_set_rotate(relator_set *s, size_t short_count, uint32_t width)
{
    size_t letters = 0;
    size_t count = 0;
    for (const table_word *w = s->relators; w < s->relators + short_count; w++) {
        letters += w->length;
        count += 2 * (size_t)w->period;
    }
    s->rotation_steps = calloc(4 * letters + 1, sizeof *s->rotation_steps);
    s->rotations = calloc(count + 1, sizeof *s->rotations);
    s->first = calloc(width + (size_t)1, sizeof *s->first);
    if (!s->rotation_steps || !s->rotations || !s->first)
        return false;
    s->short_count = short_count;
    letters = count = 0;
    for (size_t i = 0; i < s->short_count; i++) {
        add_rotations(s->rotations + count, s->rotation_steps + 4 * letters, &s->relators[i]);
        letters += s->relators[i].length;
        count += 2 * (size_t)s->relators[i].period;
    }
    count = sort_distinct(s->rotations, count, compare_rotations);
    for (size_t i = 0; i < count; i++)
        s->first[s->rotations[i].steps->forth + 1]++;
    for (uint32_t x = 0; x < width; x++)
        s->first[x + 1] += s->first[x];
    return true;
}

bool relator_set_init(relator_set *s, const stallings_words *relators, const uint16_t *column_of)
{
    *s = (relator_set){0};
    s->steps = calloc(words_start(relators, relators->count) + 1, sizeof *s->steps);
    s->relators = calloc(relators->count + 1, sizeof *s->relators);
    if (!s->steps || !s->relators)
        return false;
    for (size_t i = 0; i < relators->count; i++) {
        s->relators[s->count] = reduce(s->steps + words_start(relators, i), words_at(relators, i),
                                       words_length(relators, i), column_of);
        s->count += s->relators[s->count].length > 0;
    }
    s->count = sort_distinct(s->relators, s->count, compare_words);
    return true;
}

void relator_set_clear(relator_set *s)
{
    free(s->relators);
    free(s->rotations);
    free(s->first);
    free(s->steps);
    free(s->rotation_steps);
    *s = (relator_set){0};
}
