/* Composing moves. Taken from last to first, each only multiplies some images by another, in place;
 * from first to last it would rewrite them all. A run holds a step for each letter of each set. */
#include "core/subgroup/automorphism/whitehead.h"

#include "core/subgroup/product/products.h"

#include <stdlib.h>
#include <string.h>

enum { LETTERS_UNFORESEEN = 1 << 24 };

typedef struct {
    letter multiplier, moved;
} step;

/* A reduced word, with room at both ends. */
typedef struct {
    letter *room;
    size_t start, length, capacity;
} image;

typedef struct {
    const buffer *run;
    int ambient_rank;
    bool inverse;
    image *images; /* of the generators, and then the word that conjugates them all */
    size_t letters;
} composition;

void moves_add(buffer *run, const move *m)
{
    for (uint32_t i = 0; i < m->size; i++)
        buffer_add(run, &(step){m->multiplier, m->set[i]}, sizeof(step));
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

/* The steps of the run, and then one for each letter, which conjugate the images. */
static size_t count_steps(const composition *c)
{
    return c->run->size / sizeof(step) + 2 * (size_t)c->ambient_rank;
}

static step step_at(const composition *c, size_t i)
{
    size_t in_run = c->run->size / sizeof(step);
    if (i >= in_run)
        return (step){(letter)(2 * c->ambient_rank + 1), (letter)(i - in_run)};
    step s = ((const step *)c->run->data)[c->inverse ? i : in_run - 1 - i];
    return (step){c->inverse ? letter_inverse(s.multiplier) : s.multiplier, s.moved};
}

/* Finds whether the images will be too long, from products that share their subwords. */
static stallings_status foresee(const composition *c)
{
    size_t generators = (size_t)c->ambient_rank;
    product *images = calloc(generators + 1, sizeof *images);
    if (!images)
        return STALLINGS_NO_MEMORY;
    products p;
    products_init(&p, generators);
    for (size_t g = 0; g < generators; g++)
        images[g] = 2 * (product)g + 2;
    for (size_t i = 0; i < count_steps(c); i++) {
        step s = step_at(c, i);
        product *w = &images[s.moved / 2];
        product by = images[s.multiplier / 2];
        by = s.multiplier % 2 == s.moved % 2 ? by : product_inverse(by);
        *w = s.moved % 2 ? products_multiply(&p, *w, by) : products_multiply(&p, by, *w);
    }
    stallings_status status = products_reduce(&p, images, generators);
    uint64_t letters = 0;
    for (size_t g = 0; !status && g < generators; g++) {
        letters += product_length(&p, images[g]);
        status = letters > STALLINGS_MAX_LETTERS ? STALLINGS_LIMIT : STALLINGS_OK;
    }
    products_clear(&p);
    free(images);
    return status;
}

static stallings_status compose(composition *c)
{
    for (int g = 0; g < c->ambient_rank; g++) {
        image *w = &c->images[g];
        if (!make_room(w, 1, true))
            return STALLINGS_NO_MEMORY;
        w->room[w->start] = (letter)(2 * g);
        w->length = 1;
    }
    stallings_status status = STALLINGS_OK;
    bool foreseen = false;
    for (size_t i = 0; i < count_steps(c) && !status; i++) {
        step s = step_at(c, i);
        status = multiply(c, s.multiplier, s.moved);
        if (!status && !foreseen && c->letters > LETTERS_UNFORESEEN) {
            status = foresee(c);
            foreseen = true;
        }
    }
    return status;
}

stallings_status moves_compose(stallings_words **images, const buffer *run, int ambient_rank,
                               bool inverse, stallings_error *error)
{
    composition c = {run, ambient_rank, inverse, .letters = (size_t)ambient_rank};
    c.images = calloc((size_t)ambient_rank + 1, sizeof *c.images);
    *images = words_new(ambient_rank);
    stallings_status status =
        c.images && *images && !run->failed ? compose(&c) : STALLINGS_NO_MEMORY;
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
