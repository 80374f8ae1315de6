#include "core/search/normal/modules/characters.h"

#include "core/base/divisors.h"

/* Euclid's algorithm on each column from the last. Entries are kept modulo the group's order. */
static void add_relation(abelianization *ab, int *v, int count, int order)
{
    for (int i = count - 1; i >= 0; i--) {
        int *relation = ab->relations[i];
        for (v[i] %= order; v[i];) {
            int64_t times = v[i] / relation[i];
            for (int j = 0; j <= i; j++)
                v[j] = (int)((v[j] - times * relation[j]) % order);
            for (int j = 0; v[i] && j <= i; j++) {
                int other = relation[j];
                relation[j] = v[j];
                v[j] = other;
            }
        }
    }
}

static void make_abelian(abelianization *ab, const quotient *q, arena *scratch)
{
    int s = q->essentials;
    arena_block *mark = scratch->top;
    int *exponents = ARENA_ARRAY(scratch, q->order * s, int);
    for (int k = 1; k < q->order; k++) {
        int v = q->by_length[k];
        for (int j = 0; j < s; j++)
            exponents[v * s + j] = exponents[q->tail[v] * s + j] + (j == q->head[v]);
    }
    for (int i = 0; i < s; i++)
        ab->relations[i][i] = q->order;
    for (int v = 0; v < q->order; v++) {
        for (int i = 0; i < s; i++) {
            int relation[MAX_STEPS];
            int any = 0;
            for (int j = 0; j < s; j++)
                any |= relation[j] =
                    exponents[v * s + j] + (j == i) - exponents[q->left[i][v] * s + j];
            if (any)
                add_relation(ab, relation, s, q->order);
        }
    }
    ab->is_known = true;
    arena_add_work(scratch, q->order * s * s);
    arena_release(scratch, mark);
}

/* All the values lie among the `count` powers of `root`. */
typedef struct {
    arena *arena;
    module_list *list;
    const abelianization *ab;
    field f;
    int generators, count;
    unsigned root;
    int exponents[MAX_STEPS];
} character_search;

static void choose_exponent(character_search *s, int i)
{
    if (i == s->generators) {
        module m = module_new(s->arena, s->f, 1, s->generators);
        for (int j = 0; j < i; j++)
            m.matrices[j] = field_power(s->f, s->root, (unsigned)s->exponents[j]);
        module_list_add(s->arena, s->list, m);
        return;
    }
    int64_t sum = 0;
    for (int j = 0; j < i; j++)
        sum += (int64_t)s->ab->relations[i][j] * s->exponents[j];
    for (s->exponents[i] = 0; s->exponents[i] < s->count; s->exponents[i]++)
        if ((sum + (int64_t)s->ab->relations[i][i] * s->exponents[i]) % s->count == 0)
            choose_exponent(s, i + 1);
}

/* An element of this order, which divides p - 1. */
static unsigned root_of_unity(field f, int order)
{
    for (unsigned base = 1;; base++) {
        unsigned root = field_power(f, base, (f.p - 1) / (unsigned)order);
        int found = 1;
        for (unsigned power = root; power != 1; power = field_product(f, power, root))
            found++;
        if (found == order)
            return root;
    }
}

void characters_list(arena *a, module_list *list, const quotient *q, abelianization *ab, field f)
{
    int count = (int)gcd((uint64_t)q->order, f.p - 1);
    if (count > 1 && !ab->is_known)
        make_abelian(ab, q, arena_scratch(a));
    character_search s = {a, list, ab, f, q->essentials, count, root_of_unity(f, count)};
    choose_exponent(&s, 0);
}
