/* Checking one row of `subgroups`: against itself, and against the definition of its job. */
#include "client/verify/rows.h"
#include "client/verify/sweep.h"
#include "core/subgroup/graph/basis.h"
#include "core/word/text/plain.h"
#include "core/word/words.h"

#include <inttypes.h>
#include <stdio.h>

static excerpt shown(const sql_value *value)
{
    excerpt e = {"NULL"};
    if (value->type == SQLITE_INTEGER)
        snprintf(e.text, sizeof e.text, "%" PRId64, value->integer);
    else if (value->type == SQLITE_BLOB)
        e = (excerpt){"a blob"};
    else if (value->type != SQLITE_NULL)
        e = excerpt_of(value->bytes.data, value->bytes.data + value->bytes.size);
    return e;
}

static sql_value count_value(int64_t n)
{
    return n == STALLINGS_INFINITE ? SQL_NULL : SQL_INT(n);
}

static bool is_same(const sql_value *a, const sql_value *b)
{
    return a->type == b->type && a->integer == b->integer && span_compare(a->bytes, b->bytes) == 0;
}

/* From the right: if the two texts disagree, either may be the damaged one, and the numbers would
 * only mislead. */
static bool columns_agree(examiner *e, const sql_value *values, const stallings_subgroup *h,
                          const row *r)
{
    const sql_value folded[STORED_COLUMNS] = {
        [STORED_RANK] = SQL_INT(r->rank),
        [STORED_INDEX] = count_value(stallings_subgroup_index(h)),
        [STORED_VERTICES] = SQL_INT(r->vertices),
        [STORED_EDGES] = SQL_INT(stallings_subgroup_edges(h)),
        [STORED_IS_NORMAL] = SQL_INT(stallings_subgroup_is_normal(h)),
        [STORED_CONJUGATES] = count_value(r->conjugates),
        [STORED_CANONICAL] = SQL_SPAN(r->canonical),
        [STORED_GRAPH] = SQL_SPAN(r->graph)};
    for (int column = STORED_GRAPH; column >= STORED_RANK; column--)
        if (!is_same(&values[column], &folded[column]))
            return error_false(&e->fault,
                               "%s is %s, but refolding its canonical form at ambient_rank %d "
                               "gives %s",
                               stored_column_names[column], shown(&values[column]).text,
                               h->ambient_rank, shown(&folded[column]).text);
    return true;
}

static void count_member(examiner *e, const sql_value *values, const row *r)
{
    const census_spec *spec = &e->audit->job->spec;
    bool weighed = spec->kind == CENSUS_INDEX && spec->up_to_conjugacy;
    tally_add(&e->totals, r->rank, row_index(r, values[STORED_AMBIENT_RANK].integer), 1,
              weighed ? r->conjugates : 1);
}

/* With covers, it is each of those that is held to --where. */
static bool has_where(const job *j)
{
    return j && j->spec.condition && !census_has_covers(&j->spec);
}

static bool examine_subgroup(examiner *e, const sql_value *values)
{
    const job *j = e->audit->job;
    stallings_subgroup *h = NULL;
    row r;
    bool sound = stored_refold(&h, values[STORED_CANONICAL].bytes,
                               values[STORED_AMBIENT_RANK].integer, &e->fault) == STALLINGS_OK &&
                 row_of_subgroup(&r, &e->scratch, h, &e->fault) == STALLINGS_OK;
    if (sound && j)
        count_member(e, values, &r);
    sound = sound && columns_agree(e, values, h, &r) &&
            (!j || j->spec.has_groups || census_admits(&j->spec, h, &e->fault)) &&
            (!has_where(j) || group_keeps(&e->group, (kernel){action_of(h)}, NULL, &e->fault));
    stallings_subgroup_free(h);
    return sound;
}

void audit_subgroups(audit *a, tally *totals, sqlite3_stmt *rows)
{
    a->subgroups += sweep_rows(
        a, totals, rows, &(sweep){"subgroup", examine_subgroup, STORED_ID, has_where(a->job), -1});
}
