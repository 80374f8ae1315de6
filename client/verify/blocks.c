/* Checking a packed job: every table of every block, and how the blocks lie. */
#include "schema/packed/blocks.h"
#include "client/verify/rows.h"
#include "client/verify/sweep.h"
#include "core/packed/bases.h"
#include "core/search/problem/conditions.h"
#include "schema/packed/final_order.h"
#include "schema/store/covers.h"

#include <inttypes.h>

static bool holds_relators(const stallings_words *relators, const coder *c)
{
    for (size_t k = 0; k < relators->count; k++) {
        const letter *word = words_at(relators, k);
        for (uint32_t v = 0; v < c->degree; v++) {
            uint32_t u = v;
            for (size_t i = 0, length = words_length(relators, k); i < length; i++)
                u = c->table[u * c->letters + word[i]];
            if (u != v)
                return false;
        }
    }
    return true;
}

/* What takes more than the table as it is: conditions, and the values. */
static bool examine_action(examiner *e, const coder *c)
{
    known_group *g = &e->group;
    int32_t *to = (void *)buffer_reserve(&e->scratch, coder_table_size(c) * sizeof *to);
    if (!to)
        return error_false(&e->fault, "out of memory");
    for (size_t i = 0; i < coder_table_size(c); i++)
        to[i] = c->table[i];
    coset_action a = {(int)c->letters / 2, (int32_t)c->degree, to};
    bool holds = true;
    if (index_problem_has_conditions(&g->problem) &&
        conditions_hold_in_class(&holds, &g->problem, &a, &e->fault) != STALLINGS_OK)
        return false;
    const stallings_words *containing = g->problem.containing;
    for (size_t k = 0; holds && !g->spec.up_to_conjugacy && k < containing->count; k++) {
        int32_t v = 0;
        for (size_t i = 0; i < words_length(containing, k); i++)
            v = action_step(&a, v, words_at(containing, k)[i]);
        holds = v == 0;
    }
    if (!holds)
        return error_false(&e->fault, "it does not meet the job's conditions");
    if (!group_keeps(g, (kernel){a}, NULL, &e->fault))
        return false;
    e->signature +=
        cover_cell_hash((cover_cell){1, g->line, c->degree, span_of(&g->results.values)});
    return true;
}

static bool examine_tables(examiner *e, block_reader *r)
{
    const known_group *g = &e->group;
    const coder *c = &r->coder;
    int64_t rank = 1 + (int64_t)c->degree * (g->problem.ambient_rank - 1);
    if ((int)c->letters != 2 * g->problem.ambient_rank || (int)c->degree < g->problem.min_index ||
        (int)c->degree > g->problem.max_index)
        return error_false(&e->fault,
                           "its block has an ambient rank or an index that its group cannot have");
    bool needs_action =
        census_columns(&g->spec) || g->filter || index_problem_has_conditions(&g->problem);
    int64_t weight = 0;
    while (r->taken < r->block.count) {
        if (block_read_to(r, r->taken + 1, &e->fault) != STALLINGS_OK)
            return error_false(&e->fault, "its block is damaged: %s", e->fault.message);
        e->offset = r->taken - 1;
        int conjugates = g->spec.up_to_conjugacy ? bases_count_conjugates(c->table, (int)c->letters,
                                                                          (int)c->degree, true)
                                                 : 1;
        if (!conjugates)
            return error_false(&e->fault, "it is not the representative of its conjugacy class");
        if (g->spec.normal_only && !bases_are_alike(c->table, (int)c->letters, (int)c->degree))
            return error_false(&e->fault,
                               "it is not normal, and the job keeps only normal subgroups");
        if (!holds_relators(g->problem.group.relators, c))
            return error_false(&e->fault,
                               "it does not hold the normal closure of the job's relators");
        if (needs_action && !examine_action(e, c))
            return false;
        weight += conjugates;
    }
    if (!needs_action)
        e->signature += (uint64_t)r->block.count *
                        cover_cell_hash((cover_cell){1, g->line, c->degree, {"", 0}});
    tally_add(&e->totals, (uint32_t)rank, c->degree, r->block.count, weight);
    return true;
}

