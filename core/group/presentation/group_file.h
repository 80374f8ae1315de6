/* Reading a file of groups: one to a line or a statement, a CSV or TSV table, or JSON.
 * docs/presentations.md has the formats. */
#ifndef CORE_GROUP_PRESENTATION_GROUP_FILE_H
#define CORE_GROUP_PRESENTATION_GROUP_FILE_H

#include "core/group/presentation/presentation.h"

#include <stdio.h>

enum { GROUP_FILE_MOST_WANTED = 16 };

/* Its texts end in NUL, and are valid only during the call that receives them. */
typedef struct {
    int64_t line;     /* of the file, where the group starts, or 1 more than the last group's */
    const char *name; /* UTF-8, never empty, and perhaps with any other character; NULL for none */
    int ambient_rank;
    const char *relators; /* in canonical spelling, to be read at that rank with no alphabet */
    const char *notes;    /* as a presentation's, or NULL */
    const presentation *as_read;
    const char *const *cells; /* for each of the columns asked for, its text; "" if it is empty */
} listed_group;

/* Returning false ends the scan with STALLINGS_IO. */
typedef bool (*group_file_entry)(void *context, const listed_group *group);

/* Reads `in` once, to its end, checking every group and passing it to `each`. A rank other than 0
 * and an alphabet hold for the groups that give none of their own. Only on success may the groups
 * be used. A failure has the file's line in `error`. A file of no groups is refused. Linear time;
 * memory follows the longest group.
 *
 * `wanted` is NULL, or lists up to a NULL at most GROUP_FILE_MOST_WANTED columns, such as
 * "max_index", that the file must have. Case, spaces and punctuation do not count in a heading. */
stallings_status group_file_scan_columns(FILE *in, int ambient_rank, const char *alphabet,
                                         const char *const *wanted, group_file_entry each,
                                         void *context, stallings_error *error);

static inline stallings_status group_file_scan(FILE *in, int ambient_rank, const char *alphabet,
                                               group_file_entry each, void *context,
                                               stallings_error *error)
{
    return group_file_scan_columns(in, ambient_rank, alphabet, NULL, each, context, error);
}

#endif
