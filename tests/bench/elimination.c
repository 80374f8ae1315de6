/* bench-elimination RELATORS <GRAPH: prints the dimension of a cover's homology modulo 8191, by the
 * textbook's elimination of its Schreier matrix, skipping zeros. It is the yardstick for Betti
 * numbers. */
#include "core/group/invariants/schreier.h"
#include "core/group/presentation/presentation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PRIME = 8191, CHUNK = 16 };

typedef struct {
    size_t columns, rank;
    uint16_t **pivots; /* for each column, the row that ends with a 1 there, or NULL */
} plain_echelon;

static void add_multiple(uint16_t *restrict row, uint16_t factor, const uint16_t *restrict pivot,
                         size_t count)
{
    static const uint16_t zeros[CHUNK];
    uint16_t ratio = (uint16_t)(((uint32_t)factor << 16) / PRIME);
    for (size_t start = 0; start < count; start += CHUNK, row += CHUNK, pivot += CHUNK) {
        if (memcmp(pivot, zeros, sizeof zeros) == 0)
            continue;
        for (size_t k = 0; k < CHUNK; k++) {
            uint16_t times = (uint16_t)((uint32_t)pivot[k] * ratio >> 16);
            int16_t sum = (int16_t)(uint16_t)(row[k] + pivot[k] * factor - times * PRIME);
            sum = (int16_t)(sum >= PRIME ? sum - PRIME : sum);
            row[k] = (uint16_t)(sum >= PRIME ? sum - PRIME : sum);
        }
    }
}

/* The last columns are the edges far from the base, and taking them first fills in less. */
static bool add_relation(void *context, const schreier_letter *word, size_t length, size_t power)
{
    plain_echelon *e = context;
    uint16_t *row = calloc(e->columns + CHUNK, sizeof *row);
    if (!row)
        return false;
    for (size_t i = 0; i < length; i++)
        row[word[i] / 2] =
            (uint16_t)((row[word[i] / 2] + (word[i] % 2 ? PRIME - 1 : 1) * power) % PRIME);
    for (size_t j = e->columns; j-- > 0;) {
        if (row[j] && e->pivots[j])
            add_multiple(row, (uint16_t)(PRIME - row[j]), e->pivots[j], j + 1);
        if (!row[j])
            continue;
        uint32_t inverse = 1;
        for (uint32_t n = PRIME - 2, x = row[j]; n; n /= 2, x = x * x % PRIME)
            inverse = n % 2 ? inverse * x % PRIME : inverse;
        for (size_t k = 0; k <= j; k++)
            row[k] = (uint16_t)(row[k] * inverse % PRIME);
        e->pivots[j] = row;
        e->rank++;
        return true;
    }
    free(row);
    return true;
}

int main(int argc, char **argv)
{
    char *graph = NULL;
    size_t capacity = 0;
    stallings_subgroup *h = NULL;
    presentation group = {0};
    if (argc != 2 || getline(&graph, &capacity, stdin) < 0 ||
        stallings_subgroup_parse_graph(&h, graph, strlen(graph), NULL) ||
        presentation_parse(&group, argv[1], strlen(argv[1]), h->ambient_rank, NULL, NULL))
        return fputs("usage: bench-elimination RELATORS <GRAPH\n", stderr), 2;
    coset_action a = action_of(h);
    plain_echelon e = {schreier_rank(&a), 0, calloc(schreier_rank(&a), sizeof *e.pivots)};
    buffer scratch = {0};
    bool ok = e.pivots && schreier_trace(add_relation, &e, &a, group.relators, &scratch);
    if (ok)
        printf("%zu\n", e.columns - e.rank);
    for (size_t j = 0; e.pivots && j < e.columns; j++)
        free(e.pivots[j]);
    free(e.pivots);
    return !ok;
}
