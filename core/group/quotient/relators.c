#include "core/group/quotient/relators.h"

#include "core/base/rng.h"
#include "core/group/quotient/colouring.h"
#include "core/group/quotient/spelling.h"
#include "core/word/cyclic.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SHORT = 160,      /* letters in the root of a relator that is traced at every vertex */
    LONGEST_OWN_SHORT = 2048, /* the same, for one of the group's own */
    FIRST_LETTERS = 8,        /* for each vertex, with which a new relator is first laid */
    FEW_RELATORS = 3,         /* past so many, they are laid further before another is taken */
    LARGE_ORDER = 20000,
    DEPTH_PER_BIT = 5,

    /* An enumeration may hold so many times the order, and so many cosets more. Reading allows more
     * than finding does, so that what is stored outlives a change of the enumerator's rules. */
    FIRST_FACTOR = 3,
    LAST_FACTOR = 12,
    READING_FACTOR = 48,
    SPARE_COSETS = 2000,
    MOST_ATTEMPTS = 64
};

/* A presentation, whose first relators are the group's own. */
typedef struct {
    stallings_words *relators;
    size_t own;
    int64_t order;
    watch *watch;
    stallings_error *error;
} candidate;

static stallings_words *copy_first(const stallings_words *words, size_t count)
{
    stallings_words *copy = words_new(words->ambient_rank);
    for (size_t i = 0; copy && i < count; i++) {
        if (!words_add(copy, words_at(words, i), words_length(words, i))) {
            stallings_words_free(copy);
            return NULL;
        }
    }
    return copy;
}

static bool goes_on(void *context, int64_t cosets, int64_t defined)
{
    (void)cosets;
    (void)defined;
    return watch_ask(context, "coset enumeration", -1, NULL) == STALLINGS_OK;
}

static bool is_long(const candidate *c, size_t i)
{
    size_t length = words_length(c->relators, i);
    return i >= c->own && length > LONGEST_SHORT &&
           word_root(words_at(c->relators, i), length) > LONGEST_SHORT;
}

/* Adds the word, and its conjugate by each generator. */
static bool add_conjugates(stallings_words *list, const letter *word, size_t length)
{
    letter *conjugate = malloc((length + 2) * sizeof *conjugate);
    bool has_memory = conjugate && words_add(list, word, length);
    for (int g = 0; has_memory && g < list->ambient_rank; g++) {
        conjugate[0] = (letter)(2 * g + 1);
        memcpy(conjugate + 1, word, length * sizeof *word);
        conjugate[length + 1] = (letter)(2 * g);
        has_memory = words_add(list, conjugate, length + 2);
    }
    free(conjugate);
    return has_memory;
}

/* With `spares_long`, conjugates of the long relators generate the subgroup, and the others present
 * the group. If that subgroup turns out normal it is the kernel, and nothing long was traced from
 * every coset. That is the rule in a quotient of a lattice. */
static stallings_status enumerate(stallings_subgroup **kernel, const candidate *c, int factor,
                                  bool spares_long)
{
    const stallings_words *all = c->relators;
    stallings_words *traced = words_new(all->ambient_rank);
    stallings_words *generators = words_new(all->ambient_rank);
    bool has_memory = traced && generators;
    for (size_t i = 0; has_memory && i < all->count; i++)
        has_memory = spares_long && is_long(c, i)
                         ? add_conjugates(generators, words_at(all, i), words_length(all, i))
                         : words_add(traced, words_at(all, i), words_length(all, i));
    stallings_subgroup *h = NULL;
    stallings_limits limits = {factor * (c->order + SPARE_COSETS), goes_on, c->watch};
    stallings_status status = STALLINGS_OK;
    if (!has_memory)
        status = error_no_memory(c->error);
    if (status == STALLINGS_OK)
        status = stallings_fold(&h, generators, c->error);
    if (status == STALLINGS_OK)
        status = stallings_subgroup_enumerate(kernel, h, traced, &limits, c->error);
    stallings_subgroup_free(h);
    stallings_words_free(traced);
    stallings_words_free(generators);
    return status;
}

