#include "core/group/kernel/kernel.h"

#include "core/base/scratch.h"
#include "core/finite/order/elements.h"
#include "core/group/kernel/betti.h"
#include "core/group/kernel/regular.h"

#include <inttypes.h>
#include <stdlib.h>

struct kernel_calculator {
    known_list known;
    homology_memory homology;
    buffer points, table, word;
};

/* One call of kernel_append. */
typedef struct {
    kernel_calculator *c;
    const kernel *k;
    const stallings_words *relators;
    watch *watch;
    stallings_error *error;
} question;

kernel_calculator *kernel_open(void)
{
    return calloc(1, sizeof(kernel_calculator));
}

void kernel_close(kernel_calculator *c)
{
    if (!c)
        return;
    known_clear(&c->known);
    homology_clear(&c->homology);
    buffer_clear(&c->points);
    buffer_clear(&c->table);
    buffer_clear(&c->word);
    free(c);
}

int64_t kernel_word_order(kernel_calculator *c, const kernel *k, const letter *word, size_t length)
{
    size_t n = (size_t)k->action.degree;
    point *image = scratch_array(&c->points, 2 * n, sizeof *image);
    if (!image)
        return 0;
    for (size_t v = 0; v < n; v++)
        image[v] = (point)v;
    for (size_t i = 0; i < length; i++)
        for (size_t v = 0; v < n; v++)
            image[v] = action_step(&k->action, image[v], word[i]);
    return (int64_t)elements_order(image + n, image, n);
}

stallings_status kernel_regular_action(coset_action *regular, kernel_calculator *c, const kernel *k,
                                       stallings_error *error)
{
    if (k->order > INT32_MAX / (int64_t)action_letters(&k->action))
        return error_set(error, STALLINGS_LIMIT,
                         "the coset table of a kernel of index %" PRId64 " is too large", k->order);
    permutation_group g = action_permutations(&k->action, &c->points);
    return g.images && regular_action(regular, &c->table, &g, k->order) ? STALLINGS_OK
                                                                        : error_no_memory(error);
}

/* That of generator i, or for the ambient rank that of the product of all. */
static int64_t branch_order(const question *q, int i)
{
    size_t rank = (size_t)q->k->action.ambient_rank;
    letter *word = scratch_array(&q->c->word, rank, sizeof *word);
    for (size_t j = 0; word && j < rank; j++)
        word[j] = (letter)(2 * j);
    bool is_product = (size_t)i == rank;
    return word ? kernel_word_order(q->c, q->k, is_product ? word : word + i, is_product ? rank : 1)
                : 0;
}

static stallings_status append_homology(buffer *out, const question *q)
{
    homology_problem p = {.relators = q->relators, .watch = q->watch};
    stallings_status status = kernel_regular_action(&p.action, q->c, q->k, q->error);
    return status ? status : homology_append(out, &q->c->homology, &p, q->error);
}

static stallings_status append_passport(buffer *out, const question *q)
{
    for (int i = 0; i <= q->k->action.ambient_rank; i++) {
        int64_t order = branch_order(q, i);
        if (!order)
            return error_no_memory(q->error);
        buffer_add_text(out, i ? ",[" : "[[");
        char entry[16];
        char *end = decimal_spell(entry, (uint32_t)order);
        for (int64_t left = q->k->order / order; left > 0; left--) {
            *end = left > 1 ? ',' : ']';
            buffer_push(out, entry, (size_t)(end - entry) + 1);
        }
    }
    buffer_add_text(out, "]");
    return STALLINGS_OK;
}

static stallings_status append_genus(buffer *out, const question *q)
{
    int64_t twice = q->k->order * (q->k->action.ambient_rank - 1) + 2;
    for (int i = 0; i <= q->k->action.ambient_rank; i++) {
        int64_t order = branch_order(q, i);
        if (!order)
            return error_no_memory(q->error);
        twice -= q->k->order / order;
    }
    buffer_printf(out, "%" PRId64, twice / 2);
    return STALLINGS_OK;
}

static stallings_status append_order(buffer *out, const question *q)
{
    buffer_printf(out, "%" PRId64, q->k->order);
    return STALLINGS_OK;
}

