/* Breadth-first search of one component of a graph's product with itself. */
#include "core/subgroup/questions/square.h"

#include <stdlib.h>
#include <string.h>

enum { SMALL_COMPONENT = 16, NO_LETTER = UINT16_MAX };
static const uint64_t MULTIPLIER = 0x9e3779b97f4a7c15U;

bool square_init(square *s, const stallings_subgroup *h)
{
    *s = (square){.h = h};
    if (!strands_init(&s->strands, h))
        return false;
    size_t size = s->strands.size;
    s->prefix = calloc(2 * size + 1, sizeof *s->prefix);
    s->period = calloc(size, sizeof *s->period);
    if (!s->prefix || !s->period)
        return false;
    s->power = s->prefix + size + 1;
    for (size_t i = 0; i < size; i++) {
        s->prefix[i + 1] = s->prefix[i] * MULTIPLIER + s->strands.text[i];
        s->power[i] = i ? s->power[i - 1] * MULTIPLIER : 1;
    }
    return true;
}

void square_clear(square *s)
{
    strands_clear(&s->strands);
    free(s->prefix);
    free(s->period);
    pairs_clear(&s->met);
    buffer_clear(&s->back);
}

static uint64_t hash(const square *s, uint32_t place, uint32_t length)
{
    return s->prefix[place + length] - s->prefix[place] * s->power[length];
}

/* The least period of the strand that holds `place`. The strand's other entries are scratch. */
static size_t period(square *s, uint32_t place)
{
    const strands *c = &s->strands;
    uint32_t stop = c->stop[place];
    if (!s->period[stop]) {
        while (place > 0 && !symbol_is_stop(c->text[place - 1]))
            place--;
        uint32_t length = stop - place;
        uint32_t *match = s->period + place;
        strands_match(match, c->text + place, length, c->text + place, length, match);
        uint32_t shift = 1;
        while (shift < length && shift + match[shift] < length)
            shift++;
        s->period[stop] = shift;
    }
    return s->period[stop];
}

/* Texts of periods m and n that agree for m + n symbols agree throughout (Fine and Wilf). */
static bool same_text(square *s, uint32_t i, uint32_t j, size_t length)
{
    size_t enough = period(s, i) + period(s, j);
    length = enough < length ? enough : length;
    return memcmp(s->strands.text + i, s->strands.text + j, length * sizeof(symbol)) == 0;
}

/* The distance from the places i and j to the nearer stop, or 0 if the texts differ before it. */
static uint32_t stride(square *s, uint32_t i, uint32_t j, bool exact)
{
    uint32_t left = s->strands.stop[i] - i;
    uint32_t right = s->strands.stop[j] - j;
    uint32_t length = left < right ? left : right;
    bool same = hash(s, i, length) == hash(s, j, length) && (!exact || same_text(s, i, j, length));
    return same ? length : 0;
}

/* Whether the pair is new. */
static bool visit(square *s, pair p, letter back)
{
    size_t count = s->met.table.count;
    vertex number = pairs_add(&s->met, p);
    buffer_add(&s->back, &back, sizeof back);
    s->failed = s->failed || number == NO_VERTEX || s->back.failed;
    return !s->failed && s->met.table.count > count;
}

/* Whether the search from `start` meets any pair twice. False at once if it knows `start`. */
static bool search(square *s, pair start, bool exact)
{
    const strands *c = &s->strands;
    size_t first = s->met.table.count;
    buffer_reset(&s->back);
    if (!visit(s, start, NO_LETTER))
        return false;
    for (size_t n = first; n < s->met.table.count; n++) {
        letter back = 0;
        memcpy(&back, s->back.data + (n - first) * sizeof back, sizeof back);
        uint32_t arcs[2 * STALLINGS_MAX_RANK][2];
        size_t count = pairs_common_arcs(arcs, s->h, s->h, pairs_at(&s->met, n));
        for (size_t a = 0; a < count; a++) {
            uint32_t i = c->place[arcs[a][0]];
            uint32_t j = c->place[arcs[a][1]];
            uint32_t length = s->h->label[arcs[a][0]] == back ? 0 : stride(s, i, j, exact);
            if (length && !visit(s, (pair){c->at[i + length], c->at[j + length]},
                                 letter_inverse(c->text[i + length - 1] / 2U)))
                return !s->failed;
        }
    }
    if (s->met.table.count - first <= SMALL_COMPONENT)
        pairs_truncate(&s->met, first);
    return false;
}

bool square_has_cycle(square *s, uint32_t place, vertex q)
{
    uint32_t arc = graph_arc(s->h, q, s->strands.text[place] / 2);
    pair start = {s->strands.at[place], q};
    if (arc == NO_ARC || !stride(s, place, s->strands.place[arc], false) ||
        !search(s, start, false))
        return false;
    pairs_clear(&s->met);
    return search(s, start, true);
}
