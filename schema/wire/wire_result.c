/* The shape of a result. This catches a broken worker before anything is stored; whether the
 * mathematics is right is for the certificate and `stallings verify`. */
#include "core/base/rng.h"
#include "core/census/row.h"
#include "core/search/inputs/inputs.h"
#include "schema/wire/wire.h"

/* Far more than any worker counts in one unit, and far too little to overflow a total. */
#define MAX_COUNT ((int64_t)1 << 48)

/* A sum that does not depend on order, to compare the rows' ranks and indices with the totals. */
static uint64_t signature(uint32_t rank, uint32_t index)
{
    return rng_mix(rank, (uint64_t)index << 32);
}

static bool cuts_are_sound(span cuts, const census_spec *spec, span from, span to)
{
    int count = 0;
    for (reader in = {cuts}; in.rest.size; count++) {
        census_cut cut = census_cut_get(&in);
        bool is_position = census_kinds[spec->kind].has_inputs
                               ? cut.from.size == sizeof(int64_t)
                               : cut.from.size <= CENSUS_MAX_POSITION;
        if (in.failed || !is_position || !(cut.effort >= 0 && cut.effort <= CENSUS_MAX_EFFORT) ||
            span_compare(cut.from, from) <= 0 || (to.size && span_compare(cut.from, to) >= 0))
            return false;
        from = cut.from;
    }
    return count <= CENSUS_MAX_SUCCESSORS;
}

static bool cell_is_sound(tally_cell cell, const census_spec *spec)
{
    bool has_classes = spec->kind == CENSUS_INDEX && cell.index && cell.index <= CENSUS_MAX_INDEX;
    if (cell.count < 1 || cell.count > MAX_COUNT || cell.weight < cell.count ||
        cell.weight > cell.count * (has_classes ? cell.index : 1))
        return false;
    if (spec->max_generators && cell.rank > spec->max_generators)
        return false;
    if (cell.index == STALLINGS_INFINITE)
        return !spec->finite_index_only && !spec->max_index;
    return cell.rank == 1 + cell.index * (spec->ambient_rank - 1) &&
           cell.index >= spec->min_index && (!spec->max_index || cell.index <= spec->max_index);
}

typedef unsigned char bytes16 __attribute__((vector_size(16)));

/* Counts the commas, or returns -1 if a byte is not printable ASCII. Sixteen bytes at a time, since
 * the daemon reads every stored byte here. */
static int64_t commas_in(span text)
{
    int64_t commas = 0;
    bytes16 wrong = {0};
    for (size_t at = 0; at < text.size; at += sizeof(bytes16)) {
        bytes16 some = (bytes16){0} + '0';
        if (text.size - at >= sizeof some)
            memcpy(&some, text.data + at, sizeof some);
        else
            memcpy(&some, text.data + at, text.size - at);
        wrong |= (bytes16)(some - ',' > 'z' - ',');
        bytes16 ones = (bytes16)(some == ',') & 1;
        uint64_t halves[2];
        memcpy(halves, &ones, sizeof ones);
        commas += (int64_t)((halves[0] + halves[1]) * 0x0101010101010101U >> 56);
    }
    uint64_t halves[2];
    memcpy(halves, &wrong, sizeof wrong);
    return halves[0] | halves[1] ? -1 : commas;
}

static bool subgroup_is_sound(const row *r, int64_t ambient_rank)
{
    bool finite = row_index(r, ambient_rank) != STALLINGS_INFINITE;
    bool conjugates_fit = finite ? r->conjugates && r->vertices % r->conjugates == 0
                                 : r->conjugates == (r->rank == 0);
    return r->vertices > 0 && row_edges(r) <= ambient_rank * r->vertices && conjugates_fit &&
           commas_in(r->canonical) == (r->rank ? r->rank - 1 : 0) &&
           commas_in(r->graph) == ambient_rank * r->vertices - 1 && r->graph.size >= 5 &&
           memcmp(r->graph.data, "[[", 2) == 0 &&
           memcmp(r->graph.data + r->graph.size - 2, "]]", 2) == 0;
}

static bool row_is_sound(const row *r, const census_spec *spec, span from, span end)
{
    const census_kind *kind = &census_kinds[spec->kind];
    bool line_fits = kind->has_inputs ? r->line >= input_line_at(from, 1) &&
                                            r->line < input_line_at(end, CENSUS_MAX_LINE + 1)
                                      : r->line == 0;
    if (!line_fits || (r->generators.size > 0) != (kind->has_inputs && !kind->reads_inputs) ||
        commas_in(r->generators) < 0 ||
        r->canonical.size + r->graph.size + r->generators.size > ROW_MAX_TEXT)
        return false;
    if (r->canonical.size == 0)
        return kind->has_inputs && spec->finite_index_only;
    return subgroup_is_sound(r, spec->ambient_rank);
}

bool wire_check_result(const wire_message *m, const census_spec *spec, span from, span to,
                       stallings_error *error)
{
    if (!cuts_are_sound(m->cuts, spec, from, to))
        return error_false(error, "its cuts do not lie in order inside the unit");
    uint64_t balance = 0;
    int64_t total = 0;
    for (reader in = {m->totals}; in.rest.size;) {
        tally_cell cell = tally_cell_get(&in);
        if (in.failed || !cell_is_sound(cell, spec) || (total += cell.count) > MAX_COUNT)
            return error_false(error, "its totals are malformed, or not of this job");
        balance += (uint64_t)cell.count * signature(cell.rank, cell.index);
    }
    if (spec->count_only)
        return m->rows.size == 0 || error_false(error, "it has rows, and the job keeps none");
    span end = census_cut_end((reader){m->cuts}, to);
    for (reader in = {m->rows}; in.rest.size;) {
        row r = row_get(&in);
        if (in.failed || !row_is_sound(&r, spec, from, end))
            return error_false(error, "a row is malformed");
        if (r.canonical.size)
            balance -= signature(r.rank, row_index(&r, spec->ambient_rank));
    }
    return balance == 0 || error_false(error, "its rows and its totals disagree");
}
