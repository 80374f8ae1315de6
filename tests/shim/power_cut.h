/* The record of what the programs did to the disk, which power_cut.c writes. */
#ifndef TESTS_SHIM_POWER_CUT_H
#define TESTS_SHIM_POWER_CUT_H

#include <stdint.h>

#define DISK_RECORD "disk.record"
#define DISK_FILE_NAMES                                                                            \
    {                                                                                              \
        "census.db", "census.db-wal", "census.db-journal"                                          \
    }
enum { DISK_FILES = 3, DISK_FOLDER = DISK_FILES };

typedef enum {
    DISK_WRITE,    /* its bytes follow it */
    DISK_TRUNCATE, /* at the offset */
    DISK_SYNC,     /* of a file or of the folder */
    DISK_UNLINK,
    DISK_ACKNOWLEDGE /* added by the test: a submission has succeeded */
} disk_action;

typedef struct {
    int32_t action, file;
    int64_t offset, size;
} disk_event;

#endif
