#include "tests/support/cases.h"

#include "tests/support/process.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

void cases_each(const char *name, void (*check)(const char *json))
{
    const char *rest = file_read(text("%s/tests/data/%s", SOURCE_DIR, name));
    REQUIRE(*rest != '\0');
    while (*rest) {
        size_t length = strcspn(rest, "\n");
        const char *json = text("%.*s", (int)length, rest);
        test_note("%s", json);
        check(json);
        rest += length + (rest[length] == '\n');
    }
}

const char *json_get(const char *json, const char *path)
{
    sqlite3 *db = NULL;
    sqlite3_stmt *query = NULL;
    REQUIRE(sqlite3_open(":memory:", &db) == SQLITE_OK);
    REQUIRE(sqlite3_prepare_v2(db,
                               "SELECT iif(json_type(?1, ?2) IN ('true', 'false', 'null'), "
                               "json_type(?1, ?2), json_extract(?1, ?2))",
                               -1, &query, NULL) == SQLITE_OK);
    sqlite3_bind_text(query, 1, json, -1, SQLITE_STATIC);
    sqlite3_bind_text(query, 2, text("$.%s", path), -1, SQLITE_STATIC);
    const char *value = NULL;
    if (sqlite3_step(query) == SQLITE_ROW && sqlite3_column_type(query, 0) != SQLITE_NULL)
        value = text("%s", (const char *)sqlite3_column_text(query, 0));
    sqlite3_finalize(query);
    sqlite3_close(db);
    return value;
}

int64_t json_int(const char *json, const char *path)
{
    const char *value = json_get(json, path);
    REQUIRE(value != NULL);
    return strtoll(value, NULL, 10);
}