/* The normal closure of the relators, whatever its index; or STALLINGS_OUT_OF_REACH. */
static stallings_status find_kernel(stallings_subgroup **kernel, const candidate *c, int factor)
{
    bool has_long = false;
    for (size_t i = c->own; i < c->relators->count; i++)
        has_long |= is_long(c, i);
    *kernel = NULL;
    stallings_status status =
        has_long ? enumerate(kernel, c, FIRST_FACTOR, true) : STALLINGS_OUT_OF_REACH;
    if (status == STALLINGS_OK ? stallings_subgroup_is_normal(*kernel)
                               : status != STALLINGS_OUT_OF_REACH)
        return status;
    stallings_subgroup_free(*kernel);
    *kernel = NULL;
    return enumerate(kernel, c, factor, false);
}

/* For relators that hold in the quotient. STALLINGS_OUT_OF_REACH unless they give its order. */
static stallings_status check_order(const candidate *c, int factor)
{
    stallings_subgroup *kernel = NULL;
    stallings_status status = find_kernel(&kernel, c, factor);
    if (status == STALLINGS_OK && kernel->vertices != c->order)
        status = error_set(c->error, STALLINGS_OUT_OF_REACH,
                           "the relators found for a quotient of order %" PRId64 " give order %d",
                           c->order, kernel->vertices);
    stallings_subgroup_free(kernel);
    return status;
}

typedef struct {
    candidate candidate;
    colouring colouring;
    letter *word; /* room for any relator */
    bool is_involution[STALLINGS_MAX_RANK];
} finder;

static bool colour_with(finder *f, size_t length, int first, int most)
{
    if (length == 2 && f->word[0] == f->word[1])
        f->is_involution[f->word[0] / 2] = true;
    return colouring_add(&f->colouring, f->word, length, first, most);
}

/* Whether the graph is large and of small diameter. Then the first loops of a relator reach
 * everywhere, and laying the rest takes long and seldom saves a relator. */
static bool expands(const colouring *c)
{
    int32_t order = c->regular.degree;
    return order >= LARGE_ORDER &&
           c->depth[order - 1] <= DEPTH_PER_BIT * (32 - __builtin_clz((unsigned)order));
}

/* Adds the loop in `word`. An involution is never inverted, so that powers show. */
static stallings_status add_loop(finder *f, size_t length)
{
    const candidate *c = &f->candidate;
    for (size_t i = 0; i < length; i++)
        f->word[i] -= f->word[i] & f->is_involution[f->word[i] / 2];
    bool settles = c->relators->count - c->own >= FEW_RELATORS || !expands(&f->colouring);
    if (!words_add(c->relators, f->word, length) ||
        !colour_with(f, length, FIRST_LETTERS, LONGEST_SHORT) ||
        (settles && !colouring_settle(&f->colouring)))
        return error_no_memory(c->error);
    return watch_ask(c->watch, "relators", -1, c->error);
}

/* Leaves STALLINGS_OUT_OF_REACH unless the group's own relators are enough. With fewer loops than
 * the kernel has free generators, they cannot be. */
static stallings_status try_own(finder *f)
{
    const candidate *c = &f->candidate;
    int64_t kernel_rank = f->colouring.left;
    for (size_t i = 0; i < c->own; i++) {
        size_t length = words_length(c->relators, i);
        if (length)
            memcpy(f->word, words_at(c->relators, i), length * sizeof *f->word);
        if (!colour_with(f, word_reduce_cyclically(f->word, length), LONGEST_OWN_SHORT,
                         LONGEST_OWN_SHORT))
            return error_no_memory(c->error);
    }
    return f->colouring.left && f->colouring.laid >= kernel_rank ? check_order(c, FIRST_FACTOR)
                                                                 : STALLINGS_OUT_OF_REACH;
}

