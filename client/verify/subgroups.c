/* Checking one row of `subgroups`: against itself, and against the definition of its job. */
#include "client/verify/verify.h"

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

static bool holds_relators(const stallings_subgroup *h, const stallings_words *relators)
{
    for (size_t i = 0; i < relators->count; i++)
        for (vertex v = 0; v < h->vertices; v++)
            if (graph_read(h, v, words_at(relators, i), words_length(relators, i)) != v)
                return false;
    return true;
}

static bool is_representative(examiner *e, const stallings_subgroup *h)
{
    stallings_subgroup *rep = NULL;
    if (stallings_subgroup_class_rep(&rep, h, &e->fault) != STALLINGS_OK)
        return false;
    bool same = rep->vertices == h->vertices && rep->arcs == h->arcs &&
                memcmp(rep->first, h->first, (size_t)h->vertices * sizeof *h->first) == 0 &&
                memcmp(rep->label, h->label, h->arcs * sizeof *h->label) == 0 &&
                memcmp(rep->target, h->target, h->arcs * sizeof *h->target) == 0;
    stallings_subgroup_free(rep);
    return same || error_false(&e->fault, "it is not the representative of its conjugacy class");
}

/* The length of the last word of the canonical form, or -1 if memory runs out. */
static int64_t longest_basis_word(const stallings_subgroup *h)
{
    basis b = {0};
    int64_t length = -1;
    if (h && basis_init(&b, h))
        length = b.count ? (int64_t)basis_spell_word(&b, b.count - 1) : 0;
    basis_clear(&b);
    return length;
}

/* A class belongs to a `words` job if any conjugate does, which need not be its representative. */
static bool has_short_basis(examiner *e, const stallings_subgroup *h, const census_spec *spec)
{
    int64_t length = longest_basis_word(h);
    for (vertex v = 1; spec->up_to_conjugacy && length > spec->max_length && v < h->vertices; v++) {
        stallings_subgroup *conjugate = graph_rebase(h, v);
        length = longest_basis_word(conjugate);
        stallings_subgroup_free(conjugate);
    }
    if (length < 0)
        return error_false(&e->fault, "out of memory");
    return length <= spec->max_length ||
           error_false(&e->fault, "words of length up to %" PRId64 " do not generate it",
                       spec->max_length);
}

static bool belongs(examiner *e, const stallings_subgroup *h, const census_spec *spec)
{
    if (h->ambient_rank != spec->ambient_rank)
        return error_false(&e->fault, "ambient_rank is %d, but the job's is %" PRId64,
                           h->ambient_rank, spec->ambient_rank);
    if (!audit_shape_fits(spec, stallings_subgroup_rank(h), stallings_subgroup_index(h), &e->fault))
        return false;
    if (spec->normal_only && !stallings_subgroup_is_normal(h))
        return error_false(&e->fault, "it is not normal, and the job keeps only normal subgroups");
    if (e->audit->relators && !holds_relators(h, e->audit->relators))
        return error_false(&e->fault, "it does not hold the normal closure of the job's relators");
    if (spec->up_to_conjugacy && !is_representative(e, h))
        return false;
    return spec->kind != CENSUS_WORDS || has_short_basis(e, h, spec);
}

static void count_member(examiner *e, const sql_value *values, const row *r)
{
    const census_spec *spec = &e->audit->job->spec;
    bool weighed = spec->kind == CENSUS_INDEX && spec->up_to_conjugacy;
    tally_add(&e->totals, r->rank, row_index(r, values[STORED_AMBIENT_RANK].integer), 1,
              weighed ? r->conjugates : 1);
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
    sound = sound && columns_agree(e, values, h, &r) && (!j || belongs(e, h, &j->spec));
    stallings_subgroup_free(h);
    return sound;
}

void audit_subgroups(audit *a, tally *totals, sqlite3_stmt *rows)
{
    a->subgroups += sweep_rows(a, totals, rows, "subgroup", examine_subgroup);
}
