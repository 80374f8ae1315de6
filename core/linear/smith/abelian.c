/* Invariant factors, kept by the rule Z/m + Z/n = Z/lcm(m, n) + Z/gcd(m, n). */
#include "core/linear/smith/abelian.h"

#include <stdlib.h>
#include <string.h>

/* Makes sure of two spare numbers after the factors. */
static bool make_room(abelian_group *g)
{
    if (g->count + 2 <= g->capacity)
        return true;
    size_t capacity = 2 * g->capacity + 8;
    mpz_t *grown = realloc(g->factors, capacity * sizeof *grown);
    if (!grown)
        return false;
    for (g->factors = grown; g->capacity < capacity; g->capacity++)
        mpz_init(grown[g->capacity]);
    return true;
}

/* Takes in the first spare number. */
static void absorb(abelian_group *g)
{
    mpz_ptr order = g->factors[g->count];
    mpz_ptr common = g->factors[g->count + 1];
    for (size_t i = 0; mpz_cmp_ui(order, 1) > 0; i++) {
        for (size_t end = g->count; i < end;) {
            size_t middle = (i + end) / 2;
            if (mpz_divisible_p(g->factors[middle], order))
                i = middle + 1;
            else
                end = middle;
        }
        if (i == g->count) {
            g->count++;
            return;
        }
        mpz_gcd(common, g->factors[i], order);
        mpz_divexact(order, order, common);
        mpz_mul(g->factors[i], g->factors[i], order);
        mpz_swap(order, common);
    }
}

bool abelian_add(abelian_group *g, const mpz_t order)
{
    if (!make_room(g))
        return false;
    mpz_set(g->factors[g->count], order);
    absorb(g);
    return true;
}

bool abelian_add_small(abelian_group *g, int64_t order)
{
    if (order == 1)
        return true;
    if (!make_room(g))
        return false;
    abelian_set(g->factors[g->count], order);
    absorb(g);
    return true;
}

bool abelian_add_group(abelian_group *g, const abelian_group *other)
{
    g->betti += other->betti;
    for (size_t i = 0; i < other->count; i++)
        if (!abelian_add(g, other->factors[i]))
            return false;
    return true;
}

void abelian_spell_order(buffer *out, const mpz_t order)
{
    char *end = buffer_reserve(out, mpz_sizeinbase(order, 10) + 2);
    if (end)
        out->size += strlen(mpz_get_str(end, 10, order));
}

void abelian_spell(buffer *out, const abelian_group *g)
{
    buffer_add(out, "[", 1);
    for (size_t i = g->count; i-- > 0;) {
        abelian_spell_order(out, g->factors[i]);
        buffer_add(out, ",", 1);
    }
    char *end = buffer_reserve(out, 2 * g->betti + 1);
    if (!end)
        return;
    for (size_t i = 0; i < g->betti; i++) {
        *end++ = '0';
        *end++ = ',';
    }
    end -= end[-1] == ',';
    *end++ = ']';
    out->size = (size_t)(end - out->data);
}

void abelian_clear(abelian_group *g)
{
    for (size_t i = 0; i < g->capacity; i++)
        mpz_clear(g->factors[i]);
    free(g->factors);
    *g = (abelian_group){0};
}
