#include "core/finite/galois.h"

int galois_characteristic(int q)
{
    int p = 2;
    if (q < 2)
        return 0;
    while (q % p)
        p++;
    while (q % p == 0)
        q /= p;
    return q == 1 ? p : 0;
}

/* a + times * b. */
static int add_digits(const galois_field *f, int a, int times, int b)
{
    int sum = 0;
    for (int place = 1; place < f->q; place *= f->p)
        sum += (a / place + times * (b / place)) % f->p * place;
    return sum;
}

void galois_init(galois_field *f, int q)
{
    *f = (galois_field){galois_characteristic(q), q};
    int order = 0;
    for (int c = 1, a = 0; a != 1 || order < q - 1; c++) {
        a = 1;
        order = 0;
        do {
            f->power[order] = f->power[order + q - 1] = (int16_t)a;
            f->successor[order] = (int16_t)add_digits(f, a, 1, 1);
            f->logarithm[a] = (int16_t)order++;
            a = add_digits(f, a * f->p % q, a * f->p / q, c);
        } while (a != 1 && order < q - 1);
    }
    f->logarithm[0] = 0;
}
