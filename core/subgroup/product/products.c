/* Making products and writing them out. Reducing them in place is in reduce.c. */
#include "core/subgroup/product/products.h"

#include <stdlib.h>

/* The table numbers the nodes that are pairs, which come after the generators. */
static const product *factors_of(const products *p, uint32_t n)
{
    return p->nodes[p->generators + 1 + n].factors;
}

static bool is_pair(const void *p, uint32_t n, const void *factors)
{
    return memcmp(factors_of(p, n), factors, 2 * sizeof(product)) == 0;
}

static uint64_t hash_pair(const product *factors)
{
    return rng_mix((uint64_t)factors[0] << 32, factors[1]);
}

static uint64_t hash_of(const void *p, uint32_t n)
{
    return hash_pair(factors_of(p, n));
}

static bool grow(products *p)
{
    size_t capacity = 2 * (size_t)(p->capacity ? p->capacity : p->generators + 32);
    product_node *nodes =
        capacity <= UINT32_MAX / 2 + 1 ? realloc(p->nodes, capacity * sizeof *nodes) : NULL;
    if (!nodes)
        return false;
    p->nodes = nodes;
    p->capacity = (uint32_t)capacity;
    return true;
}

void products_init(products *p, size_t generators)
{
    *p = (products){.generators = (uint32_t)generators};
    p->failed = !grow(p);
    for (; !p->failed && p->count <= generators; p->count++)
        p->nodes[p->count] = (product_node){.length = p->count > 0};
}

void products_clear(products *p)
{
    free(p->nodes);
    hash_clear(&p->pairs);
    *p = (products){0};
}

static product pair(products *p, product x, product y)
{
    const product factors[2] = {x, y};
    uint32_t n = hash_find(&p->pairs, hash_pair(factors), is_pair, p, factors);
    if (n != HASH_NONE)
        return 2 * (p->generators + 1 + n);
    if ((p->count == p->capacity && !grow(p)) ||
        !hash_add(&p->pairs, hash_pair(factors), hash_of, p)) {
        p->failed = true;
        return 0;
    }
    uint64_t length = product_length(p, x) + product_length(p, y);
    p->nodes[p->count] =
        (product_node){{x, y}, length < PRODUCT_MAX_LENGTH ? length : PRODUCT_MAX_LENGTH};
    return 2 * p->count++;
}

/* Folding often undoes a product that it has just made, so whole factors cancel here. */
product products_multiply(products *p, product x, product y)
{
    if (p->failed || x == product_inverse(y))
        return 0;
    if (!x || !y)
        return x | y;
    if (product_factor(p, x, 1) == product_inverse(y))
        return product_factor(p, x, 0);
    if (product_factor(p, y, 0) == product_inverse(x))
        return product_factor(p, y, 1);
    if (x < product_inverse(y))
        return pair(p, x, y);
    return product_inverse(pair(p, product_inverse(y), product_inverse(x)));
}

void products_append(products *p, product_series *series, product x)
{
    if (!x)
        return;
    for (uint32_t bits = series->count++; bits % 2; bits /= 2)
        x = products_multiply(p, series->blocks[--series->held], x);
    series->blocks[series->held++] = x;
}

product products_total(products *p, const product_series *series)
{
    product total = 0;
    for (uint32_t i = series->held; i > 0; i--)
        total = products_multiply(p, series->blocks[i - 1], total);
    return total;
}

static inline void push(buffer *stack, uint32_t value)
{
    buffer_push(stack, &value, sizeof value);
}

/* 0 for an empty stack. */
static inline uint32_t top(const buffer *stack)
{
    uint32_t value = 0;
    if (stack->size)
        memcpy(&value, stack->data + stack->size - sizeof value, sizeof value);
    return value;
}

void products_expand(buffer *out, const products *p, product x)
{
    buffer later = {0};
    while (x && !out->failed && !later.failed) {
        for (; x / 2 > p->generators; x = product_factor(p, x, 0))
            push(&later, product_factor(p, x, 1));
        uint32_t position = x % 2 ? 0 - x / 2 : x / 2;
        if (top(out) == 0 - position)
            out->size -= sizeof position;
        else
            push(out, position);
        x = top(&later);
        later.size -= x ? sizeof x : 0;
    }
    out->failed = out->failed || later.failed;
    buffer_clear(&later);
}
