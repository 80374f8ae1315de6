#include "schema/store/store.h"

#include "schema/store/covers.h"

#include <stdlib.h>

typedef struct {
    int64_t line, subgroup_id;
    uint32_t vertices;
    span text; /* the generators, or a cover's invariants */
} input;

store *store_new(database *db)
{
    store *s = calloc(1, sizeof *s);
    if (!s) {
        sql_fail_because(db, "out of memory");
        return NULL;
    }
    s->db = db;
    feed_attach(db, &s->feed);
    return s;
}

void store_free(store *s)
{
    if (!s)
        return;
    buffer_clear(&s->members);
    buffer_clear(&s->inputs);
    free(s);
}

static bool repeats_previous(const store *s, size_t i)
{
    return i > 0 && span_compare(s->rows[i].canonical, s->rows[i - 1].canonical) == 0;
}

/* Lists in `fed` the subgroups whose ids are not yet known, and returns how many. */
static size_t list_unknown(store *s, size_t count)
{
    size_t unknown = 0;
    for (size_t i = 0; i < count; i++)
        if (!s->ids[i] && s->rows[i].canonical.size && !repeats_previous(s, i))
            s->fed[unknown++] = &s->rows[i];
    return unknown;
}

static void look_up(store *s, const row **rows, size_t count)
{
    s->feed.rows = rows;
    s->feed.count = count;
    sqlite3_stmt *known =
        sql_query(s->db, "SELECT f.rowid, s.id FROM internal_feed AS f CROSS JOIN subgroups AS s"
                         " INDEXED BY internal_subgroups_by_canonical"
                         " ON s.canonical = f.canonical AND s.ambient_rank = f.ambient_rank");
    while (sql_next(s->db, known))
        s->ids[rows[sqlite3_column_int64(known, 0)] - s->rows] = sqlite3_column_int64(known, 1);
}

static sql_value null_if_infinite(int64_t n)
{
    return n == STALLINGS_INFINITE ? SQL_NULL : SQL_INT(n);
}

/* New rows take consecutive ids, so when all are new no id need be looked up. */
static int64_t insert_alike(store *s, const row **rows, size_t count)
{
    const row *r = rows[0];
    int64_t ambient_rank = row_ambient_rank(r, s->feed.ambient_rank);
    s->feed.rows = rows;
    s->feed.count = count;
    int64_t added = sql_run(s->db,
                            "INSERT OR IGNORE INTO subgroups (ambient_rank, rank, finite_index,"
                            " vertices, edges, is_normal, conjugates, canonical, graph) "
                            "SELECT ?, ?, ?, ?, ?, ?, ?, canonical, graph FROM internal_feed",
                            SQL_INT(ambient_rank), SQL_INT(r->rank),
                            null_if_infinite(row_index(r, ambient_rank)), SQL_INT(r->vertices),
                            SQL_INT(row_edges(r)), SQL_INT(r->conjugates == 1),
                            null_if_infinite(r->conjugates));
    int64_t id = sqlite3_last_insert_rowid(s->db->handle) - added;
    if (added == (int64_t)count)
        for (size_t i = 0; i < count; i++)
            s->ids[rows[i] - s->rows] = ++id;
    else
        look_up(s, rows, count);
    return added;
}

/* Rows that have all their numbers in common go in together, which spares SQLite asking for them.
 */
static int64_t insert_fed(store *s, size_t count)
{
    int64_t added = 0;
    while (count > 0) {
        const row *first = s->fed[0];
        size_t alike = 0;
        size_t others = 0;
        for (size_t i = 0; i < count; i++) {
            const row *r = s->fed[i];
            if (r->rank == first->rank && r->vertices == first->vertices &&
                r->conjugates == first->conjugates)
                s->alike[alike++] = r;
            else
                s->fed[others++] = r;
        }
        added += insert_alike(s, s->alike, alike);
        count = others;
    }
    return added;
}

/* Finds or makes the id of each row, and returns how many it made. Either step may show the other
 * to be needless, so the one that sufficed last time goes first. */
static int64_t identify(store *s, size_t count)
{
    memset(s->ids, 0, count * sizeof *s->ids);
    size_t distinct = list_unknown(s, count);
    if (distinct == 0)
        return 0;
    if (s->expects_repeats)
        look_up(s, s->fed, distinct);
    int64_t added = insert_fed(s, s->expects_repeats ? list_unknown(s, count) : distinct);
    s->expects_repeats = added < (int64_t)distinct;
    for (size_t i = 1; i < count; i++)
        if (!s->ids[i] && repeats_previous(s, i))
            s->ids[i] = s->ids[i - 1];
    return added;
}

