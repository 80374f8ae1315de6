/* One group of a file of groups, from the cells that give it. */
#ifndef CORE_GROUP_PRESENTATION_ENTRY_H
#define CORE_GROUP_PRESENTATION_ENTRY_H

#include "core/group/presentation/group_file.h"
#include "core/group/presentation/table/header.h"

typedef struct {
    record_file file;
    int ambient_rank; /* these two are the defaults */
    const char *alphabet;
    group_file_entry each;
    void *context;
    stallings_error *error; /* never NULL */
    int64_t count;          /* of groups passed on */
    buffer relators, scratch;
} group_scan;

/* Reads the group in these cells of the record at hand and passes it on, with one more note unless
 * that is NULL. False on a failure, which sets the file's status and the error. */
bool entry_read(group_scan *s, const columns *c, const char *note);

#endif
