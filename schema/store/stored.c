#include "schema/store/stored.h"

#include "core/word/text/plain.h"

const char *const stored_column_names[STORED_COLUMNS] = {
    "id",    "ambient_rank", "rank",       "finite_index", "vertices",
    "edges", "is_normal",    "conjugates", "canonical",    "graph"};

sqlite3_stmt *stored_jobs(database *db, int64_t after)
{
    return sql_query(db, "SELECT id FROM jobs WHERE id > ? ORDER BY id", SQL_INT(after));
}

sqlite3_stmt *stored_inputs(database *db, int64_t job_id)
{
    return sql_query(db,
                     "SELECT " STORED_COLUMN_LIST ", line, generators FROM job_inputs"
                     " LEFT JOIN subgroups AS s ON s.id = subgroup_id WHERE job_id = ?",
                     SQL_INT(job_id));
}

sqlite3_stmt *stored_members(database *db, int64_t job_id)
{
    return sql_query(db, "SELECT " STORED_COLUMN_LIST STORED_MEMBERS, SQL_INT(job_id));
}

sqlite3_stmt *stored_orphans(database *db)
{
    return sql_query(db, "SELECT " STORED_COLUMN_LIST
                         " FROM subgroups AS s WHERE NOT EXISTS (SELECT 1 FROM internal_members"
                         " WHERE block = s.id >> 6 AND (bits >> (s.id & 63)) & 1)");
}

int64_t stored_member_count(database *db, int64_t job_id)
{
    int64_t members = 0;
    sqlite3_stmt *blocks =
        sql_query(db, "SELECT bits FROM internal_members WHERE job_id = ?", SQL_INT(job_id));
    while (sql_next(db, blocks))
        members += __builtin_popcountll((uint64_t)sqlite3_column_int64(blocks, 0));
    return members;
}

sqlite3_stmt *stored_missing_members(database *db, int64_t job_id)
{
    return sql_query(
        db,
        "WITH RECURSIVE place(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM place WHERE i < 63) "
        "SELECT block * 64 + i FROM internal_members CROSS JOIN place WHERE job_id = ?"
        " AND (bits >> i) & 1 AND NOT EXISTS (SELECT 1 FROM subgroups WHERE id = block * 64 + i)",
        SQL_INT(job_id));
}

row stored_row(sqlite3_stmt *query)
{
    return (row){.rank = (uint32_t)sqlite3_column_int64(query, STORED_RANK),
                 .vertices = (uint32_t)sqlite3_column_int64(query, STORED_VERTICES),
                 .conjugates = (uint32_t)sqlite3_column_int64(query, STORED_CONJUGATES),
                 .canonical = sql_column_span(query, STORED_CANONICAL),
                 .graph = sql_column_span(query, STORED_GRAPH)};
}

bool stored_spells_words(span text)
{
    bool plain = text.size > 0;
    for (const char *c = text.data; c < text.data + text.size; c++)
        plain &= is_letter(*c) || is_digit(*c) || *c == ',';
    return plain;
}

bool stored_spells_graph(span text)
{
    static const bool marks[256] = {
        ['['] = 1, [']'] = 1, [','] = 1, ['n'] = 1, ['u'] = 1, ['l'] = 1};
    bool plain = text.size > 0;
    for (const char *c = text.data; c < text.data + text.size; c++)
        plain &= is_digit(*c) | marks[(unsigned char)*c];
    return plain;
}

stallings_status stored_words(stallings_words **words, span canonical, int64_t ambient_rank,
                              stallings_error *error)
{
    *words = NULL;
    if (ambient_rank < 1 || ambient_rank > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_BAD_INPUT, "ambient_rank is no rank of a free group");
    stallings_status status = STALLINGS_BAD_INPUT;
    if (stored_spells_words(canonical))
        status = stallings_words_parse(words, canonical.data, canonical.size, (int)ambient_rank,
                                       NULL, error);
    if (status != STALLINGS_BAD_INPUT)
        return status;
    return error_set(error, status, "canonical, \"%s\", is not words at ambient_rank %d",
                     excerpt_of(canonical.data, canonical.data + canonical.size).text,
                     (int)ambient_rank);
}

stallings_status stored_refold(stallings_subgroup **h, span canonical, int64_t ambient_rank,
                               stallings_error *error)
{
    stallings_words *words = NULL;
    stallings_status status = stored_words(&words, canonical, ambient_rank, error);
    *h = NULL;
    if (status == STALLINGS_OK)
        status = stallings_fold(h, words, error);
    stallings_words_free(words);
    return status;
}
