#include "tests/support/census_sums.h"

#include "core/search/index/one_group.h"
#include "schema/wire/wire.h"

typedef struct {
    census_unit unit;
    rng *cutter;
} running_unit;

static bool now_and_then(census_unit *unit)
{
    rng *cutter = ((running_unit *)unit)->cutter;
    return cutter && rng_below(cutter, 4);
}

uint64_t row_digest(const row *r)
{
    uint64_t hash = span_hash(rng_mix(r->conjugates, (uint64_t)r->line), r->canonical);
    hash = span_hash(rng_mix(hash, r->vertices), r->graph);
    return span_hash(span_hash(rng_mix(hash, r->rank), r->generators), r->invariants);
}

/* Also holds the daemon's check of results to accepting every true one. */
static void add_yield(census_sums *h, const census_yield *yield, const census_spec *spec, span from,
                      span to)
{
    buffer totals = {0};
    tally_put(&totals, &yield->totals);
    wire_message m = {.totals = span_of(&totals),
                      .covers = span_of(&yield->covers.cells),
                      .groups = span_of(&yield->groups),
                      .cuts = span_of(&yield->cuts),
                      .rows = span_of(&yield->rows)};
    CHECK(wire_check_result(&m, spec, from, to, NULL));
    for (reader in = {m.totals}; in.rest.size;) {
        tally_cell cell = tally_cell_get(&in);
        h->by_index[cell.index <= CENSUS_MAX_INDEX ? cell.index : 0] += cell.count;
        h->total += cell.count;
        h->weight += cell.weight;
        h->totals_digest += (uint64_t)cell.count * rng_mix(cell.rank, (uint64_t)cell.index << 32);
    }
    for (reader in = {m.rows}; in.rest.size;) {
        row r = row_get(&in);
        h->rows_digest += row_digest(&r);
    }
    for (reader in = {m.covers}; in.rest.size;) {
        cover_cell cell = cover_cell_get(&in);
        h->totals_digest += (uint64_t)cell.count * cover_cell_hash(cell);
    }
    h->successors++;
    h->effort += yield->effort;
    buffer_clear(&totals);
}

bool census_sums_add(census_sums *h, const census_spec *spec, int kernel, rng *cutter)
{
    census *c = NULL;
    REQUIRE(census_open(&c, spec, NULL) == STALLINGS_OK);
    bool exists = kernel == BEST_KERNEL || one_group_use_kernel(c, kernel);
    census_yield yield = {0};
    buffer successors = {0};
    put_span(&successors, (span){0});
    put_span(&successors, (span){0});
    for (size_t at = 0; exists && at < successors.size;) {
        reader in = {{successors.data + at, successors.size - at}};
        buffer bounds = {0};
        running_unit s = {{.row_bytes = SIZE_MAX, .time_is_up = now_and_then}, cutter};
        buffer_add(&bounds, in.rest.data, in.rest.size < 1 << 14 ? in.rest.size : 1 << 14);
        in = (reader){span_of(&bounds)};
        s.unit.from = get_span(&in);
        s.unit.to = get_span(&in);
        at += bounds.size - in.rest.size;
        s.unit.successors = cutter ? 1 + rng_below(cutter, 9) : 1;
        REQUIRE(!in.failed && census_run(&yield, c, &s.unit, NULL) == STALLINGS_OK);
        add_yield(h, &yield, spec, s.unit.from, s.unit.to);
        for (reader cuts = {span_of(&yield.cuts)}; cuts.rest.size;) {
            put_span(&successors, census_cut_get(&cuts).from);
            put_span(&successors, census_cut_end(cuts, s.unit.to));
        }
        buffer_clear(&bounds);
    }
    buffer_clear(&successors);
    census_yield_clear(&yield);
    census_close(c);
    return exists;
}

census_sums census_sums_of(const census_spec *spec)
{
    census_sums h = {0};
    census_sums_add(&h, spec, BEST_KERNEL, NULL);
    return h;
}

bool census_sums_same(const census_sums *a, const census_sums *b)
{
    return CHECK_INT(a->total, b->total) && CHECK_INT(a->weight, b->weight) &&
           CHECK(a->totals_digest == b->totals_digest) && CHECK(a->rows_digest == b->rows_digest);
}
