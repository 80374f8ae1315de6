/* A list, or a file of groups, on its way into the database. Its lines wait in a nameless file
 * until all are known to be sound, so a bad line changes nothing, a pipe is read once, and memory
 * stays bounded. */
#ifndef CLIENT_JOBS_STAGING_H
#define CLIENT_JOBS_STAGING_H

#include "core/census/lines.h"
#include "schema/job/job.h"

#include <stdio.h>

/* Reads the file at `path`, keeps the job's own lines in *staged, and fills in the job's summary,
 * and a list's rank. Returns an exit status, and has complained unless it is 0. */
int stage_lines(FILE **staged, job *j, const char *path, const char *database_path);

/* An empty file for stage_line, or NULL. */
FILE *stage_open(const char *database_path);

/* Adds a line to the file and to the job's summary. False if it cannot be written. */
bool stage_line(FILE *staged, job *j, census_line line, span name);

/* Reads the next line back into `memory`. False at the end, or on a failure, which feof tells
 * apart. */
bool staged_next(census_line *line, span *name, buffer *memory, FILE *staged);

/* Within a transaction, stores the lines and their summary. */
void staged_insert(database *db, const job *j, FILE *staged);

#endif
