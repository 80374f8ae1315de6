/* The relators' storage, and the order of the moves. */
#include "core/group/rewriting/tietze.h"

#include "core/word/cyclic.h"

#include <stdlib.h>
#include <string.h>

/* Dropping a generator may make the relators this long, or as long as they were at first. */
enum { FEW_LETTERS = 10000 };

bool tietze_init(tietze *t, size_t rank)
{
    *t = (tietze){calloc(rank, sizeof *t->generators), rank, rank};
    return t->generators != NULL;
}

void tietze_clear(tietze *t)
{
    for (size_t i = 0; i < t->count; i++)
        free(t->relators[i].letters);
    free(t->relators);
    free(t->generators);
    buffer_clear(&t->dropped);
    *t = (tietze){0};
}

void tietze_define(buffer *dropped, tietze_definition d)
{
    schreier_letter after[] = {(schreier_letter)d.length, (schreier_letter)d.generator};
    buffer_add(dropped, d.word, d.length * sizeof *d.word);
    buffer_add(dropped, after, sizeof after);
}

bool tietze_replace(tietze *t, size_t i, schreier_letter *word, size_t length)
{
    size_t end = word_reduce_cyclically(word, length);
    tietze_relator *r = &t->relators[i];
    for (size_t k = 0; k < r->length; k++)
        t->generators[r->letters[k] / 2].uses--;
    if (end > r->length) {
        schreier_letter *grown = realloc(r->letters, end * sizeof *grown);
        if (!grown)
            return false;
        r->letters = grown;
    }
    for (size_t k = 0; k < end; k++)
        t->generators[(r->letters[k] = word[k]) / 2].uses++;
    t->letters += end - r->length;
    r->length = end;
    return true;
}

bool tietze_add(void *context, const schreier_letter *word, size_t length, size_t power)
{
    tietze *t = context;
    if (t->count == t->capacity) {
        tietze_relator *grown = realloc(t->relators, (2 * t->count + 8) * sizeof *grown);
        if (!grown)
            return false;
        t->relators = grown;
        t->capacity = 2 * t->count + 8;
    }
    schreier_letter *whole = calloc(length * power, sizeof *whole);
    if (!whole)
        return false;
    for (size_t k = 0; k < power; k++)
        memcpy(whole + k * length, word, length * sizeof *word);
    t->relators[t->count] = (tietze_relator){.serial = t->count};
    bool ok = tietze_replace(t, t->count++, whole, length * power);
    free(whole);
    return ok && t->letters <= STALLINGS_MAX_LETTERS;
}

static int compare_relators(const void *a, const void *b)
{
    const tietze_relator *r = a;
    const tietze_relator *s = b;
    return (r->length != s->length ? r->length < s->length : r->serial < s->serial) ? -1 : 1;
}

static void sort(tietze *t)
{
    size_t kept = 0;
    for (size_t i = 0; i < t->count; i++) {
        if (t->relators[i].length)
            t->relators[kept++] = t->relators[i];
        else
            free(t->relators[i].letters);
    }
    t->count = kept;
    if (kept)
        qsort(t->relators, kept, sizeof *t->relators, compare_relators);
}

/* Shortens for as long as a pass takes off one letter in `share`. */
static bool shorten(tietze *t, bool halves, size_t share)
{
    size_t before = 0;
    do {
        before = t->letters;
        sort(t);
        if (!tietze_shorten(t, halves))
            return false;
    } while (before - t->letters > before / share);
    sort(t);
    return true;
}

bool tietze_simplify(tietze *t)
{
    size_t limit = t->letters > FEW_LETTERS ? t->letters : FEW_LETTERS;
    for (int idle = 0; idle < 2;) {
        size_t left = t->left;
        if (!tietze_eliminate(t, limit))
            return false;
        size_t letters = t->letters;
        bool stuck = t->left == left;
        if (!shorten(t, stuck, stuck ? 1000 : 20))
            return false;
        idle = stuck && letters - t->letters <= letters / 1000 ? idle + 1 : 0;
    }
    return true;
}