/* By the int64_t at the start of each. */
static int compare_keys(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left;
    int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

typedef struct {
    int64_t number;
    uint64_t bits;
} block;

static void note_member(store *s, int64_t id)
{
    block fresh = {id / 64, (uint64_t)1 << id % 64};
    block *last = s->members.size ? (block *)(void *)(s->members.data + s->members.size) - 1 : NULL;
    if (last && last->number == fresh.number)
        last->bits |= fresh.bits;
    else
        buffer_add(&s->members, &fresh, sizeof fresh);
}

/* Returns how many were not members before. */
static int64_t record_members(store *s, int64_t job_id)
{
    block *blocks = (void *)s->members.data;
    size_t count = s->members.size / sizeof *blocks;
    int64_t joined = 0;
    if (count)
        qsort(blocks, count, sizeof *blocks, compare_keys);
    for (size_t i = 0; i < count;) {
        block b = blocks[i];
        while (++i < count && blocks[i].number == b.number)
            b.bits |= blocks[i].bits;
        uint64_t old = (uint64_t)sql_integer(
            s->db, "SELECT bits FROM internal_members WHERE job_id = ? AND block = ?",
            SQL_INT(job_id), SQL_INT(b.number));
        joined += __builtin_popcountll(b.bits & ~old);
        sql_run(s->db,
                "INSERT INTO internal_members VALUES (?, ?, ?) "
                "ON CONFLICT (job_id, block) DO UPDATE SET bits = excluded.bits",
                SQL_INT(job_id), SQL_INT(b.number), SQL_INT(b.bits | old));
    }
    return joined;
}

static void record_lines(store *s, const store_target *target)
{
    int64_t job_id = target->job_id;
    input *inputs = (void *)s->inputs.data;
    size_t count = s->inputs.size / sizeof *inputs;
    if (count)
        qsort(inputs, count, sizeof *inputs, compare_keys);
    for (size_t i = 0; i < count; i++) {
        const input *in = &inputs[i];
        if (target->has_covers)
            covers_add(s->db, job_id, target->columns, in->subgroup_id,
                       (cover_cell){1, in->line, in->vertices, in->text});
        else if (in->text.size)
            sql_run(s->db, "INSERT OR REPLACE INTO job_inputs VALUES (?, ?, ?, nullif(?, 0))",
                    SQL_INT(job_id), SQL_INT(in->line), SQL_SPAN(in->text),
                    SQL_INT(in->subgroup_id));
        else if (in->subgroup_id)
            sql_run(s->db, "UPDATE job_inputs SET subgroup_id = ? WHERE job_id = ? AND line = ?",
                    SQL_INT(in->subgroup_id), SQL_INT(job_id), SQL_INT(in->line));
    }
}

void store_rows(store *s, const store_target *target, span rows)
{
    int64_t job_id = target->job_id;
    if (target->has_quotients) {
        quotients_add(s->db, job_id, target->columns, rows);
        return;
    }
    s->feed.ambient_rank = target->ambient_rank;
    buffer_reset(&s->members);
    buffer_reset(&s->inputs);
    int64_t added = 0;
    for (reader in = {rows}; in.rest.size && !s->db->failed;) {
        size_t count = 0;
        while (count < STORE_CHUNK && in.rest.size)
            s->rows[count++] = row_get(&in);
        added += identify(s, count);
        for (size_t i = 0; i < count; i++) {
            const row *r = &s->rows[i];
            if (s->ids[i])
                note_member(s, s->ids[i]);
            if (r->line)
                buffer_add(&s->inputs,
                           &(input){r->line, s->ids[i], r->vertices,
                                    target->has_covers ? r->invariants : r->generators},
                           sizeof(input));
        }
    }
    if (s->members.failed || s->inputs.failed)
        sql_fail_because(s->db, "out of memory");
    record_lines(s, target);
    int64_t joined = record_members(s, job_id);
    sql_run(s->db, "UPDATE jobs SET found = found + ?, added = added + ? WHERE id = ?",
            SQL_INT(joined), SQL_INT(added), SQL_INT(job_id));
}
