#include "schema/store/covers.h"

#include <pthread.h>
#include <stdio.h>

enum { LONGEST_SQL = 2048, LAST_OF_FORMAT_2 = INVARIANT_COVER_TYPE };

/* Statements are cached by the address of their text, so each is made once. Readers have one for
 * format 2, and one for the latest. */
static struct {
    char add_cover[LONGEST_SQL], add_count[LONGEST_SQL], add_quotient[LONGEST_SQL];
    char covers[2][LONGEST_SQL], counts[2][LONGEST_SQL], sums[2][LONGEST_SQL];
    char quotients[LONGEST_SQL];
} sql;

typedef struct {
    char text[LONGEST_SQL / 4];
} column_list;

#define APPEND(list, ...)                                                                          \
    snprintf(strchr((list).text, 0), sizeof(list).text - strlen((list).text), __VA_ARGS__)

/* What a query has from COVER_BETTI on, if its table has the first `count` columns. */
static column_list to_read(int count)
{
    column_list list = {""};
    APPEND(list, "betti, %s", count > LAST_OF_FORMAT_2 + 1 ? "monodromy_log10" : "NULL");
    for (int i = 0; i < COLUMN_COUNT; i++)
        APPEND(list, ", %s",
               i >= count                    ? "NULL"
               : i == INVARIANT_BETTI_NUMBER ? "iif(homology IS NULL, betti, NULL)"
                                             : column_name(i));
    return list;
}

/* Parameters are `fixed` many, then the line and the index, and the columns as to_read has them. */
static void make_insert(char *out, const char *head, int fixed, int count, const char *tail)
{
    column_list names = {"line, finite_index, betti, monodromy_log10"};
    column_list parameters = {"?1"};
    for (int n = 2; n <= fixed + 4; n++)
        APPEND(parameters, ", ?%d", n);
    for (int i = 0; i < count; i++) {
        if (i == INVARIANT_BETTI_NUMBER)
            continue;
        APPEND(names, ", %s", column_name(i));
        APPEND(parameters, ", ?%d", fixed + 5 + i);
    }
    snprintf(out, LONGEST_SQL, "%s, %s) VALUES (%s)%s", head, names.text, parameters.text, tail);
}

static void make_sql(void)
{
    make_insert(sql.add_cover, "INSERT OR IGNORE INTO covers (job_id, subgroup_id", 2,
                COLUMN_QUOTIENT, "");
    make_insert(sql.add_quotient, "INSERT INTO quotients (job_id, number, relators, images", 4,
                COLUMN_COUNT, "");
    make_insert(sql.add_count, "INSERT INTO internal_cover_counts (job_id, count, combination", 3,
                COLUMN_COUNT,
                " ON CONFLICT (job_id, line, finite_index, combination) DO UPDATE SET count = "
                "count + excluded.count");
    for (int is_latest = 0; is_latest < 2; is_latest++) {
        column_list values = to_read(is_latest ? COLUMN_COUNT : LAST_OF_FORMAT_2 + 1);
        snprintf(sql.covers[is_latest], LONGEST_SQL,
                 "SELECT " STORED_COLUMN_LIST
                 ", g.name, g.ambient_rank, g.relators, " STORED_IS_MEMBER
                 ", c.subgroup_id, 1, c.line, c.finite_index, %s FROM covers AS c"
                 " LEFT JOIN subgroups AS s ON s.id = c.subgroup_id"
                 " LEFT JOIN job_groups AS g ON g.job_id = ?1 AND g.line = c.line "
                 "WHERE c.job_id = ?1 ORDER BY c.line, c.subgroup_id",
                 to_read(is_latest ? COLUMN_QUOTIENT : LAST_OF_FORMAT_2 + 1).text);
        snprintf(
            sql.counts[is_latest], LONGEST_SQL,
            "SELECT count, line, finite_index, %s FROM cover_counts WHERE job_id = ? ORDER BY line",
            values.text);
        column_list order = {"3"};
        for (int i = 0; i < COLUMN_COUNT; i++)
            APPEND(order, ", %d",
                   COVER_INVARIANTS - COVER_CELL + 1 + (i + COLUMN_QUOTIENT) % COLUMN_COUNT);
        snprintf(sql.sums[is_latest], LONGEST_SQL,
                 "SELECT sum(count), 0, finite_index, %s FROM cover_counts WHERE job_id = ? "
                 "GROUP BY %s ORDER BY %s",
                 values.text, order.text, order.text);
    }
    snprintf(
        sql.quotients, LONGEST_SQL,
        "SELECT number, NULL, NULL, NULL, NULL, NULL, NULL, NULL, q.relators, images, g.name,"
        " g.ambient_rank, g.relators, 1, number, 1, q.line, finite_index, %s FROM quotients AS q"
        " LEFT JOIN job_groups AS g ON g.job_id = ?1 AND g.line = q.line "
        "WHERE q.job_id = ?1 ORDER BY q.line, number",
        to_read(COLUMN_COUNT).text);
}

