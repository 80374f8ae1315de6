#include "core/search/traces/scalars.h"

#include <string.h>

/* The digits of n in one base, each modulo p, in another. */
static int rewrite(int n, int from, int p, int to)
{
    int result = 0;
    for (int place = 1; n; n /= from, place *= to)
        result += n % from % p * place;
    return result;
}

void scalar_field_init(scalar_field *f, int q)
{
    galois_init(&f->galois, q);
    int p = f->galois.p;
    int wide = 2 * p - 1;
    memset(f->power, 0, sizeof f->power);
    for (int a = 0; a < q; a++) {
        f->of[a] = (scalar)rewrite(a, p, p, wide);
        f->logarithm[f->of[a]] = (uint16_t)(a ? f->galois.logarithm[a] : 2 * (q - 1));
    }
    for (int i = 0; i < 2 * (q - 1); i++)
        f->power[i] = f->of[f->galois.power[i]];
    for (int sum = 0; sum <= 2 * f->of[q - 1]; sum++)
        f->reduced[sum] = (scalar)rewrite(sum, wide, p, wide);
    f->minus_one = f->of[p - 1];
}
