/* Running a whole census within the test, and summing up what it gave. */
#ifndef TESTS_SUPPORT_CENSUS_SUMS_H
#define TESTS_SUPPORT_CENSUS_SUMS_H

#include "core/census/row.h"
#include "core/search/kinds.h"
#include "tests/support/test.h"

/* Sums, so neither order nor the division into units matters. */
typedef struct {
    int64_t by_index[CENSUS_MAX_INDEX + 1];
    int64_t total, weight, successors;
    double effort;
    uint64_t totals_digest, rows_digest;
} census_sums;

enum { BEST_KERNEL = -1 };

/* Adds the census to *h. With `cutter`, every unit is stopped early and cut up at random. Returns
 * false if there is no such kernel for it. */
bool census_sums_add(census_sums *h, const census_spec *spec, int kernel, rng *cutter);

census_sums census_sums_of(const census_spec *spec);

uint64_t row_digest(const row *r);

bool census_sums_same(const census_sums *a, const census_sums *b);

#endif
