#include "core/finite/characters/irreducibles.h"

#include "core/base/rng.h"
#include "core/finite/characters/characters.h"

#include <stdlib.h>
#include <string.h>

enum { SPARE_ROWS = 8, LEAST_SUBGROUP_ORDER = 3, MOST_VALUES = 1 << 26 };

typedef struct {
    irreducible_list *list;
    const numbering *n;
    const class_list *classes;
    computation *c;
    character_table table;
    const sampled_subgroup *subgroups;
    size_t subgroup_count;
    int *fixed;                  /* for each character, the dimension that each subgroup fixes */
    size_t *characters, *chosen; /* of each irreducible; the subgroup of each space */
} finder;

static int *fixed_of(const finder *s, size_t character)
{
    return s->fixed + character * s->subgroup_count;
}

/* That is the character's mean on the subgroup. */
static bool find_fixed(finder *s)
{
    size_t k = s->classes->count;
    prime_field f = s->table.f;
    int64_t *counts = computation_array(s->c, k, sizeof *counts);
    for (size_t h = 0; counts && !s->c->status && h < s->subgroup_count; h++) {
        subgroup_count_classes(memset(counts, 0, k * sizeof *counts), &s->subgroups[h], s->n,
                               s->classes, s->c);
        int32_t scale = prime_inverse(f, (int32_t)s->subgroups[h].order);
        for (size_t i = 0; i < k; i++) {
            int64_t sum = 0;
            for (size_t j = 0; j < k; j++)
                sum += counts[j] * prime_matrix_row(&s->table.values, i)[j];
            fixed_of(s, i)[h] = prime_multiply(f, prime_reduce(f, sum), scale);
        }
    }
    free(counts);
    return !s->c->status;
}

/* The subgroup with the fewest cosets times copies. The trivial one will always do. */
static size_t choose_subgroup(const finder *s, const int *fixed)
{
    size_t best = 0;
    for (size_t h = 1; h < s->subgroup_count; h++)
        if (fixed[h] && (!fixed[best] || (int64_t)fixed[h] * s->subgroups[best].order <
                                             (int64_t)fixed[best] * s->subgroups[h].order))
            best = h;
    return best;
}

/* By Artin's theorem, characters are conjugate just when each cyclic subgroup fixes as much of
 * each. Returns whether every module has a good place. */
static bool plan(finder *s)
{
    irreducible_list *list = s->list;
    for (size_t i = 0; i < s->classes->count; i++) {
        const int *fixed = fixed_of(s, i);
        size_t same = 0;
        while (same < list->count && memcmp(fixed, fixed_of(s, s->characters[same]),
                                            s->subgroup_count * sizeof *fixed) != 0)
            same++;
        irreducible *v = &list->items[same];
        if (v->conjugates++)
            continue;
        s->characters[list->count++] = i;
        v->degree = prime_matrix_row(&s->table.values, i)[0];
        v->is_trivial = fixed[0];
        size_t h = s->chosen[list->space_count] = choose_subgroup(s, fixed);
        while (s->chosen[v->space] != h)
            v->space++;
        list->space_count += v->space == list->space_count;
        if (s->subgroups[h].order < LEAST_SUBGROUP_ORDER ||
            (int64_t)fixed[h] * v->degree * (s->n->order / s->subgroups[h].order) > MOST_VALUES)
            return false;
    }
    return true;
}

/* Reads the basis from a reduced matrix whose rows span the module. */
static bool keep_basis(irreducible *v, const prime_echelon *e, computation *c)
{
    v->pivots = computation_array(c, e->rank, sizeof *v->pivots);
    if (!v->pivots || !prime_matrix_init(&v->values, e->m.columns, e->rank, c))
        return false;
    memcpy(v->pivots, e->columns, e->rank * sizeof *v->pivots);
    for (size_t k = 0; k < e->rank; k++) {
        prime_matrix_row(&v->values, e->columns[k])[k] = 1;
        for (size_t j = e->rank; j < e->m.columns; j++)
            prime_matrix_row(&v->values, e->columns[j])[k] = prime_matrix_row(&e->m, k)[j];
    }
    return true;
}

