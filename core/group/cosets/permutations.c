/* From permutations to a coset table, in which each point is a coset. */
#include "core/group/cosets/permutations.h"

#include "core/group/cosets/permutation_text.h"
#include "core/group/cosets/table.h"
#include "core/word/text/plain.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const point_image *images;
    size_t image_count;
    int32_t least, largest;
    int32_t *sorted; /* the points, if they lie too far apart to count from the least; else NULL */
    size_t count;    /* of points */
    coset_table table;
} action;

static int compare_points(const void *left, const void *right)
{
    int32_t a = *(const int32_t *)left;
    int32_t b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

/* False when memory runs out. */
static bool find_points(action *a)
{
    a->least = a->largest = a->image_count ? a->images[0].point : 1;
    for (size_t i = 0; i < a->image_count; i++) {
        int32_t point = a->images[i].point;
        a->least = point < a->least ? point : a->least;
        a->largest = point > a->largest ? point : a->largest;
    }
    a->count = (size_t)(a->largest - a->least) + 1;
    if (a->count <= a->image_count || !a->image_count)
        return true;
    a->sorted = malloc(a->image_count * sizeof *a->sorted);
    if (!a->sorted)
        return false;
    for (size_t i = 0; i < a->image_count; i++)
        a->sorted[i] = a->images[i].point;
    qsort(a->sorted, a->image_count, sizeof *a->sorted, compare_points);
    a->count = 1;
    for (size_t i = 1; i < a->image_count; i++)
        if (a->sorted[i] != a->sorted[a->count - 1])
            a->sorted[a->count++] = a->sorted[i];
    return true;
}

/* A point that no permutation names has the last coset, which all of them fix. */
static coset coset_of(const action *a, int32_t point)
{
    size_t place = point < a->least || point > a->largest ? a->count : (size_t)(point - a->least);
    if (a->sorted) {
        const int32_t *found = bsearch(&point, a->sorted, a->count, sizeof point, compare_points);
        place = found ? (size_t)(found - a->sorted) : a->count;
    }
    return (coset)(place + 1) * a->table.width;
}

static stallings_status fill_table(action *a, int ambient_rank, stallings_error *error)
{
    coset_table *t = &a->table;
    if ((int64_t)a->count >= coset_table_most(ambient_rank))
        return graph_too_large(error);
    if (!coset_table_init(t, ambient_rank, NULL) || !coset_table_reserve(t, (uint32_t)a->count + 1))
        return error_no_memory(error);
    for (size_t i = 0; i <= a->count; i++)
        coset_table_add(t);
    for (const point_image *m = a->images; (size_t)(m - a->images) < a->image_count; m++) {
        column x = t->column_of[2 * (size_t)m->generator];
        coset from = coset_of(a, m->point);
        coset to = coset_of(a, m->image);
        if (t->entries[to + t->inverse[x]])
            return error_set(error, STALLINGS_BAD_INPUT,
                             "permutation %d has the point %d twice; images must differ, cycles "
                             "must be disjoint, and commas go between permutations",
                             m->generator + 1, m->image);
        t->entries[from + x] = to;
        t->entries[to + t->inverse[x]] = from;
    }
    for (coset c = t->width; c < t->end; c += t->width)
        for (uint32_t x = 1; x < t->width; x++)
            t->entries[c + x] = t->entries[c + x] ? t->entries[c + x] : c;
    return STALLINGS_OK;
}

static stallings_status refuse_relator(const stallings_words *relators, size_t i, int32_t point,
                                       stallings_error *error)
{
    buffer word = {0};
    word_spell(&word, words_at(relators, i), words_length(relators, i), relators->ambient_rank);
    const char *text = buffer_text(&word);
    error_format(error, "the permutations break relator %zu, %s, which moves the point %d", i + 1,
                 excerpt_of(text, text + (word.failed ? 0 : word.size)).text, point);
    buffer_clear(&word);
    return STALLINGS_BAD_INPUT;
}

static stallings_status check_relators(const action *a, const stallings_words *relators,
                                       stallings_error *error)
{
    const coset_table *t = &a->table;
    for (size_t i = 0; relators && i < relators->count; i++) {
        const letter *word = words_at(relators, i);
        size_t length = words_length(relators, i);
        for (size_t place = 0; place < a->count; place++) {
            coset start = (coset)(place + 1) * t->width;
            coset c = start;
            for (size_t j = 0; j < length; j++)
                c = t->entries[c + t->column_of[word[j]]];
            if (c != start)
                return refuse_relator(
                    relators, i, a->sorted ? a->sorted[place] : a->least + (int32_t)place, error);
        }
    }
    return STALLINGS_OK;
}

static stallings_status check_count(int count, int ambient_rank, const stallings_words *relators,
                                    stallings_error *error)
{
    if (!ambient_rank && relators && relators->ambient_rank > count)
        ambient_rank = relators->ambient_rank;
    if (ambient_rank && ambient_rank != count)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "%d permutation%s for %d generator%s: give one for each, with commas "
                         "between, and () for the identity",
                         count, count == 1 ? "" : "s", ambient_rank, ambient_rank == 1 ? "" : "s");
    return relators && relators->ambient_rank > count
               ? graph_check_ranks(count, relators->ambient_rank, error)
               : STALLINGS_OK;
}

