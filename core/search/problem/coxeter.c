#include "core/search/problem/coxeter.h"

#include <stdbool.h>

typedef struct {
    int degree[COXETER_MAX_RANK];
    int edges, forks, heavy_edges; /* forks have degree 3 or more, and heavy edges a label over 3 */
    int fork, heavy[2];            /* one of each */
    bool is_infinite;              /* a label is */
} shape;

static bool are_joined(const coxeter_diagram *d, int i, int j)
{
    return i != j && d->label[i][j] != 2;
}

static shape shape_of(const coxeter_diagram *d)
{
    shape s = {0};
    for (int i = 0; i < d->rank; i++) {
        for (int j = 0; j < d->rank; j++) {
            if (!are_joined(d, i, j))
                continue;
            s.degree[i]++;
            s.edges += i < j;
            s.is_infinite |= d->label[i][j] == 0;
            if (i < j && d->label[i][j] > 3) {
                s.heavy_edges++;
                s.heavy[0] = i;
                s.heavy[1] = j;
            }
        }
        s.forks += s.degree[i] > 2;
        s.fork = s.degree[i] > 2 ? i : s.fork;
    }
    return s;
}

/* n! 2^twos */
static int64_t factorial(int n, int twos)
{
    int64_t product = INT64_C(1) << twos;
    for (int k = 2; k <= n; k++)
        product = coxeter_times(product, k);
    return product;
}

static int count_leaves_at(const coxeter_diagram *d, const shape *s, int i)
{
    int leaves = 0;
    for (int j = 0; j < d->rank; j++)
        leaves += are_joined(d, i, j) && s->degree[j] == 1;
    return leaves;
}

/* D, or E: three arms, of lengths 1, 1 and any, or 1, 2 and up to 4. */
static coxeter_group identify_forked(const coxeter_diagram *d, const shape *s)
{
    static const coxeter_group e[] = {{51840, 12}, {2903040, 18}, {696729600, 30}};
    int n = d->rank;
    int leaves = count_leaves_at(d, s, s->fork);
    if (leaves >= 2)
        return (coxeter_group){factorial(n, n - 1), 2 * n - 2};
    for (int i = 0; leaves == 1 && n >= 6 && n <= 8 && i < n; i++)
        if (are_joined(d, s->fork, i) && count_leaves_at(d, s, i))
            return e[n - 6];
    return (coxeter_group){0};
}

/* I, B, F or H. */
static coxeter_group identify_heavy(const coxeter_diagram *d, const shape *s)
{
    int n = d->rank;
    int64_t label = d->label[s->heavy[0]][s->heavy[1]];
    bool is_at_end = s->degree[s->heavy[0]] == 1 || s->degree[s->heavy[1]] == 1;
    if (n == 2)
        return (coxeter_group){2 * label, label};
    if (label == 4 && is_at_end)
        return (coxeter_group){factorial(n, n), 2 * n};
    if (label == 4 && n == 4)
        return (coxeter_group){1152, 12};
    if (label == 5 && is_at_end && n <= 4)
        return n == 3 ? (coxeter_group){120, 10} : (coxeter_group){14400, 30};
    return (coxeter_group){0};
}

coxeter_group coxeter_identify(const coxeter_diagram *d)
{
    shape s = shape_of(d);
    if (s.is_infinite || s.edges >= d->rank || s.forks + s.heavy_edges > 1 || s.degree[s.fork] > 3)
        return (coxeter_group){0};
    if (s.forks)
        return identify_forked(d, &s);
    if (s.heavy_edges)
        return identify_heavy(d, &s);
    return (coxeter_group){factorial(d->rank + 1, 0), d->rank + 1};
}
