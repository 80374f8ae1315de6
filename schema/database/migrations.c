#include "schema/database/migrations.h"

#include <stdio.h>

#define EMBED(n)                                                                                   \
    __asm__(".pushsection .rodata\n"                                                               \
            "migration_" #n ": .incbin \"schema/migrations/" #n ".sql\"\n"                         \
            ".byte 0\n"                                                                            \
            ".popsection");                                                                        \
    extern const char migration_##n[] __attribute__((visibility("hidden")))

EMBED(1);
static const char *const scripts[] = {migration_1};

int migrations_latest(void)
{
    return (int)(sizeof scripts / sizeof *scripts);
}

void migrations_apply(database *db)
{
    sql_begin(db);
    /* Read under the lock: another process may have got here first. */
    for (int64_t format = sql_integer(db, "PRAGMA user_version"); format < migrations_latest();) {
        char stamp[80];
        sql_script(db, scripts[format++]);
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, (int)format);
        sql_script(db, stamp);
    }
    sql_commit(db);
}
