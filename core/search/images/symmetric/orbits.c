#include "core/search/images/symmetric/orbits.h"

#include <string.h>

/* An orbit of the permutations and x, as it is read from one point. The code says of each point, in
 * the order met, where x takes it: to which point met so far, or to a new one of what kind. */
typedef struct {
    uint8_t points[PERMUTATION_LANES], code[PERMUTATION_LANES];
    int size;
} reading;

/* Reads from `root`. With `rival`, it stops at the first difference from its code, and returns
 * that. With `unmet`, it takes the points out of that set, and returns -1 if it enters an old orbit
 * at any but the least of a kind there. */
static inline int read_orbit(reading *r, const orbits *o, const uint8_t *x, int root,
                             const reading *rival, uint32_t *unmet)
{
    uint8_t place[PERMUTATION_LANES] = {0};
    int size = 0;
    for (int i = 0, entry = root; entry || i < size; i++) {
        if (unmet && entry &&
            *unmet & ((1U << entry) - 1) & agreeing(o->kind, (permutation){0} + o->kind[entry]))
            return -1;
        for (const uint8_t *v = o->from[entry]; *v; v++) {
            r->points[size] = *v;
            place[*v] = (uint8_t)++size;
            if (unmet)
                *unmet ^= 1U << *v;
        }
        int image = x[r->points[i]];
        entry = place[image] ? 0 : image;
        r->code[i] = place[image] ? place[image] : (uint8_t)(PERMUTATION_LANES + o->kind[image]);
        if (rival && r->code[i] != rival->code[i])
            return r->code[i] - rival->code[i];
    }
    r->size = size;
    return 0;
}

void orbits_start(orbits *o, int degree)
{
    *o = (orbits){degree, degree == 1, (permutation)(identity(degree) != 0) & 1};
    for (int v = 1; v <= degree; v++)
        o->from[v][0] = (uint8_t)v;
}

void orbits_refine(orbits *o, const orbits *before, permutation x)
{
    o->degree = before->degree;
    o->is_rigid = true;
    if (before->is_rigid)
        return;
    uint8_t images[PERMUTATION_LANES];
    memcpy(images, &x, sizeof images);
    reading all[PERMUTATION_LANES];
    o->kind = (permutation){0};
    o->from[0][0] = 0;
    for (int v = 1; v <= o->degree; v++) {
        all[v] = (reading){0};
        read_orbit(&all[v], before, images, v, NULL, NULL);
        memcpy(o->from[v], all[v].points, sizeof o->from[v]);
        int first = before->kind[v];
        while (before->kind[first] != before->kind[v] ||
               memcmp(all[first].code, all[v].code, sizeof all[v].code) != 0)
            first++;
        o->kind |= in_lane(v, first);
        o->is_rigid &= first == v;
    }
}

/* Compares each new orbit with the readings from all points like its root, in it and in later ones.
 */
int orbits_keep(const orbits *o, permutation x)
{
    uint8_t images[PERMUTATION_LANES];
    memcpy(images, &x, sizeof images);
    int ties = 1;
    for (uint32_t unmet = o->is_rigid ? 0 : (2U << o->degree) - 2; unmet;) {
        int root = __builtin_ctz(unmet);
        uint32_t alike = unmet & (unmet - 1) & agreeing(o->kind, (permutation){0} + o->kind[root]);
        reading own = {0};
        reading other = {0};
        if (read_orbit(&own, o, images, root, NULL, &unmet))
            return 0;
        for (; alike; alike &= alike - 1) {
            int order = read_orbit(&other, o, images, __builtin_ctz(alike), &own, NULL);
            if (order < 0)
                return 0;
            ties += order == 0;
        }
    }
    return ties;
}