/* Tries that many translates of the function, of which there is one for each coset. */
static void try_span(const finder *s, irreducible *v, const int64_t *function,
                     const uint32_t *order, size_t rows)
{
    const coset_space *space = &s->list->spaces[v->space];
    prime_matrix m;
    prime_echelon e = {0};
    point *spare = computation_array(s->c, s->n->degree, sizeof *spare);
    bool ok = prime_matrix_init(&m, rows, space->index, s->c) && spare;
    for (size_t i = 0; ok && i < rows; i++) {
        int32_t *row = prime_matrix_row(&m, i);
        coset_space_permute(row, space, s->n, numbering_inverse(s->n, space->least[order[i]]),
                            spare);
        for (uint32_t j = 0; j < space->index; j++)
            row[j] = (int32_t)function[row[j]];
        ok = computation_goes_on(s->c, 30.0 * space->index);
    }
    if (ok && prime_echelon_init(&e, s->table.f, &m, s->c) &&
        e.rank == (size_t)v->degree * (size_t)v->copies[v->space])
        keep_basis(v, &e, s->c);
    prime_echelon_clear(&e);
    prime_matrix_clear(&m);
    free(spare);
}

/* The character's sum on each coset is a function whose translates span all the copies. */
static bool build(const finder *s, irreducible *v, size_t character)
{
    const coset_space *space = &s->list->spaces[v->space];
    const int32_t *values = prime_matrix_row(&s->table.values, character);
    int64_t *function = computation_array(s->c, space->index, sizeof *function);
    uint32_t *order = computation_array(s->c, space->index, sizeof *order);
    v->copies = computation_array(s->c, s->list->space_count, sizeof *v->copies);
    if (function && order && v->copies) {
        rng random = {0};
        for (size_t i = 0; i < s->list->space_count; i++)
            v->copies[i] = fixed_of(s, character)[s->chosen[i]];
        for (element e = 0; e < s->n->order; e++)
            function[space->of[e]] += values[s->classes->of[e]];
        for (uint32_t j = 0; j < space->index; j++) {
            uint32_t other = rng_below(&random, j + 1);
            order[j] = order[other];
            order[other] = j;
            function[j] = prime_reduce(s->table.f, function[j]);
        }
        for (size_t rows = (size_t)(v->degree * v->copies[v->space]) + SPARE_ROWS;
             !v->pivots && !s->c->status; rows *= 2)
            try_span(s, v, function, order, rows < space->index ? rows : space->index);
    }
    s->list->bytes += v->values.rows * v->values.stride * sizeof(int32_t);
    free(function);
    free(order);
    return !s->c->status;
}

static void find_all(finder *s)
{
    irreducible_list *list = s->list;
    size_t k = s->classes->count;
    s->fixed = computation_array(s->c, k * s->subgroup_count, sizeof *s->fixed);
    s->characters = computation_array(s->c, k, sizeof *s->characters);
    s->chosen = computation_array(s->c, k, sizeof *s->chosen);
    *list = (irreducible_list){s->table.f, .items = computation_array(s->c, k, sizeof *list->items),
                               .spaces = computation_array(s->c, k, sizeof *list->spaces)};
    bool ok = s->fixed && s->characters && s->chosen && list->items && list->spaces &&
              find_fixed(s) && plan(s);
    for (size_t i = 0; ok && i < list->space_count; i++)
        ok = coset_space_init(&list->spaces[i], &s->subgroups[s->chosen[i]], s->n, s->c);
    list->bytes = list->space_count * s->n->order * sizeof(uint32_t);
    for (size_t i = 0; ok && i < list->count; i++)
        ok = build(s, &list->items[i], s->characters[i]);
    if (!ok)
        irreducibles_clear(list);
    free(s->fixed);
    free(s->characters);
    free(s->chosen);
}

bool irreducibles_find(irreducible_list *list, const numbering *n, const class_list *classes,
                       int32_t floor, computation *c)
{
    finder s = {list, n, classes, c};
    buffer subgroups = {0};
    *list = (irreducible_list){0};
    if (characters_find(&s.table, n, classes, floor, c) &&
        subgroups_sample(&subgroups, n, classes, c)) {
        s.subgroups = (const sampled_subgroup *)(const void *)subgroups.data;
        s.subgroup_count = subgroups.size / sizeof *s.subgroups;
        find_all(&s);
    }
    prime_matrix_clear(&s.table.values);
    buffer_clear(&subgroups);
    return !c->status;
}

void irreducibles_clear(irreducible_list *list)
{
    for (size_t i = 0; list->items && i < list->count; i++) {
        free(list->items[i].copies);
        free(list->items[i].pivots);
        prime_matrix_clear(&list->items[i].values);
    }
    for (size_t i = 0; list->spaces && i < list->space_count; i++)
        coset_space_clear(&list->spaces[i]);
    free(list->items);
    free(list->spaces);
    *list = (irreducible_list){0};
}
