#include "schema/program/amount.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

amount amount_exact(int64_t n)
{
    char digits[24];
    int count = snprintf(digits, sizeof digits, "%" PRId64, n);
    amount a = {{0}};
    char *out = a.text;
    for (int i = 0; i < count; i++) {
        if (i > (n < 0) && (count - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    return a;
}

/* Three figures, in the largest of `units`, which go up by thousands. */
static amount scaled(double n, const char *const *units, int count)
{
    amount a;
    int unit = 0;
    double rest = n;
    for (; rest >= 999.5 && unit < count; unit++)
        rest /= 1000;
    if (!isfinite(n))
        snprintf(a.text, sizeof a.text, "1e+308%s", units[0]);
    else if (unit == count)
        snprintf(a.text, sizeof a.text, "%.1e%s", n, units[0]);
    else
        snprintf(a.text, sizeof a.text, "%.3g%s", unit ? rest : round(rest), units[unit]);
    return a;
}

amount amount_rough(double n)
{
    static const char *const units[] = {"", " thousand", " million", " billion", " trillion"};
    return n < 1e6 ? amount_exact(llround(n)) : scaled(n, units, 5);
}

amount amount_of_bytes(double n)
{
    static const char *const units[] = {" bytes", " kB", " MB", " GB", " TB", " PB"};
    return scaled(n, units, 6);
}

amount amount_of_seconds(double n)
{
    amount a;
    int whole = n < 2 * 86400 ? (int)n : 0;
    if (n < 60)
        snprintf(a.text, sizeof a.text, "%.*f s", n < 10 ? 2 : 0, n);
    else if (n < 3600)
        snprintf(a.text, sizeof a.text, "%d min %d s", whole / 60, whole % 60);
    else if (n < 2 * 86400)
        snprintf(a.text, sizeof a.text, "%d h %d min", whole / 3600, whole / 60 % 60);
    else if (n < 730 * 86400.0)
        snprintf(a.text, sizeof a.text, "%.0f days", n / 86400);
    else
        snprintf(a.text, sizeof a.text, "%.3g years", n / (365.25 * 86400));
    return a;
}