/* Should the enumerator find them hard, it gets more room, and then loops from all over. */
static stallings_status add_relators(finder *f)
{
    const coset_action *regular = &f->colouring.regular;
    stallings_status status = STALLINGS_OK;
    while (f->colouring.left && status == STALLINGS_OK)
        status = add_loop(f, colouring_next_loop(&f->colouring, f->word));
    rng r = {0};
    for (int attempt = 0; status == STALLINGS_OK; attempt++) {
        status = check_order(&f->candidate, LAST_FACTOR);
        if (status != STALLINGS_OUT_OF_REACH || attempt == MOST_ATTEMPTS)
            break;
        size_t length = 0;
        while (!length)
            length = colouring_loop(&f->colouring, f->word,
                                    (int32_t)rng_below(&r, (uint32_t)regular->degree),
                                    (letter)rng_below(&r, (uint32_t)action_letters(regular)));
        status = add_loop(f, length);
    }
    return status;
}

stallings_status quotient_relators_find(buffer *text, const coset_action *regular,
                                        const stallings_words *own, watch *w,
                                        stallings_error *error)
{
    finder f = {{copy_first(own, own->count), own->count, regular->degree, w, error}};
    const stallings_words *all = f.candidate.relators;
    f.word = malloc(((size_t)regular->degree + words_start(own, own->count)) * sizeof *f.word);
    stallings_status status = STALLINGS_NO_MEMORY;
    if (colouring_init(&f.colouring, regular) && all && f.word)
        status = try_own(&f);
    if (status == STALLINGS_OUT_OF_REACH)
        status = add_relators(&f);
    for (size_t i = own->count; status == STALLINGS_OK && i < all->count; i++) {
        buffer_add(text, ",", i > own->count);
        spell_with_powers(text, words_at(all, i), words_length(all, i), all->ambient_rank);
    }
    colouring_clear(&f.colouring);
    stallings_words_free(f.candidate.relators);
    free(f.word);
    if (status == STALLINGS_NO_MEMORY || text->failed)
        return error_no_memory(error);
    return status;
}

static stallings_status read_relators(candidate *c, const char *text)
{
    if (!c->relators)
        return error_no_memory(c->error);
    if (!*text)
        return STALLINGS_OK;
    stallings_words *more = NULL;
    stallings_status status =
        stallings_words_parse(&more, text, strlen(text), c->relators->ambient_rank, NULL, c->error);
    for (size_t i = 0; status == STALLINGS_OK && i < more->count; i++)
        if (!words_add(c->relators, words_at(more, i), words_length(more, i)))
            status = error_no_memory(c->error);
    stallings_words_free(more);
    return status;
}

stallings_status quotient_relators_kernel(stallings_subgroup **kernel, const char *text,
                                          const stallings_words *own, int64_t order, watch *w,
                                          stallings_error *error)
{
    *kernel = NULL;
    if (order < 1 || order > INT32_MAX / READING_FACTOR)
        return error_set(error, STALLINGS_BAD_INPUT, "no quotient has order %" PRId64, order);
    candidate c = {copy_first(own, own->count), own->count, order, w, error};
    stallings_status status = read_relators(&c, text);
    if (status == STALLINGS_OK)
        status = find_kernel(kernel, &c, READING_FACTOR);
    stallings_words_free(c.relators);
    if (status == STALLINGS_OUT_OF_REACH)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "its relators do not give order %" PRId64
                         ": the group is infinite, or out of a coset enumeration's reach",
                         order);
    if (status != STALLINGS_OK || (*kernel)->vertices == order)
        return status;
    status = error_set(error, STALLINGS_BAD_INPUT, "its relators give order %d, not %" PRId64,
                       (*kernel)->vertices, order);
    stallings_subgroup_free(*kernel);
    *kernel = NULL;
    return status;
}
