/* By Wohlfahrt's theorem a congruence subgroup's level is the order N of L = ab on its cosets. Hsu
 * ("Identifying congruence subgroups of the modular group", 1996) turns a presentation of
 * PSL(2, Z/N) into a few words in L and R that must fix every coset. With a = (0 -1; 1 0) and
 * ab = L = (1 1; 0 1), R = (1 0; 1 1) is aB. */
#include "core/group/invariants/congruence.h"

#include "core/finite/order/elements.h"
#include "core/finite/order/forest.h"

#include <stdlib.h>
#include <string.h>

/* The permutations that the words are spelled in; a capital is an inverse. */
static const char names[] = "xyabhlrfsp";

typedef struct {
    size_t degree;
    point *room; /* each name's images, then each one's inverse, then two spare */
} letters;

enum { NAMES = sizeof names - 1 };

static point *named(const letters *t, char name)
{
    size_t i = (size_t)(strchr(names, name | 0x20) - names);
    return t->room + (name & 0x20 ? i : NAMES + i) * t->degree;
}

static point *spare(const letters *t, size_t i)
{
    return t->room + (2 * (size_t)NAMES + i) * t->degree;
}

static const point *product(const letters *t, const char *word)
{
    point *image = points_in_order(spare(t, 0), t->degree);
    for (; *word; word++) {
        const point *g = named(t, *word);
        for (size_t v = 0; v < t->degree; v++)
            image[v] = g[image[v]];
    }
    return image;
}

/* Gives a name to word^exponent. */
static void define(const letters *t, char name, const char *word, int64_t exponent)
{
    const point *g = product(t, word);
    point *power = memset(named(t, name), -1, t->degree * sizeof *power);
    point *inverse = named(t, (char)(name & ~0x20));
    point *cycle = spare(t, 1);
    for (point start = 0; (size_t)start < t->degree; start++) {
        int64_t length = 0;
        for (point v = start; power[start] < 0 && (v != start || !length); v = g[v])
            cycle[length++] = v;
        for (int64_t k = 0; k < length; k++)
            inverse[power[cycle[k]] = cycle[(k + exponent) % length]] = cycle[k];
    }
}

/* The x with x = 1 / k modulo m and x = 0 modulo n, where m is prime to both. */
static int64_t reciprocal(int64_t k, int64_t m, int64_t n)
{
    int64_t x = 0;
    while ((x * k - 1) % m)
        x += n;
    return x;
}

/* Hsu's theorem 3.1, for N = even * odd. When either part is 1 its words hold trivially. */
static bool satisfies_relations(const letters *t, int64_t even, int64_t odd)
{
    static const char *const relations[] = {
        "ARar",
        "aBaaBaaBaaBa",
        "AbAAbABaBaBa",
        "AbAAbAbbhbbhbbh",
        "LrLslRls",
        "SrsP",
        "LrLLrLsrrrrrlRlsrrrrrlRlsrrrrrlRl",
    };
    define(t, 'a', "x", reciprocal(1, odd, even));
    define(t, 'b', "y", reciprocal(1, odd, even));
    define(t, 'h', "X", reciprocal(2, odd, even));
    define(t, 'l', "x", reciprocal(1, even, odd));
    define(t, 'r', "y", reciprocal(1, even, odd));
    define(t, 'f', "y", reciprocal(5, even, odd));
    define(t, 's', "llllllllllllllllllllfLLLLR", 1);
    define(t, 'p', "r", 25);
    for (size_t i = 0; i < sizeof relations / sizeof *relations; i++) {
        const point *image = product(t, relations[i]);
        for (point v = 0; (size_t)v < t->degree; v++)
            if (image[v] != v)
                return false;
    }
    return true;
}

/* The order of L if it is the length of one cycle, and otherwise 0. In a congruence subgroup the
 * widest cusp's width is the level (Larcher, 1982). */
static int64_t widest_cusp(const letters *t)
{
    point *length = spare(t, 0);
    point widest = 1;
    elements_cycles(length, named(t, 'x'), t->degree);
    for (size_t v = 0; v < t->degree; v++)
        widest = length[v] > widest ? length[v] : widest;
    for (size_t v = 0; v < t->degree; v++)
        if (widest % length[v])
            return 0;
    return widest;
}

bool congruence_level(int64_t *level, const coset_action *a)
{
    size_t n = (size_t)a->degree;
    letters t = {n, calloc((2 * NAMES + 2) * n, sizeof *t.room)};
    if (!t.room)
        return false;
    for (point v = 0; v < a->degree; v++) {
        named(&t, 'X')[named(&t, 'x')[v] = action_step(a, action_step(a, v, 0), 2)] = v;
        named(&t, 'Y')[named(&t, 'y')[v] = action_step(a, action_step(a, v, 0), 3)] = v;
    }
    *level = widest_cusp(&t);
    int64_t even = *level & -*level;
    if (*level && !satisfies_relations(&t, even, *level / even))
        *level = 0;
    free(t.room);
    return true;
}
