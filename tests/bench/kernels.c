/* bench-kernels betti RELATORS TARGET: for the first kernel that traces find, prints the seconds of
 * its Betti number once the modules are built, that number, and the seconds that built them.
 *
 * bench-kernels images RELATORS TARGET: prints that kernel's permutations.
 *
 * bench-kernels orders DEGREE: the seconds of finding many wreath products' orders, in bytes and by
 * the stabilizer chain. */
#include "core/base/rng.h"
#include "core/finite/order/order.h"
#include "core/group/kernel/kernel.h"
#include "core/search/traces/traces.h"
#include "schema/program/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RUNS = 5, GROUPS = 200, BLOCK = 4 };

static bool first_kernel(kernel *k, trace_search *s)
{
    for (uint32_t part = 0; part < traces_parts(s); part++) {
        const uint32_t *places = NULL;
        size_t count = 0;
        uint64_t work = 0;
        if (traces_solve(s, part, &places, &count, &work) && count) {
            k->action = traces_action(s, part, places[0]);
            return true;
        }
    }
    return false;
}

static bool time_betti(const kernel *k, const stallings_words *relators)
{
    kernel_calculator *c = kernel_open();
    buffer out = {0};
    double seconds[1 + RUNS] = {0};
    bool ok = c;
    for (int i = 0; ok && i <= RUNS; i++) {
        double start = clock_now();
        buffer_reset(&out);
        ok = !kernel_append(&out, c, k, relators, 1 << INVARIANT_BETTI_NUMBER, NULL, NULL);
        seconds[i] = clock_now() - start;
        seconds[1] = i > 1 && seconds[i] < seconds[1] ? seconds[i] : seconds[1];
    }
    printf("%.6f %s %.6f\n", seconds[1], buffer_text(&out), seconds[0] - seconds[1]);
    buffer_clear(&out);
    kernel_close(c);
    return ok;
}

static bool print_images(const coset_action *a)
{
    for (size_t x = 0; x < action_letters(a); x += 2)
        for (int32_t v = 0; v < a->degree; v++)
            printf("%s%d", v ? "," : x ? "],[" : "[[", action_step(a, v, x));
    return puts("]]") > 0;
}

static bool run_kernel(bool is_timed, const char *text, const char *name)
{
    stallings_words *relators = NULL;
    target_list list = {0};
    bool ok = !stallings_words_parse(&relators, text, strlen(text), 2, NULL, NULL) &&
              !target_list_parse(&list, name, NULL, NULL) && traces_can_use(list.items);
    trace_search *s = ok ? traces_open(list.items) : NULL;
    kernel k = {.order = ok ? list.items->order : 0};
    ok = s && traces_set_relators(s, relators) && first_kernel(&k, s) &&
         (is_timed ? time_betti(&k, relators) : print_images(&k.action));
    traces_close(s);
    target_list_clear(&list);
    stallings_words_free(relators);
    return ok;
}

static void shuffle(point *points, point count, point first, rng *r)
{
    for (point v = 0; v < count; v++) {
        uint32_t other = rng_below(r, (uint32_t)v + 1);
        points[v] = points[other];
        points[other] = first + v;
    }
}

static bool time_orders(point degree)
{
    point images[2 * ORDER_SMALL_DEGREE] = {0};
    point blocks[ORDER_SMALL_DEGREE] = {0};
    permutation_group g = {(size_t)degree, 2, images};
    double seconds[2] = {0};
    buffer scratch = {0};
    rng r = {0};
    mpz_t small;
    mpz_t chained;
    mpz_inits(small, chained, NULL);
    bool ok = degree > 0 && degree <= ORDER_SMALL_DEGREE && degree % BLOCK == 0;
    for (int i = 0; ok && i < GROUPS; i++) {
        for (point v = 0; v < 2 * degree; v += BLOCK) {
            if (v % degree == 0)
                shuffle(blocks, degree / BLOCK, 0, &r);
            shuffle(images + v, BLOCK, BLOCK * blocks[v % degree / BLOCK], &r);
        }
        double start = clock_now();
        ok = order_of_small(small, &g, 0, &scratch);
        double between = clock_now();
        ok = ok && !order_by_chain(chained, &g, NULL) && mpz_cmp(small, chained) == 0;
        seconds[0] += between - start;
        seconds[1] += clock_now() - between;
    }
    printf("%.6f %.6f\n", seconds[0], seconds[1]);
    mpz_clears(small, chained, NULL);
    buffer_clear(&scratch);
    return ok;
}

int main(int argc, char **argv)
{
    if (argc == 3 && strcmp(argv[1], "orders") == 0)
        return !time_orders((point)strtol(argv[2], NULL, 10));
    return argc != 4 || !run_kernel(strcmp(argv[1], "betti") == 0, argv[2], argv[3]);
}
