/* Making products and writing them out. Reducing them in place is in reduce.c. */
#include "core/subgroup/product/products.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CAPACITY = 64 };

/* The slot that has the pair, or else where it would go. */
static uint32_t *slot_of(const products *p, product x, product y)
{
    size_t mask = 2 * (size_t)p->capacity - 1;
    for (size_t i = rng_mix((uint64_t)x << 32, y) & mask;; i = (i + 1) & mask) {
        const product *factors = p->nodes[p->slots[i]].factors;
        if (!p->slots[i] || (factors[0] == x && factors[1] == y))
            return &p->slots[i];
    }
}

static bool grow(products *p, size_t needed)
{
    size_t capacity = SMALLEST_CAPACITY;
    while (capacity < needed)
        capacity *= 2;
    product_node *nodes =
        capacity <= UINT32_MAX / 2 + 1 ? realloc(p->nodes, capacity * sizeof *nodes) : NULL;
    if (!nodes)
        return false;
    p->nodes = nodes;
    free(p->slots);
    p->slots = calloc(2 * capacity, sizeof *p->slots);
    if (!p->slots)
        return false;
    p->capacity = (uint32_t)capacity;
    for (uint32_t i = p->generators + 1; i < p->count; i++)
        *slot_of(p, nodes[i].factors[0], nodes[i].factors[1]) = i;
    return true;
}

void products_init(products *p, size_t generators)
{
    *p = (products){.generators = (uint32_t)generators};
    p->failed = !grow(p, generators + 1);
    for (; !p->failed && p->count <= generators; p->count++)
        p->nodes[p->count] = (product_node){.length = p->count > 0};
}

void products_clear(products *p)
{
    free(p->nodes);
    free(p->slots);
    *p = (products){0};
}

static product pair(products *p, product x, product y)
{
    if (p->count == p->capacity && !grow(p, 2 * (size_t)p->count)) {
        p->failed = true;
        return 0;
    }
    uint32_t *slot = slot_of(p, x, y);
    if (!*slot) {
        uint64_t length = product_length(p, x) + product_length(p, y);
        p->nodes[p->count] =
            (product_node){{x, y}, length < PRODUCT_MAX_LENGTH ? length : PRODUCT_MAX_LENGTH};
        *slot = p->count++;
    }
    return 2 * *slot;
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
    if (stack->size + sizeof value <= stack->capacity || buffer_reserve(stack, sizeof value)) {
        memcpy(stack->data + stack->size, &value, sizeof value);
        stack->size += sizeof value;
    }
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
