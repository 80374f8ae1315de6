#include "core/search/normal/exclusions.h"

#include "core/word/cyclic.h"

enum {
    MAX_TABLE_ENTRIES = 1 << 24,

    /* The steps of the first attempt to enumerate the group. Each has 4 times as many as the one
     * before, and is made once the search has done twice as many of its own, longer steps; or half
     * as many, when it has proved to be a long search. */
    FIRST_ATTEMPT = 1 << 14,
    LONG_ATTEMPT = 1 << 24,

    WORK_PER_ELEMENT = 20 /* of a socle, in listing its automorphisms */
};

typedef struct {
    int64_t most;
    watch *watch;
} allowance;

static bool goes_on(void *context, int64_t cosets, int64_t defined)
{
    (void)cosets;
    const allowance *a = context;
    return defined < 2 * a->most && !watch_ask(a->watch, "coset enumeration", -1, NULL);
}

/* A k-th power is 1 / k of a relator. With too few the group is infinite, unless it collapses. */
static bool looks_infinite(const stallings_words *relators)
{
    double sum = 0;
    for (size_t i = 0; i < relators->count; i++) {
        size_t length = words_length(relators, i);
        sum += length ? (double)word_root(words_at(relators, i), length) / (double)length : 0;
    }
    return sum <= relators->ambient_rank - 1 + 1e-9;
}

/* The preimage of the trivial subgroup, whose index is the group's order, if a coset enumeration of
 * about so many steps finds it; else NULL, and at once if a quarter as many would have filled its
 * room. It takes under 200 MB. */
static stallings_subgroup *enumerate(const stallings_words *relators, int64_t work, watch *w)
{
    int64_t letters = 2 * relators->ambient_rank;
    int64_t most = work / ((int64_t)words_start(relators, relators->count) + 2 * letters);
    if (most / 4 >= MAX_TABLE_ENTRIES / letters || looks_infinite(relators))
        return NULL;
    most = most < MAX_TABLE_ENTRIES / letters ? most : MAX_TABLE_ENTRIES / letters;
    stallings_words *none = most > 1 ? words_new(relators->ambient_rank) : NULL;
    stallings_subgroup *trivial = NULL;
    stallings_subgroup *preimage = NULL;
    stallings_limits limits = {most, goes_on, &(allowance){most, w}};
    if (none && stallings_fold(&trivial, none, NULL) == STALLINGS_OK &&
        stallings_subgroup_enumerate(&preimage, trivial, relators, &limits, NULL) != STALLINGS_OK)
        preimage = NULL;
    stallings_subgroup_free(trivial);
    stallings_words_free(none);
    return preimage;
}

/* What is left of an exponent without the primes that divide the order of no automorphism. One that
 * does not divide the socle's own order is that of a field's automorphism, and then the field has
 * 2^p elements or more, and the group over 2^(3p - 1). */
static size_t telling_part(size_t exponent, int order)
{
    size_t part = 1;
    for (size_t p = 2; exponent > 1; p++) {
        p = p * p > exponent ? exponent : p;
        bool tells = (size_t)order % p == 0 || (p < 11 && order >> (3 * p - 1));
        for (; exponent % p == 0; exponent /= p)
            part *= tells ? p : 1;
    }
    return part;
}

/* False only if the relators that are powers show that no map to the automorphisms of a socle of
 * this order has it in its image. */
static bool powers_allow(const stallings_words *relators, int order)
{
    stallings_words *lesser = words_new(relators->ambient_rank);
    bool has_memory = lesser;
    bool differs = false;
    for (size_t i = 0; has_memory && i < relators->count; i++) {
        size_t length = words_length(relators, i);
        size_t root = word_root(words_at(relators, i), length);
        size_t kept = root ? root * telling_part(length / root, order) : 0;
        differs |= kept < length;
        has_memory = words_add(lesser, words_at(relators, i), kept);
    }
    stallings_subgroup *whole =
        has_memory && differs ? enumerate(lesser, FIRST_ATTEMPT, NULL) : NULL;
    bool allows = !whole || stallings_subgroup_index(whole) % order == 0;
    stallings_subgroup_free(whole);
    stallings_words_free(lesser);
    return allows;
}

void exclusions_clear(exclusions *e)
{
    stallings_subgroup_free(e->whole);
    e->whole = NULL;
}

void exclusions_update(exclusions *e)
{
    index_range *r = e->range;
    int64_t steps = (int64_t)FIRST_ATTEMPT << 2 * e->attempts;
    uint64_t due = (uint64_t)(steps < LONG_ATTEMPT ? 2 * steps : steps / 2);
    if (r->group_order || e->arena->workspace->work <= due)
        return;
    e->attempts++;
    if (!(e->whole = enumerate(e->relators, steps, e->watch)))
        return;
    r->group_order = (int)stallings_subgroup_index(e->whole);
    while (r->group_order % r->most)
        r->most--;
    nonabelian_learn(e->arena, e->nonabelian, e->whole);
    exclusions_clear(e);
}

/* Listing a socle takes long, so its cost is counted first, towards the next attempt. */
bool exclusions_allow_socle(exclusions *e, int t, int order)
{
    if (e->socles[t] == SOCLE_UNTRIED) {
        bool allows = powers_allow(e->relators, order);
        e->socles[t] = allows ? SOCLE_ALLOWED : SOCLE_RULED_OUT;
        arena_add_work(e->arena, allows ? WORK_PER_ELEMENT * (int64_t)order : 0);
        exclusions_update(e);
    }
    return e->socles[t] == SOCLE_ALLOWED && e->range->group_order % order == 0;
}
