#include "client/verify/database.h"
#include "client/verify/rows.h"
#include "schema/database/database.h"
#include "schema/database/migrations.h"
#include "schema/database/read_only.h"

#include <inttypes.h>

const char *audit_file(findings *all, const char *path)
{
    database db;
    database_open(&db, path, DATABASE_READ);
    for (sqlite3_stmt *faults = check_integrity(&db); sql_next(&db, faults);) {
        const char *text = sql_column_text(faults, 0);
        if (strcmp(text, "ok") == 0)
            continue;
        for (size_t size; (size = strcspn(text, "\n")); text += size + (text[size] != '\0'))
            if (strncmp(text, "***", 3) != 0)
                findings_note(all, 0, "SQLite's integrity check: %.*s", (int)size, text);
    }
    if (db.failed)
        findings_note(all, 0, "SQLite's integrity check: %s", db.error.message);
    const char *obstacle = read_only_obstacle(db.handle);
    database_close(&db);
    return obstacle;
}

void audit_schema(audit *a)
{
    database model;
    migrations_open_model(&model, a->db->format);
    sqlite3_stmt *parts = check_list_parts(&model);
    while (sql_next(&model, parts)) {
        const char *type = sql_column_text(parts, 0);
        const char *name = sql_column_text(parts, 1);
        if (!check_has_part(a->db, type, name) && !a->db->failed)
            findings_note(a->findings, 0, "the %s %s is missing", type, name);
    }
    if (model.failed)
        sql_fail_because(a->db, "%s", model.error.message);
    migrations_close_model(&model);
}

static void find_rows_without_job(audit *a)
{
    sqlite3_stmt *strays = job_list_strays(a->db);
    while (sql_next(a->db, strays))
        findings_note(a->findings, sqlite3_column_int64(strays, 1),
                      "its row is missing from jobs, but %s has rows for it",
                      sql_column_text(strays, 0));
}

/* Each subgroup was added by one job, and outlives it. */
void audit_ownership(audit *a)
{
    find_rows_without_job(a);
    ownership o = check_ownership(a->db);
    if (o.spare_blocks)
        findings_note(a->findings, 0, "the data of %" PRId64 " blocks belongs to no job",
                      o.spare_blocks);
    if (o.added == o.held || a->db->failed)
        return;
    if (o.added > o.held || !o.has_lost_jobs)
        findings_note(a->findings, 0,
                      "the jobs added %" PRId64 " subgroups, but the table holds %" PRId64, o.added,
                      o.held);
    tally unused = {0};
    audit_subgroups(a, &unused, stored_orphans(a->db));
}
