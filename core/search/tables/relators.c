#include "core/search/tables/relators.h"

#include <stdlib.h>
#include <string.h>

relator relator_of(const letter *word, size_t length)
{
    for (; length > 1 && word[0] == letter_inverse(word[length - 1]); length -= 2)
        word++;
    relator r = {word, (int)length, (int)length};
    for (size_t i = 0; i < length; i++)
        r.generators |= generator_bit(word[i]);
    return r;
}

static int compare_relators(const void *left, const void *right)
{
    const relator *a = left;
    const relator *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->word, b->word, (size_t)a->length * sizeof *a->word);
}

/* Fills r->list and returns how many there are. */
static int list_distinct(relators *r)
{
    for (size_t i = 0; i < r->words->count; i++)
        r->list[i] = relator_of(words_at(r->words, i), words_length(r->words, i));
    qsort(r->list, r->words->count, sizeof *r->list, compare_relators);
    int count = 0;
    for (size_t i = 0; i < r->words->count; i++)
        if (r->list[i].length && (!count || compare_relators(&r->list[count - 1], &r->list[i])))
            r->list[count++] = r->list[i];
    return count;
}

/* The least, which is the number of different rotations. */
static int period(const relator *w)
{
    int p = 1;
    while (w->length % p ||
           memcmp(w->word, w->word + p, (size_t)(w->length - p) * sizeof *w->word) != 0)
        p++;
    return p;
}

/* Each rotated relator and its inverse, twice over, so that every rotation lies in one piece. */
static void write_doubled(const relators *r)
{
    letter *out = r->doubled;
    for (const relator *w = r->list; w < r->list + r->rotated; w++) {
        for (int i = 0; i < 2 * w->length; i++) {
            out[i] = w->word[i % w->length];
            out[4 * w->length - 1 - i] = letter_inverse(out[i]);
        }
        out += 4 * w->length;
    }
}

/* A counting sort by first letter: the first pass counts and the second places. */
static void sort_rotations(relators *r, bool place)
{
    const letter *copy = r->doubled;
    for (const relator *w = r->list; w < r->list + r->rotated; w++) {

        for (int side = 0; side < 2; side++, copy += 2 * w->length) {
            for (int i = 0; i < w->period; i++) {
                if (place)
                    r->rotations[r->first_rotation[copy[i] + 1]++] = (relator){copy + i, w->length};
                else
                    r->first_rotation[copy[i] + 2]++;
            }
        }
    }
}

static bool prepare_rotations(relators *r, int max_index)
{
    size_t letters = 1;
    for (; r->rotated < r->traced; r->rotated++) {
        if (r->list[r->rotated].period > r->words->ambient_rank * max_index)
            break;
        letters += (size_t)r->list[r->rotated].length;
    }
    r->doubled = calloc(4 * letters, sizeof *r->doubled);
    r->rotations = calloc(2 * letters, sizeof *r->rotations);
    r->first_rotation = calloc(2 * (size_t)r->words->ambient_rank + 2, sizeof *r->first_rotation);
    if (!r->doubled || !r->rotations || !r->first_rotation)
        return false;
    write_doubled(r);
    sort_rotations(r, false);
    for (int x = 0; x <= 2 * r->words->ambient_rank; x++)
        r->first_rotation[x + 1] += r->first_rotation[x];
    sort_rotations(r, true);
    return true;
}

bool relators_init(relators *r, const stallings_words *words, int max_index, int spare)
{
    *r = (relators){.words = words};
    r->list = calloc(words->count + (size_t)spare + 1, sizeof *r->list);
    r->late = calloc(words->count + 1, sizeof *r->late);
    if (!r->list || !r->late)
        return false;
    int count = list_distinct(r);
    for (int i = 0; i < count; i++) {
        if (r->list[i].length <= MAX_TRACED_LENGTH)
            r->list[r->traced++].period = period(&r->list[i]);
        else
            r->late[r->late_count++] = r->list[i];
    }
    return prepare_rotations(r, max_index);
}

void relators_clear(relators *r)
{
    free(r->list);
    free(r->late);
    free(r->rotations);
    free(r->first_rotation);
    free(r->doubled);
}