static bool is_abelian(const coset_action *a)
{
    for (size_t x = 0; x < action_letters(a); x += 2)
        for (size_t y = 0; y < x; y += 2)
            for (int32_t v = 0; v < a->degree; v++)
                if (action_step(a, action_step(a, v, x), y) !=
                    action_step(a, action_step(a, v, y), x))
                    return false;
    return true;
}

static stallings_status append_type(buffer *out, const question *q)
{
    uint64_t exponent = is_abelian(&q->k->action);
    for (int i = 0; exponent && i < q->k->action.ambient_rank; i++) {
        int64_t order = branch_order(q, i);
        if (!order)
            return error_no_memory(q->error);
        exponent = least_common_multiple(exponent, (uint64_t)order);
    }
    buffer_add_text(out, exponent == (uint64_t)q->k->order ? "cyclic" : "regular");
    return STALLINGS_OK;
}

static stallings_status find_betti(int64_t *betti, const question *q)
{
    computation c = {q->watch, "betti_number", q->error, -1};
    permutation_group g = action_permutations(&q->k->action, &q->c->points);
    if (!computation_check(&c, g.images) ||
        !betti_by_modules(betti, &q->c->known, &q->c->homology, &g, q->k->order, q->relators, &c) ||
        *betti >= 0)
        return c.status;
    homology_problem p = {.relators = q->relators, .watch = q->watch};
    stallings_status status = kernel_regular_action(&p.action, q->c, q->k, q->error);
    return status ? status : homology_dimension(betti, &q->c->homology, &p, 0, q->error);
}

static stallings_status append_betti(buffer *out, const question *q)
{
    int64_t betti = q->k->order * (q->k->action.ambient_rank - 1) + 1;
    stallings_status status =
        q->relators && q->relators->count ? find_betti(&betti, q) : STALLINGS_OK;
    buffer_printf(out, "%" PRId64, betti);
    return status;
}

/* A normal subgroup is maximal just when its index is prime. */
static stallings_status append_primitive(buffer *out, const question *q)
{
    bool is_prime = q->k->order > 1;
    for (int64_t d = 2; is_prime && d * d <= q->k->order; d++)
        is_prime = q->k->order % d != 0;
    buffer_add_text(out, is_prime ? "1" : "0");
    return STALLINGS_OK;
}

static const struct {
    stallings_status (*append)(buffer *out, const question *q);
    int64_t most; /* order, or 0 for any */
} ways[] = {
    [INVARIANT_HOMOLOGY] = {append_homology, KERNEL_MAX_HOMOLOGY_ORDER},
    [INVARIANT_PASSPORT] = {append_passport, KERNEL_MAX_PASSPORT_ORDER},
    [INVARIANT_GENUS] = {append_genus},
    [INVARIANT_MONODROMY_ORDER] = {append_order},
    [INVARIANT_COVER_TYPE] = {append_type},
    [INVARIANT_BETTI_NUMBER] = {append_betti, KERNEL_MAX_BETTI_ORDER},
    [INVARIANT_PRIMITIVE] = {append_primitive},
};

_Static_assert(sizeof ways / sizeof *ways == INVARIANT_COUNT, "each invariant needs a way here");

stallings_status kernel_check_reach(int64_t order, invariant_set set, stallings_error *error)
{
    for (int i = 0; i < INVARIANT_COUNT; i++)
        if (set >> i & 1 && ways[i].most && order > ways[i].most)
            return error_set(error, STALLINGS_LIMIT,
                             "the %s of a kernel of index %" PRId64
                             " is out of reach: the limit is %" PRId64 "%s",
                             invariant_table[i].name, order, ways[i].most,
                             i == INVARIANT_HOMOLOGY ? "; betti_number goes further" : "");
    return STALLINGS_OK;
}

stallings_status kernel_append(buffer *out, kernel_calculator *c, const kernel *k,
                               const stallings_words *relators, invariant_set set, watch *w,
                               stallings_error *error)
{
    question q = {c, k, relators, w, error};
    size_t start = out->size;
    stallings_status status = kernel_check_reach(k->order, set, error);
    for (; set && !status; set &= set - 1) {
        status = ways[__builtin_ctz(set)].append(out, &q);
        buffer_add_text(out, set & (set - 1) ? "\t" : "");
    }
    if (!status && out->failed)
        status = error_no_memory(error);
    out->size = status ? start : out->size;
    return status;
}
