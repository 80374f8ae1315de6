#include "core/search/orbits/regular_rows.h"

#include "core/base/machine.h"
#include "core/finite/order/order.h"

/* Tables that agree on so many rows may well be the same, which a stabilizer chain shows sooner. */
enum { ROWS_BEFORE_CHAIN = 2048, BYTES_BETWEEN_LOOKS = 1 << 26 };

void regular_rows_start(regular_rows *r, const coset_action *small)
{
    r->small = *small;
    key_set_reset(&r->elements);
    r->elements.key_size = (size_t)small->degree * sizeof(int32_t);
    buffer_reset(&r->to);
}

void regular_rows_clear(regular_rows *r)
{
    key_set_clear(&r->elements);
    buffer_clear(&r->to);
    buffer_clear(&r->product);
}

static bool add_entry(regular_rows *r, size_t i)
{
    size_t size = r->elements.key_size;
    size_t letters = action_letters(&r->small);
    int32_t *product = (void *)buffer_reserve(&r->product, size);
    if (!product)
        return false;
    for (int32_t v = 0; i == 0 && v < r->small.degree; v++)
        product[v] = v;
    if (i == 0 && key_set_add(&r->elements, product, size) == HASH_NONE)
        return false;
    const int32_t *from = (const void *)key_set_at(&r->elements, (uint32_t)(i / letters)).data;
    for (int32_t v = 0; v < r->small.degree; v++)
        product[v] = action_step(&r->small, from[v], i % letters);
    size_t held = r->elements.keys.size;
    if (held % BYTES_BETWEEN_LOOKS < size && held > size && machine_memory() / 2 < held)
        return false;
    uint32_t number = key_set_add(&r->elements, product, size);
    buffer_push(&r->to, &number, sizeof number);
    return number != HASH_NONE && !r->to.failed;
}

int32_t regular_rows_entry(regular_rows *r, size_t i)
{
    for (size_t made; (made = r->to.size / sizeof(int32_t)) <= i;)
        if (!add_entry(r, made))
            return -1;
    return ((const int32_t *)(const void *)r->to.data)[i];
}

/* The kernels are one just when acting on both sets of points at once makes no larger a group. */
static stallings_status test_same(bool *same, const coset_action *a, const coset_action *b,
                                  int64_t order)
{
    size_t n = (size_t)a->degree;
    permutation_group both = {2 * n, (size_t)a->ambient_rank};
    point *images = calloc(both.degree * both.count, sizeof *images);
    if (!images)
        return STALLINGS_NO_MEMORY;
    for (size_t g = 0; g < both.count; g++) {
        for (int32_t v = 0; v < a->degree; v++) {
            images[2 * g * n + (size_t)v] = action_step(a, v, 2 * g);
            images[(2 * g + 1) * n + (size_t)v] = a->degree + action_step(b, v, 2 * g);
        }
    }
    both.images = images;
    mpz_t found;
    mpz_init(found);
    stallings_status status = order_by_chain(found, &both, NULL);
    *same = !status && mpz_cmp_si(found, order) == 0;
    mpz_clear(found);
    free(images);
    return status;
}

stallings_status regular_rows_compare(int *sign, regular_rows *a, regular_rows *b, int64_t order,
                                      stallings_error *error)
{
    size_t letters = action_letters(&a->small);
    bool same = false;
    *sign = 0;
    for (size_t i = 0; !*sign && !same && i < (size_t)order * letters; i++) {
        int32_t left = regular_rows_entry(a, i);
        int32_t right = regular_rows_entry(b, i);
        if (left < 0 || right < 0 ||
            (i == ROWS_BEFORE_CHAIN * letters && test_same(&same, &a->small, &b->small, order)))
            return error_set(error, STALLINGS_LIMIT,
                             "two kernels of an orbit are too large to compare in memory");
        *sign = (left > right) - (left < right);
    }
    return STALLINGS_OK;
}
