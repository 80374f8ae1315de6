#include "core/finite/order/order.h"

/* Elements to try for each bit of the degree. About one in log2(degree) shows a giant to be one. */
enum { QUICK_TRIES = 8, LONG_TRIES = 200 };

stallings_status order_of_transitive(mpz_t order, const permutation_group *g, buffer *scratch,
                                     watch *w)
{
    size_t bits = (size_t)(64 - __builtin_clzll(g->degree));
    if (!order_of_giant(order, g, QUICK_TRIES * (bits + 2), scratch))
        return STALLINGS_NO_MEMORY;
    if (mpz_sgn(order))
        return STALLINGS_OK;
    if (g->degree <= ORDER_SMALL_DEGREE)
        return order_of_small(order, g, 0, scratch) ? STALLINGS_OK : STALLINGS_NO_MEMORY;
    stallings_status status = order_by_blocks(order, g, w);
    if (status || mpz_sgn(order))
        return status;
    status = order_by_chain(order, g, w);
    if (status != STALLINGS_LIMIT)
        return status;
    if (!order_of_giant(order, g, LONG_TRIES * bits, scratch))
        return STALLINGS_NO_MEMORY;
    return mpz_sgn(order) ? STALLINGS_OK : STALLINGS_LIMIT;
}
