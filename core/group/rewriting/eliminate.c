/* The Tietze move that drops a generator: a relator x w that holds x once says that x is the
 * inverse of w, which then takes its place in the other relators. */
#include "core/base/heap.h"
#include "core/base/scratch.h"
#include "core/group/rewriting/tietze.h"

#include <stdlib.h>

/* A link in the list of the relators that hold a generator, or once did. */
typedef struct {
    uint32_t relator, next;
} holder;

typedef struct {
    tietze *t;
    uint32_t *first; /* each generator's first link, from 1; 0 ends a list */
    uint32_t *times; /* zeros, but while a relator is appraised */
    buffer links, heap, value, word;
} eliminator;

static void note_holder(eliminator *e, schreier_letter x, uint32_t i)
{
    uint32_t *first = &e->first[x / 2];
    if (e->links.failed || (*first && ((holder *)e->links.data)[*first - 1].relator == i))
        return;
    buffer_add(&e->links, &(holder){i, *first}, sizeof(holder));
    e->links.failed |= e->links.size / sizeof(holder) >= UINT32_MAX;
    *first = (uint32_t)(e->links.size / sizeof(holder));
}

/* The letters that dropping a generator by relator i adds at most, or INT64_MAX if none can be
 * dropped. Of equals it takes the last generator, whose word in the whole group is longest. */
static int64_t appraise(size_t *place, eliminator *e, size_t i)
{
    const tietze_relator *r = &e->t->relators[i];
    size_t fewest = SIZE_MAX;
    for (size_t k = 0; k < r->length; k++)
        e->times[r->letters[k] / 2]++;
    for (size_t k = 0; k < r->length; k++) {
        schreier_letter x = r->letters[k];
        size_t uses = e->t->generators[x / 2].uses;
        if (e->times[x / 2] == 1 && (uses < fewest || (uses == fewest && x > r->letters[*place]))) {
            fewest = uses;
            *place = k;
        }
        e->times[x / 2] = 0;
    }
    int64_t length = (int64_t)r->length;
    return fewest == SIZE_MAX ? INT64_MAX : ((int64_t)fewest - 1) * (length - 2) - length;
}

static void enqueue(eliminator *e, uint32_t i)
{
    size_t place = 0;
    int64_t growth = appraise(&place, e, i);
    if (growth != INT64_MAX)
        heap_push(&e->heap, (heap_entry){growth, (float)e->t->relators[i].length, i});
}

/* Puts `value` for x in relator i. Its inverse comes after it. */
static bool put_value(eliminator *e, uint32_t i, schreier_letter x, const schreier_letter *value,
                      size_t length)
{
    const tietze_relator *r = &e->t->relators[i];
    size_t times = 0;
    for (size_t k = 0; k < r->length; k++)
        times += r->letters[k] / 2 == x / 2;
    if (!times)
        return true;
    schreier_letter *word = scratch_array(&e->word, r->length + times * length, sizeof *word);
    if (!word)
        return false;
    size_t end = 0;
    for (size_t k = 0; k < r->length; k++) {
        if (r->letters[k] / 2 == x / 2) {
            memcpy(word + end, value + (r->letters[k] == x ? 0 : length), length * sizeof *word);
            end += length;
        } else {
            word[end++] = r->letters[k];
        }
    }
    if (!tietze_replace(e->t, i, word, end))
        return false;
    for (size_t k = 0; k < length; k++)
        note_holder(e, value[k], i);
    enqueue(e, i);
    return !e->links.failed;
}

static bool drop(eliminator *e, size_t i, size_t place)
{
    const tietze_relator *r = &e->t->relators[i];
    schreier_letter x = r->letters[place] ^ 1;
    size_t length = r->length - 1;
    schreier_letter *value = scratch_array(&e->value, 2 * length, sizeof *value);
    if (!value)
        return false;
    for (size_t k = 0; k < length; k++) {
        value[k] = r->letters[(place + 1 + k) % r->length];
        value[2 * length - 1 - k] = value[k] ^ 1;
    }
    e->t->generators[x / 2].dropped = true;
    e->t->left--;
    tietze_define(&e->t->dropped,
                  (tietze_definition){value + (x & 1 ? length : 0), length, (size_t)x / 2});
    bool ok = !e->t->dropped.failed && tietze_replace(e->t, i, value, 0);
    for (uint32_t link = e->first[x / 2]; ok && link;) {
        holder h = ((holder *)e->links.data)[link - 1];
        ok = put_value(e, h.relator, x, value, length);
        link = h.next;
    }
    return ok;
}

static bool drop_cheapest(eliminator *e, size_t limit)
{
    tietze *t = e->t;
    size_t least = t->letters;
    size_t left = t->left;
    while (e->heap.size && !e->heap.failed && t->left > t->fewest) {
        heap_entry next = heap_pop(&e->heap);
        size_t place = 0;
        int64_t growth = appraise(&place, e, next.id);
        if (growth > next.key) {
            enqueue(e, next.id);
            continue;
        }
        int64_t letters = (int64_t)t->letters + growth;
        if (growth > 0 && (letters > (int64_t)limit ||
                           (t->left < left && letters > (int64_t)(least + least / 8))))
            break;
        if (!drop(e, next.id, place))
            return false;
        least = t->letters < least ? t->letters : least;
    }
    return !e->heap.failed;
}

bool tietze_eliminate(tietze *t, size_t limit)
{
    eliminator e = {t, calloc(2 * t->rank, sizeof *e.first)};
    if (!e.first)
        return false;
    e.times = e.first + t->rank;
    for (uint32_t i = 0; i < t->count; i++) {
        for (size_t k = 0; k < t->relators[i].length; k++)
            note_holder(&e, t->relators[i].letters[k], i);
        enqueue(&e, i);
    }
    bool ok = !e.links.failed && drop_cheapest(&e, limit);
    free(e.first);
    buffer_clear(&e.links);
    buffer_clear(&e.heap);
    buffer_clear(&e.value);
    buffer_clear(&e.word);
    return ok;
}