static stallings_status check_base(const action *a, int64_t base, stallings_error *error)
{
    if (base == STALLINGS_LEAST_POINT || (base >= (a->least > 0) && base <= a->largest))
        return STALLINGS_OK;
    return error_set(error, STALLINGS_BAD_INPUT,
                     "the base %" PRId64 " is not among the points, which run from %d to %d", base,
                     a->least > 0, a->largest);
}

static bool is_product_trivial(const coset_table *t, letter x, letter y, letter z)
{
    for (coset c = t->width; c < t->end; c += t->width)
        if (t->entries[t->entries[t->entries[c + t->column_of[x]] + t->column_of[y]] +
                       t->column_of[z]] != c)
            return false;
    return true;
}

static int64_t count_moved(const coset_table *t)
{
    int64_t count = 0;
    for (coset c = t->width; c < t->end; c += t->width) {
        uint32_t x = 1;
        while (x < t->width && t->entries[c + x] == c)
            x++;
        count += x < t->width;
    }
    return count;
}

static stallings_status stabilize(stallings_subgroup **h, permutation_traits *traits,
                                  const permutation_list *list, int64_t base,
                                  const stallings_words *relators, stallings_error *error)
{
    action a = {.images = (const point_image *)(const void *)list->images.data,
                .image_count = list->images.size / sizeof(point_image)};
    if (!find_points(&a))
        return error_no_memory(error);
    stallings_status status = check_base(&a, base, error);
    if (!status)
        status = fill_table(&a, list->count, error);
    if (!status)
        status = check_relators(&a, relators, error);
    if (!status) {
        coset c = coset_of(&a, base == STALLINGS_LEAST_POINT ? a.least : (int32_t)base);
        int64_t moved = count_moved(&a.table);
        traits->is_triple = list->count == 3 && (is_product_trivial(&a.table, 0, 2, 4) ||
                                                 is_product_trivial(&a.table, 4, 2, 0));
        status = graph_finish(h, coset_table_finish(&a.table, c), error);
        traits->has_other_orbits = !status && moved > (*h)->vertices;
    }
    coset_table_clear(&a.table);
    free(a.sorted);
    return status;
}

stallings_status permutations_parse_named(stallings_subgroup **h, permutation_traits *traits,
                                          const char *text, size_t size, int64_t base,
                                          int ambient_rank, const char *alphabet,
                                          const stallings_words *relators, stallings_error *error)
{
    *h = NULL;
    *traits = (permutation_traits){0};
    permutation_list list;
    stallings_status status =
        permutation_text_read_named(&list, size ? text : "", size, alphabet, error);
    if (!status)
        status = check_count(list.count, ambient_rank, relators, error);
    if (!status)
        status = stabilize(h, traits, &list, base, relators, error);
    buffer_clear(&list.images);
    return status;
}

stallings_status permutations_parse(stallings_subgroup **h, const char *text, size_t size,
                                    int64_t base, int ambient_rank, const stallings_words *relators,
                                    stallings_error *error)
{
    return permutations_parse_named(h, &(permutation_traits){0}, text, size, base, ambient_rank,
                                    NULL, relators, error);
}

stallings_status stallings_subgroup_parse_permutations(stallings_subgroup **h, const char *text,
                                                       size_t size, int64_t base,
                                                       const stallings_words *relators,
                                                       stallings_error *error)
{
    return permutations_parse(h, text, size, base, relators ? relators->ambient_rank : 0, relators,
                              error);
}