static bool examine_block(examiner *e, const sql_value *values)
{
    packed_block b = {values[0].integer, values[1].integer, values[2].integer,
                      values[3].bytes,   values[4].bytes,   values[5].bytes};
    block_reader r = {0};
    buffer_reset(&e->scratch);
    bool sound = (block_open(&r, &b, &e->fault) == STALLINGS_OK ||
                  error_false(&e->fault, "its block is damaged: %s", e->fault.message)) &&
                 examine_tables(e, &r);
    block_reader_clear(&r);
    return sound;
}

static bool has_right_types(sqlite3_stmt *place)
{
    static const int types[] = {SQLITE_INTEGER, SQLITE_INTEGER, SQLITE_INTEGER, SQLITE_BLOB,
                                SQLITE_BLOB,    SQLITE_NULL,    SQLITE_INTEGER, SQLITE_INTEGER};
    for (int i = 0; i <= BLOCKS_NUMBER; i++)
        if (sqlite3_column_type(place, i) != types[i])
            return false;
    return true;
}

/* Within a block the tables increase, so none comes twice in a layer whose blocks do not overlap.
 */
static void check_order(audit *a)
{
    database *db = a->db;
    buffer last = {0};
    int64_t before[3] = {0};
    int64_t next = 1;
    for (sqlite3_stmt *blocks = blocks_list_places(db, a->job->id); sql_next(db, blocks);) {
        bool is_typed = has_right_types(blocks);
        packed_block b = blocks_at(blocks);
        int64_t place[3] = {b.line, b.degree, sqlite3_column_int64(blocks, BLOCKS_LAYER)};
        finding f = {a->job->id, "subgroup", sqlite3_column_int64(blocks, BLOCKS_NUMBER)};
        if (!is_typed)
            error_format(&f.what, "its block has a field of the wrong type");
        else if (memcmp(place, before, sizeof place) == 0 &&
                 span_compare(b.first, span_of(&last)) <= 0)
            error_format(&f.what,
                         "its block overlaps the one before, so a subgroup may come twice");
        else if (a->job->state == JOB_DONE ? place[2] != 0 : place[2] < 0 || place[2] > INT32_MAX)
            error_format(&f.what, "its block is in layer %" PRId64, place[2]);
        else if (a->job->state == JOB_DONE && f.number != next)
            error_format(&f.what, "the blocks before it end at number %" PRId64, next - 1);
        if (*f.what.message)
            findings_add(a->findings, &f);
        next = (int64_t)((uint64_t)f.number + (uint64_t)b.count);
        memcpy(before, place, sizeof place);
        buffer_reset(&last);
        buffer_add(&last, block_last_key(&b).data, block_last_key(&b).size);
    }
    if (last.failed)
        sql_fail_because(db, "out of memory");
    buffer_clear(&last);
}

static uint64_t signature_of_totals(audit *a)
{
    uint64_t sum = 0;
    buffer text = {0};
    for (sqlite3_stmt *cells = cover_counts_query(a->db, a->job->id); sql_next(a->db, cells);) {
        cover_cell cell = cover_cell_at(&text, cells, 0);
        sum += (uint64_t)cell.count * cover_cell_hash(cell);
    }
    buffer_clear(&text);
    return sum;
}

void audit_blocks(audit *a, tally *totals)
{
    const job *j = a->job;
    int64_t findings_before = a->findings->count;
    sweep s = {"subgroup", examine_block, BLOCKS_NUMBER, .has_group = true, .line_column = 0};
    sweep_rows(a, totals, blocks_list(a->db, j->id), &s);
    a->subgroups += totals->total;
    check_order(a);
    int64_t held = blocks_total(a->db, j->id);
    if (held != j->found || held != j->added)
        AUDIT_NOTE(a, "found is %" PRId64 " and added %" PRId64 ", but its blocks hold %" PRId64,
                   j->found, j->added, held);
    stallings_error why;
    if (a->findings->count > findings_before || a->db->failed)
        return;
    if (!blocks_check_layers(a->db, j->id, &why) && !a->db->failed)
        AUDIT_NOTE(a, "%s", why.message);
    if (census_has_covers(&j->spec) && signature_of_totals(a) != s.signature && !a->db->failed)
        AUDIT_NOTE(a, "cover_counts is not what its blocks add up to");
}