static const char *made(const char *statement)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_sql);
    return statement;
}

enum { MOST_FIXED = 4 };

/* `fixed` ends with {0}. */
static void add(database *db, const char *statement, const sql_value *fixed, column_set set,
                cover_cell cell)
{
    sql_value values[MOST_FIXED + 4 + COLUMN_COUNT + 1] = {{0}};
    sql_value *at = values;
    while (fixed->type)
        *at++ = *fixed++;
    *at++ = SQL_INT(cell.line);
    *at++ = SQL_INT(cell.index);
    sql_value *betti = at++;
    sql_value *logarithm = at++;
    *betti = *logarithm = SQL_NULL;
    for (int i = 0; i < (statement == sql.add_cover ? COLUMN_QUOTIENT : COLUMN_COUNT); i++) {
        at[i] = SQL_NULL;
        if (!(set >> i & 1))
            continue;
        span value = cover_next_value(&cell.invariants);
        at[i] = column_type(i) == INVARIANT_IS_INTEGER ? sql_digits(value) : SQL_SPAN(value);
        if (i == INVARIANT_HOMOLOGY)
            *betti = SQL_INT(invariants_betti(value.data, value.size));
        else if (i == INVARIANT_MONODROMY_ORDER)
            *logarithm = SQL_REAL(invariants_log10(value.data, value.size));
        else if (i == INVARIANT_BETTI_NUMBER)
            *betti = at[i];
    }
    sql_run_with(db, made(statement), values);
}

void covers_add(database *db, int64_t id, column_set set, int64_t subgroup_id, cover_cell cell)
{
    add(db, sql.add_cover, (sql_value[]){SQL_INT(id), SQL_INT(subgroup_id), {0}}, set, cell);
}

void cover_counts_add(database *db, int64_t id, column_set set, cover_cell cell)
{
    span key = cell.invariants.size ? cell.invariants : (span){"", 0};
    add(db, sql.add_count, (sql_value[]){SQL_INT(id), SQL_INT(cell.count), SQL_SPAN(key), {0}}, set,
        cell);
}

void quotients_add(database *db, int64_t id, column_set set, span rows)
{
    int64_t number = sql_integer(db, "SELECT found FROM jobs WHERE id = ?", SQL_INT(id));
    for (reader in = {rows}; in.rest.size && !db->failed;) {
        row r = row_get(&in);
        sql_value relators = r.canonical.size ? SQL_SPAN(r.canonical) : sql_text("");
        add(db, sql.add_quotient,
            (sql_value[]){SQL_INT(id),
                          SQL_INT(++number),
                          r.graph.size ? SQL_NULL : relators,
                          r.graph.size ? SQL_SPAN(r.graph) : SQL_NULL,
                          {0}},
            set, (cover_cell){1, r.line, r.vertices, r.invariants});
    }
    sql_run(db, "UPDATE jobs SET found = ? WHERE id = ?", SQL_INT(number), SQL_INT(id));
}

sqlite3_stmt *covers_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.covers[db->format > 2]), SQL_INT(id));
}

sqlite3_stmt *quotients_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.quotients), SQL_INT(id));
}

sqlite3_stmt *cover_counts_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.counts[db->format > 2]), SQL_INT(id));
}

sqlite3_stmt *cover_sums_query(database *db, int64_t id)
{
    return sql_query(db, made(sql.sums[db->format > 2]), SQL_INT(id));
}

sqlite3_stmt *cover_sums_by_target(database *db, int64_t id)
{
    return sql_query(
        db,
        "SELECT finite_index, quotient, sum(count), count(DISTINCT line) FROM cover_counts"
        " WHERE job_id = ? GROUP BY 1, 2 ORDER BY 1, 2",
        SQL_INT(id));
}

cover_cell cover_cell_at(buffer *text, sqlite3_stmt *query, int first)
{
    int shift = first - COVER_CELL;
    buffer_reset(text);
    for (int i = 0; i < COLUMN_COUNT; i++) {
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
