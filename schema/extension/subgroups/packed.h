/* Reading a packed job. Blocks are loaded, and tables decoded, only when they are asked for. */
#ifndef SCHEMA_EXTENSION_SUBGROUPS_PACKED_H
#define SCHEMA_EXTENSION_SUBGROUPS_PACKED_H

#include "core/packed/block.h"
#include "schema/extension/subgroups/job.h"

/* {0} is none. */
typedef struct {
    int64_t number; /* of its first table */
    buffer bytes;
    block_reader reader;
    buffer tables; /* those decoded so far, if a finder keeps them */
} loaded_block;

/* {0} is ready. */
typedef struct {
    wanted_rows wanted;
    sqlite3_stmt *blocks;
    bool is_by_line;     /* they come so, and else by number */
    int64_t next_number; /* that the next block must have in a done job, or 0 if unknown */
    loaded_block block;
    int64_t number, last; /* of the row, and of the last one wanted in its block */
} packed_scan;

/* Each goes to a row, and returns whether there is one. */
bool packed_scan_start(packed_scan *s, read_job *j, wanted_rows wanted);
bool packed_scan_next_block(packed_scan *s, read_job *j);
static inline bool packed_scan_next(packed_scan *s, read_job *j)
{
    return s->number++ < s->last || packed_scan_next_block(s, j);
}

/* The row's table, or NULL. */
const uint8_t *packed_scan_table(packed_scan *s, read_job *j);
void packed_scan_clear(packed_scan *s);

enum { FINDER_BLOCKS = 32 };

/* The blocks that were used last. {0} is ready. */
typedef struct {
    loaded_block blocks[FINDER_BLOCKS];
    uint64_t used_at[FINDER_BLOCKS], clock;
    coder coder;
    buffer table, key;
} packed_finder;

/* The number of a subgroup, or 0. It reads one block of each layer. */
int64_t packed_find(packed_finder *f, read_job *j, int64_t line, const stallings_subgroup *h);
void packed_finder_clear(packed_finder *f);

#endif
