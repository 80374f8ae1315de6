/* The shape of a result. This catches a broken worker before anything is stored; whether the
 * mathematics is right is for the certificate and `stallings verify`. */
#include "core/base/rng.h"
#include "core/census/lines.h"
#include "core/census/row.h"
#include "core/packed/block.h"
#include "core/word/text/plain.h"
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
                               : cut.from.size <= CENSUS_MAX_POSITION &&
                                     (!spec->has_groups || cut.from.size >= sizeof(int64_t));
        if (in.failed || !is_position || !(cut.effort >= 0 && cut.effort <= CENSUS_MAX_EFFORT) ||
            span_compare(cut.from, from) <= 0 || (to.size && span_compare(cut.from, to) >= 0))
            return false;
        from = cut.from;
    }
    return count <= CENSUS_MAX_SUCCESSORS;
}

static bool cell_is_sound(tally_cell cell, const census_spec *spec)
{
    return census_shape_fits(spec, cell.rank, cell.index, NULL) && cell.count >= 1 &&
           cell.count <= MAX_COUNT && cell.weight >= cell.count &&
           cell.weight <=
               cell.count * (spec->kind == CENSUS_INDEX && !spec->normal_only ? cell.index : 1);
}

/* The lines that a result may speak of. */
typedef struct {
    int64_t first, end;
} line_range;

static line_range lines_between(const census_spec *spec, span from, span end)
{
    if (census_kinds[spec->kind].has_inputs || spec->has_groups)
        return (line_range){line_at(from, 1), line_after(end, CENSUS_MAX_LINE)};
    return census_has_covers(spec) ? (line_range){1, 2} : (line_range){0, 1};
}

static bool reports_are_sound(span reports, const census_spec *spec, line_range lines)
{
    if (!spec->has_groups)
        lines = (line_range){1, 1 + census_takes_groups(spec)};
    for (reader in = {reports}; in.rest.size;) {
        group_report report = group_report_get(&in);
        if (in.failed || report.line < lines.first || report.line >= lines.end)
            return false;
        lines.first = report.line + 1;
    }
    return true;
}

/* A value of each column, with tabs between. Only a quotient's name, which is the last, may have
 * characters that need escaping anywhere. */
static bool values_are_sound(span text, column_set columns)
{
    for (int column = 0; column < COLUMN_COUNT; column++) {
        if (!(columns >> column & 1))
            continue;
        const char *end = text.data + text.size;
        span value = cover_next_value(&text);
        if (!value.size || (!text.size && value.data + value.size != end))
            return false;
        for (const char *c = value.data; c < value.data + value.size; c++)
            if (column == COLUMN_QUOTIENT ? (unsigned char)*c < ' '
                : column_type(column) == INVARIANT_IS_INTEGER
                    ? !is_digit(*c)
                    : !is_digit(*c) && !is_letter(*c) && (!*c || !strchr(",[]-._", *c)))
                return false;
    }
    return text.size == 0;
}

/* The covers must come to the totals at each index; *balance gains their signature. */
static bool covers_are_sound(uint64_t *balance, const wire_message *m, const census_spec *spec,
                             line_range lines)
{
    if (!census_has_covers(spec))
        return m->covers.size == 0;
    column_set columns = census_columns(spec);
    uint64_t by_index = 0;
    for (reader in = {m->totals}; in.rest.size;) {
        tally_cell cell = tally_cell_get(&in);
        by_index += (uint64_t)cell.count * signature(0, cell.index);
    }
    for (reader in = {m->covers}; in.rest.size;) {
        cover_cell cell = cover_cell_get(&in);
        if (in.failed || cell.count < 1 || cell.count > MAX_COUNT || cell.line < lines.first ||
            cell.line >= lines.end || !values_are_sound(cell.invariants, columns))
            return false;
        by_index -= (uint64_t)cell.count * signature(0, cell.index);
        *balance += (uint64_t)cell.count * cover_cell_hash(cell);
    }
    return by_index == 0;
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

static bool quotient_is_sound(const row *r, const census_spec *spec)
{
    for (const char *c = r->canonical.data; c < r->canonical.data + r->canonical.size; c++)
        if (!is_digit(*c) && !is_letter(*c) && (!*c || !strchr(",()^-*", *c)))
            return false;
    return r->vertices > 0 && commas_in(r->graph) >= 0 &&
           (census_has_targets(spec) ? r->graph.size && !r->canonical.size : !r->graph.size);
}

static bool row_is_sound(const row *r, const census_spec *spec, line_range lines)
{
    const census_kind *kind = &census_kinds[spec->kind];
    if (r->line < lines.first || r->line >= lines.end ||
        (r->invariants.size && !census_has_covers(spec)) ||
        (r->generators.size > 0) != (kind->has_inputs && !kind->reads_inputs) ||
        commas_in(r->generators) < 0 ||
        r->canonical.size + r->graph.size + r->generators.size > ROW_MAX_TEXT)
        return false;
    if (spec->kind == CENSUS_QUOTIENTS)
        return quotient_is_sound(r, spec);
    if (r->canonical.size == 0)
        return kind->has_inputs && spec->finite_index_only;
    return subgroup_is_sound(r, row_ambient_rank(r, census_ambient_rank(spec)));
}

/* Takes their signature off the balance. */
static bool blocks_are_sound(uint64_t *balance, span blocks, const census_spec *spec,
                             line_range lines)
{
    for (reader in = {blocks}; in.rest.size;) {
        packed_block b = block_get(&in);
        int64_t rank = in.failed ? 0 : block_check(&b, NULL);
        if (!rank || (spec->has_groups ? b.line < lines.first || b.line >= lines.end
                                       : b.line != 1 || rank != spec->ambient_rank))
            return false;
        *balance -= (uint64_t)b.count *
                    signature((uint32_t)(1 + b.degree * (rank - 1)), (uint32_t)b.degree);
    }
    return true;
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
    line_range lines = lines_between(spec, from, census_cut_end((reader){m->cuts}, to));
    if (spec->packed && (!blocks_are_sound(&balance, m->rows, spec, lines) || balance))
        return error_false(error, "its blocks are malformed, or disagree with its totals");
    if (!covers_are_sound(&balance, m, spec, lines))
        return error_false(error, "its covers are malformed, or disagree with its totals");
    if (!reports_are_sound(m->groups, spec, lines))
        return error_false(error, "it reports on groups that it was not given");
    if (spec->count_only || spec->packed)
        return spec->packed || m->rows.size == 0 ||
               error_false(error, "it has rows, and the job keeps none");

    for (reader in = {m->rows}; in.rest.size;) {
        row r = row_get(&in);
        if (in.failed || !row_is_sound(&r, spec, lines))
            return error_false(error, "a row is malformed");
        if (r.canonical.size || spec->kind == CENSUS_QUOTIENTS)
            balance -=
                signature(r.rank, row_index(&r, row_ambient_rank(&r, census_ambient_rank(spec))));
        if (census_has_covers(spec))
            balance -= cover_cell_hash((cover_cell){1, r.line, r.vertices, r.invariants});
    }
    return balance == 0 || error_false(error, "its rows and its totals disagree");
}
