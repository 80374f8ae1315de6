/* Composing moves. Taken from last to first, each only multiplies some images by another, in place;
 * from first to last it would rewrite them all. A run holds pairs: a multiplier and one letter. */
#include "core/subgroup/automorphism/moves.h"

#include <stdlib.h>
#include <string.h>

/* A reduced word, with room at both ends. */
typedef struct {
    letter *room;
    size_t start, length, capacity;
} image;

typedef struct {
    image *images; /* of the generators, and then the word that conjugates them all */
    size_t letters;
} composition;

void moves_add(buffer *run, const move *m)
{
    for (uint32_t i = 0; i < m->size; i++)
        buffer_add(run, (letter[]){m->multiplier, m->set[i]}, 2 * sizeof(letter));
}

/* Letter i of the word, or of its inverse. */
static inline letter image_letter(const image *w, bool inverse, size_t i)
{
    return inverse ? letter_inverse(w->room[w->start + w->length - 1 - i]) : w->room[w->start + i];
}

static bool make_room(image *w, size_t more, bool at_end)
{
    if (w->room && more <= (at_end ? w->capacity - w->start - w->length : w->start))
        return true;
    size_t margin = (w->length + more) / 4 + 8;
    size_t capacity = w->length + more + 2 * margin;
    size_t start = at_end ? margin : margin + more;
    letter *room = malloc(capacity * sizeof *room);
    if (!room)
        return false;
    if (w->room)
        memcpy(room + start, w->room + w->start, w->length * sizeof *room);
    free(w->room);
    *w = (image){room, start, w->length, capacity};
    return true;
}

/* Puts the image of m before that of x, which is another generator's. */
static stallings_status multiply(composition *c, letter m, letter x)
{
    image *w = &c->images[x / 2];
    const image *by = &c->images[m / 2];
    bool at_end = x % 2;
    bool by_inverse = m % 2 == 0; /* so that its letters come from the junction outward */
    size_t gone = 0;
    while (gone < w->length && gone < by->length &&
           image_letter(w, at_end, gone) == image_letter(by, by_inverse, gone))
        gone++;
    size_t more = by->length - gone;
    w->start += at_end ? 0 : gone;
    w->length -= gone;
    c->letters = c->letters - gone + more;
    if (c->letters > STALLINGS_MAX_LETTERS)
        return STALLINGS_LIMIT;
    if (!make_room(w, more, at_end))
        return STALLINGS_NO_MEMORY;
    for (size_t i = 0; i < more; i++) {
        letter y = image_letter(by, by_inverse, gone + i);
        if (at_end)
            w->room[w->start + w->length + i] = y;
        else
            w->room[w->start - 1 - i] = letter_inverse(y);
    }
    w->start -= at_end ? 0 : more;
    w->length += more;
    return STALLINGS_OK;
}

static stallings_status compose(composition *c, const buffer *run, int ambient_rank, bool inverse)
{
    for (int g = 0; g < ambient_rank; g++) {
        image *w = &c->images[g];
        if (!make_room(w, 1, true))
            return STALLINGS_NO_MEMORY;
        w->room[w->start] = (letter)(2 * g);
        w->length = 1;
    }
    stallings_status status = STALLINGS_OK;
    size_t count = run->size / (2 * sizeof(letter));
    for (size_t i = 0; i < count && !status; i++) {
        const letter *pair = (const letter *)run->data + 2 * (inverse ? i : count - 1 - i);
        status = multiply(c, inverse ? letter_inverse(pair[0]) : pair[0], pair[1]);
    }
    letter base_inverse = (letter)(2 * ambient_rank + 1);
    for (int x = 0; x < 2 * ambient_rank && !status; x++)
        status = multiply(c, base_inverse, (letter)x);
    return status;
}

stallings_status moves_compose(stallings_words **images, const buffer *run, int ambient_rank,
                               bool inverse, stallings_error *error)
{
    composition c = {calloc((size_t)ambient_rank + 1, sizeof *c.images), (size_t)ambient_rank};
    *images = words_new(ambient_rank);
    stallings_status status = c.images && *images && !run->failed
                                  ? compose(&c, run, ambient_rank, inverse)
                                  : STALLINGS_NO_MEMORY;
    for (int g = 0; c.images && g <= ambient_rank; g++) {
        image *w = &c.images[g];
        if (!status && g < ambient_rank && !words_add(*images, w->room + w->start, w->length))
            status = STALLINGS_NO_MEMORY;
        free(w->room);
    }
    free(c.images);
    if (!status)
        return STALLINGS_OK;
    stallings_words_free(*images);
    *images = NULL;
    if (status == STALLINGS_LIMIT)
        return error_set(error, status, "the automorphism is over the limit of 2^30 letters");
    return error_no_memory(error);
}
