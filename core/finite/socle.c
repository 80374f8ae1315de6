#include "core/finite/socle.h"

#include <endian.h>
#include <string.h>

typedef struct {
    socle *s;
    stabilizers inner, whole;
    perm outer[MAX_OUTER];                   /* one of each class */
    uint8_t class[PERM_POINTS][PERM_POINTS]; /* of whole.of[k].there[j] */
    int last;                                /* the last point that its stabilizer moves */
} builder;

/* Starts a new class if g is in none. */
static uint8_t outer_class(builder *b, const perm *g)
{
    perm inverse = perm_inverse(g);
    for (int i = 0; i < b->s->outer_count; i++) {
        perm ratio = perm_product(&inverse, &b->outer[i]);
        if (stabilizers_have(&b->inner, &ratio))
            return (uint8_t)i;
    }
    b->outer[b->s->outer_count] = *g;
    return (uint8_t)b->s->outer_count++;
}

static void find_classes(builder *b)
{
    b->outer[b->s->outer_count++] = perm_identity();
    for (int k = 0; k < PERM_POINTS; k++) {
        for (uint32_t rest = b->whole.of[k].orbit; rest; rest &= rest - 1) {
            int j = __builtin_ctz(rest);
            b->class[k][j] = j == k ? 0 : outer_class(b, &b->whole.of[k].there[j]);
            b->last = j == k ? b->last : k;
        }
    }
    for (int known = 0; known < b->s->outer_count;) {
        known = b->s->outer_count;
        for (int i = 0; i < known * known; i++) {
            perm product = perm_product(&b->outer[i / known], &b->outer[i % known]);
            b->s->outer_product[i / known][i % known] = outer_class(b, &product);
        }
    }
}

/* Lists the coset of the stabilizer of the points before k, in order. */
static void list_coset(builder *b, int k, const perm *g, const perm *inverse, uint8_t class)
{
    socle *s = b->s;
    if (k > b->last) {
        s->automorphisms[s->count] = *g;
        s->inverses[s->count] = *inverse;
        s->outer[s->count++] = class;
        return;
    }
    const stabilizer *level = &b->whole.of[k];
    if (level->orbit == 1U << k) {
        list_coset(b, k + 1, g, inverse, class);
        return;
    }
    for (int image = 0; image < s->degree; image++) {
        int j = inverse->to[image];
        if (!(level->orbit >> j & 1))
            continue;
        perm next = perm_product(&level->there[j], g);
        perm next_inverse = perm_product(inverse, &level->back[j]);
        list_coset(b, k + 1, &next, &next_inverse, s->outer_product[b->class[k][j]][class]);
    }
}

socle *socle_build(arena *a, const socle_definition *definition)
{
    socle_generators g = {0};
    definition->define(&g, definition->parameter);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    builder *b = ARENA_ARRAY(scratch, 1, builder);
    socle *s = b->s = ARENA_ARRAY(a, 1, socle);
    *s = (socle){definition, g.degree};
    stabilizers_reset(&b->inner);
    for (int i = 0; i < g.inner_count; i++)
        stabilizers_add(&b->inner, &g.inner[i]);
    b->whole = b->inner;
    for (int i = 0; i < g.outer_count; i++)
        stabilizers_add(&b->whole, &g.outer[i]);
    find_classes(b);
    int count = stabilizers_order(&b->whole);
    s->automorphisms = ARENA_ARRAY(a, count, perm);
    s->inverses = ARENA_ARRAY(a, count, perm);
    s->outer = ARENA_ARRAY(a, count, uint8_t);
    perm identity = perm_identity();
    list_coset(b, 0, &identity, &identity, 0);
    arena_add_work(a, 4 * count);
    arena_release(scratch, mark);
    return s;
}

/* The first eight images, as a number that sorts as they do. They nearly always decide. */
static uint64_t prefix_of(const perm *g)
{
    uint64_t bytes;
    memcpy(&bytes, g->to, sizeof bytes);
    return be64toh(bytes);
}

int socle_find(const socle *s, const perm *g)
{
    uint64_t prefix = prefix_of(g);
    int first = 0;
    for (int count = s->count; count > 1; count -= count / 2)
        first += prefix_of(&s->automorphisms[first + count / 2 - 1]) < prefix ? count / 2 : 0;
    while (memcmp(&s->automorphisms[first], g, sizeof *g) < 0 && first + 1 < s->count)
        first++;
    return first;
}
