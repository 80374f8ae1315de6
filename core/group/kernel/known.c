#include "core/group/kernel/known.h"

#include "core/finite/recognize.h"

#include <stdlib.h>

enum {
    MOST_GROUPS = 128,
    MOST_BYTES = 1 << 28,
    MOST_CLASSES = 256,
    LEAST_MEAN_CLASS = 24, /* a group nearer to abelian has many modules, and easy covers */
    PRIME_FLOOR = 1 << 23
};

static void drop_from(known_group **link)
{
    while (*link) {
        known_group *t = *link;
        *link = t->older;
        numbering_clear(&t->elements);
        classes_clear(&t->classes);
        irreducibles_clear(&t->modules);
        free(t);
    }
}

static size_t bytes_of(const known_group *t)
{
    size_t points = 2 * (size_t)t->elements.order;
    for (int k = 0; k < t->elements.length; k++)
        points += 2 * t->elements.degree * t->elements.levels[k].size;
    return t->modules.bytes + points * sizeof(point);
}

static void make_room(known_list *list)
{
    known_group **link = &list->newest;
    size_t bytes = 0;
    for (int count = 1; *link && count < MOST_GROUPS && (bytes += bytes_of(*link)) < MOST_BYTES;
         count++)
        link = &(*link)->older;
    drop_from(link);
}

static bool find_modules(known_group *t, int32_t floor, computation *c)
{
    irreducible_list modules;
    bool ok = irreducibles_find(&modules, &t->elements, &t->classes, floor, c);
    irreducibles_clear(ok ? &t->modules : &modules);
    if (ok)
        t->modules = modules;
    return ok;
}

static known_group *learn(element *images, const permutation_group *g, uint32_t order,
                          int32_t floor, computation *c)
{
    known_group *t = computation_array(c, 1, sizeof *t);
    element generators[NUMBERING_MAX_LEVELS];
    size_t count = 0;
    if (!t)
        return NULL;
    bool ok = computation_check(c, numbering_build(&t->elements, g, order) &&
                                       (count = numbering_generators(generators, &t->elements)) &&
                                       classes_find(&t->classes, &t->elements, generators, count));
    for (size_t i = 0; ok && i < g->count; i++)
        images[i] = numbering_find(&t->elements, g->images + i * g->degree);
    if (ok && t->classes.count <= MOST_CLASSES && t->classes.count * LEAST_MEAN_CLASS <= order)
        ok = find_modules(t, floor, c);
    if (!ok)
        drop_from(&t);
    return t;
}

known_group *known_find(known_list *list, element *images, const permutation_group *g,
                        uint32_t order, computation *c)
{
    known_group **link = &list->newest;
    while (*link && ((*link)->elements.order != order ||
                     !recognize(images, g, &(*link)->elements, &(*link)->classes)))
        link = &(*link)->older;
    known_group *t = *link;
    if (t) {
        *link = t->older;
    } else {
        make_room(list);
        t = learn(images, g, order, list->takes_least_prime ? 0 : PRIME_FLOOR, c);
    }
    if (t) {
        t->older = list->newest;
        list->newest = t;
    }
    return t;
}

bool known_change_prime(known_group *t, computation *c)
{
    return find_modules(t, t->modules.f.p, c);
}

void known_clear(known_list *list)
{
    drop_from(&list->newest);
}
