#include "schema/store/covers.h"

#include <pthread.h>
#include <stdio.h>

/* Statements are cached by the address of their text, so each is made once. */
static struct {
    char add_cover[1024], add_count[1024], covers[2048], counts[1024], sums[1024];
} sql;

static void make_sql(void)
{
    char names[256] = "";
    char of_cover[320] = "";
    char parameters[64] = "";
    for (const invariant *i = invariant_table; i < invariant_table + INVARIANT_COUNT; i++) {
        snprintf(strchr(names, 0), sizeof names - strlen(names), ", %s", i->name);
        snprintf(strchr(of_cover, 0), sizeof of_cover - strlen(of_cover), ", c.%s", i->name);
        snprintf(strchr(parameters, 0), sizeof parameters - strlen(parameters), ", ?");
    }
    snprintf(sql.add_cover, sizeof sql.add_cover,
             "INSERT OR IGNORE INTO covers (job_id, subgroup_id, line, finite_index, betti%s) "
             "VALUES (?, ?, ?, ?, ?%s)",
             names, parameters);
    snprintf(
        sql.add_count, sizeof sql.add_count,
        "INSERT INTO internal_cover_counts (job_id, count, line, finite_index, betti%s) VALUES (?, "
        "?, ?, ?, ?%s) "
        "ON CONFLICT (job_id, line, finite_index%s) DO UPDATE SET count = count + excluded.count",
        names, parameters, names);
    snprintf(sql.covers, sizeof sql.covers,
             "SELECT " STORED_COLUMN_LIST ", g.name, g.ambient_rank, g.relators, " STORED_IS_MEMBER
             ", c.subgroup_id, 1, c.line, c.finite_index, c.betti%s FROM covers AS c"
             " LEFT JOIN subgroups AS s ON s.id = c.subgroup_id"
             " LEFT JOIN job_groups AS g ON g.job_id = ?1 AND g.line = c.line "
             "WHERE c.job_id = ?1 ORDER BY c.line, c.subgroup_id",
             of_cover);
    snprintf(sql.counts, sizeof sql.counts,
             "SELECT count, line, finite_index, betti%s FROM cover_counts WHERE job_id = ? ORDER "
             "BY line",
             names);
    snprintf(
        sql.sums, sizeof sql.sums,
        "SELECT sum(count), 0, finite_index, betti%s FROM internal_cover_counts WHERE job_id = ? "
        "GROUP BY finite_index%s ORDER BY finite_index%s",
        names, names, names);
}

static const char *made(const char *statement)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_sql);
    return statement;
}

span cover_next_value(span *values)
{
    const char *tab = values->size ? memchr(values->data, '\t', values->size) : NULL;
    span value = {values->data, tab ? (size_t)(tab - values->data) : values->size};
    *values = tab ? (span){tab + 1, values->size - value.size - 1} : (span){"", 0};
    return value;
}

static sql_value typed(span value, invariant_type type)
{
    int64_t n = 0;
    bool fits = type == INVARIANT_IS_INTEGER;
    for (size_t i = 0; fits && i < value.size; i++)
        fits = !__builtin_mul_overflow(n, 10, &n) &&
               !__builtin_add_overflow(n, value.data[i] - '0', &n);
    return fits ? SQL_INT(n) : SQL_SPAN(value);
}

enum { BETTI_PARAMETER = 4 };

static void add(database *db, const char *statement, int64_t id, int64_t number, invariant_set set,
                cover_cell cell, sql_value absent)
{
    sql_value values[BETTI_PARAMETER + INVARIANT_COUNT + 2] = {
        SQL_INT(id), SQL_INT(number), SQL_INT(cell.line), SQL_INT(cell.index), SQL_NULL};
    sql_value *invariants = values + BETTI_PARAMETER + 1;
    for (int i = 0; i < INVARIANT_COUNT; i++)
        invariants[i] = set >> i & 1
                            ? typed(cover_next_value(&cell.invariants), invariant_table[i].type)
                            : absent;
    span homology = invariants[INVARIANT_HOMOLOGY].bytes;
    if (homology.size)
        values[BETTI_PARAMETER] = SQL_INT(invariants_betti(homology.data, homology.size));
    sql_run_with(db, made(statement), values);
}

void covers_add(database *db, int64_t id, invariant_set set, int64_t subgroup_id, cover_cell cell)
{
    add(db, sql.add_cover, id, subgroup_id, set, cell, SQL_NULL);
}

void cover_counts_add(database *db, int64_t id, invariant_set set, cover_cell cell)
{
    add(db, sql.add_count, id, cell.count, set, cell, sql_text(""));
}

sqlite3_stmt *covers_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.covers), SQL_INT(id));
}

sqlite3_stmt *cover_counts_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.counts), SQL_INT(id));
}

sqlite3_stmt *cover_sums_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.sums), SQL_INT(id));
}

cover_cell cover_cell_at(buffer *text, sqlite3_stmt *query, int first)
{
    int shift = first - COVER_CELL;
    buffer_reset(text);
    for (int i = 0; i < INVARIANT_COUNT; i++) {
        span value = sql_column_span(query, shift + COVER_INVARIANTS + i);
        buffer_add(text, "\t", text->size && value.size);
        buffer_add(text, value.data, value.size);
    }
    return (cover_cell){sqlite3_column_int64(query, first),
                        sqlite3_column_int64(query, shift + COVER_LINE),
                        (uint32_t)sqlite3_column_int64(query, shift + COVER_INDEX), span_of(text)};
}

uint64_t covers_signature(database *db, sqlite3_stmt *query, int first)
{
    uint64_t sum = 0;
    buffer text = {0};
    while (sql_next(db, query)) {
        cover_cell cell = cover_cell_at(&text, query, first);
        uint64_t betti = (uint64_t)sqlite3_column_int64(query, first + COVER_BETTI - COVER_CELL);
        sum += (uint64_t)cell.count * rng_mix(cover_cell_hash(cell), betti);
    }
    if (text.failed)
        sql_fail_because(db, "out of memory");
    buffer_clear(&text);
    return sum;
}
