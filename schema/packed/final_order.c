#include "schema/packed/final_order.h"

#include "core/packed/packer.h"
#include "schema/packed/blocks.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LAYERS_AT_ONCE = 256 };

/* A layer, at its least table that is not yet merged. */
typedef struct {
    int64_t layer;
    buffer bytes; /* of the block */
    block_reader reader;
} source;

/* Of some layers of one line and index, into the lowest of them. */
typedef struct {
    database *db;
    int64_t job_id, line, degree, layer;
    source sources[LAYERS_AT_ONCE];
    source *heap[LAYERS_AT_ONCE];
    size_t count; /* in the heap */
    packer packer;
    coder keys;
    buffer made, key;
    bool writes; /* else it only looks for a table that comes twice */
    bool failed;
    stallings_error *error;
} merger;

static int compare(const source *a, const source *b)
{
    const coder *c = &a->reader.coder;
    return memcmp(c->table, b->reader.coder.table, coder_table_size(c));
}

/* The lesser child of a place in the heap, or the count if it has none. */
static size_t lesser_child(const merger *m, size_t i)
{
    size_t child = 2 * i + 1;
    if (child >= m->count)
        return m->count;
    return child + (child + 1 < m->count && compare(m->heap[child + 1], m->heap[child]) < 0);
}

static void sift(merger *m, size_t i)
{
    for (size_t child;
         (child = lesser_child(m, i)) < m->count && compare(m->heap[child], m->heap[i]) < 0;
         i = child) {
        source *lesser = m->heap[child];
        m->heap[child] = m->heap[i];
        m->heap[i] = lesser;
    }
}

static bool passed(merger *m, stallings_status status)
{
    m->failed |= status != STALLINGS_OK;
    return !m->failed;
}

static bool has_memory(merger *m, bool has)
{
    return has ? !m->failed : passed(m, error_no_memory(m->error));
}

/* Goes to the first block of the layer that starts after a key. False if there is none. */
static bool open_block(merger *m, source *s, span after)
{
    sqlite3_stmt *next =
        sql_query(m->db,
                  BLOCKS_SELECT "WHERE job_id = ? AND line = ? AND finite_index = ? AND layer = ?"
                                " AND first > ? ORDER BY first LIMIT 1",
                  SQL_INT(m->job_id), SQL_INT(m->line), SQL_INT(m->degree), SQL_INT(s->layer),
                  SQL_BLOB(after));
    if (!sql_next(m->db, next))
        return false;
    packed_block b = blocks_at(next);
    buffer_reset(&s->bytes);
    block_put(&s->bytes, &b);
    sqlite3_reset(next);
    b = block_get(&(reader){span_of(&s->bytes)});
    if (!has_memory(m, !s->bytes.failed) || !passed(m, block_open(&s->reader, &b, m->error)))
        return false;
    int ambient_rank = (int)s->reader.coder.letters / 2;
    if (!m->count && !has_memory(m, coder_start(&m->keys, ambient_rank, (int)m->degree)))
        return false;
    if (s->reader.coder.letters != m->keys.letters)
        return passed(m, error_set(m->error, STALLINGS_BAD_INPUT, "they differ in ambient rank"));
    return passed(m, block_read_to(&s->reader, 1, m->error));
}

static void store_made(merger *m)
{
    if (!has_memory(m, !m->made.failed && !m->key.failed))
        return;
    for (reader in = {span_of(&m->made)}; in.rest.size;) {
        packed_block b = block_get(&in);
        blocks_insert(m->db, m->job_id, &b, m->layer, 0);
    }
    buffer_reset(&m->made);
}

/* Whether all of a block lies before the next table of any other layer. */
static bool stands_alone(merger *m, const packed_block *b, const source *rival)
{
    if (!rival)
        return true;
    buffer_reset(&m->key);
    block_put_key(&m->key, &m->keys, rival->reader.coder.table);
    return span_compare(block_last_key(b), span_of(&m->key)) < 0;
}

#define THE_BLOCK                                                                                  \
    " WHERE job_id = ?1 AND line = ?2 AND finite_index = ?3 AND layer = ?4 AND first = ?5"

/* Moves the source's block whole, and returns true; or else deletes it, to be packed again. */
static bool move_block(merger *m, const source *s, const source *rival)
{
    const packed_block *b = &s->reader.block;
    if (!m->writes)
        return stands_alone(m, b, rival);
    sql_value values[] = {SQL_INT(m->job_id),
                          SQL_INT(m->line),
                          SQL_INT(m->degree),
                          SQL_INT(s->layer),
                          SQL_BLOB(b->first),
                          {0},
                          {0}};
    if (b->count == 1 || !stands_alone(m, b, rival)) {
        sql_run_with(m->db, "DELETE FROM internal_blocks" THE_BLOCK, values);
        return false;
    }
    packer_flush(&m->packer, &m->made);
    values[5] = SQL_INT(m->layer);
    if (s->layer != m->layer)
        sql_run_with(m->db, "UPDATE internal_blocks SET layer = ?6" THE_BLOCK, values);
    return true;
}

/* Takes the least table of all, or its whole block. Returns whether its source has more. */
static bool take_least(merger *m)
{
    source *s = m->heap[0];
    block_reader *r = &s->reader;
    const source *rival = m->count > 1 ? m->heap[lesser_child(m, 0)] : NULL;
    if (rival && compare(s, rival) == 0)
        return passed(m, error_set(m->error, STALLINGS_BAD_INPUT, "a subgroup comes twice"));
    if (r->taken > 1 || !move_block(m, s, rival)) {
        uint8_t *place = !m->writes ? NULL
                                    : packer_place(&m->packer, &m->made, m->line,
                                                   (int)r->coder.letters / 2, (int)m->degree);
        if (place)
            memcpy(place, r->coder.table, coder_table_size(&r->coder));
        if (r->taken < r->block.count)
            return passed(m, block_read_to(r, r->taken + 1, m->error));
    }
    span last = block_last_key(&r->block);
    buffer_reset(&m->key);
    buffer_add(&m->key, last.data, last.size);
    return open_block(m, s, span_of(&m->key));
}

/* The layers from m->layer on, `stride` apart. */
static void merge_layers(merger *m, int64_t stride, int64_t top)
{
    for (int64_t i = 0; i < LAYERS_AT_ONCE && m->layer + i * stride <= top && !m->failed; i++) {
        source *s = &m->sources[i];
        s->layer = m->layer + i * stride;
        if (open_block(m, s, (span){0}))
            m->heap[m->count++] = s;
    }
    for (size_t i = m->count; i-- > 0 && !m->failed;)
        sift(m, i);
    while (m->count && !m->failed && !m->db->failed) {
        if (!take_least(m))
            m->heap[0] = m->heap[--m->count];
        if (!m->failed)
            sift(m, 0);
        store_made(m);
    }
    packer_flush(&m->packer, &m->made);
    store_made(m);
}

/* Goes on to the next line and index that have layers, and returns their top one, or 0. */
static int64_t find_layers(merger *m)
{
    sqlite3_stmt *next =
        sql_query(m->db,
                  "SELECT line, finite_index, (SELECT max(layer) FROM internal_blocks WHERE job_id "
                  "= ?1 AND line = b.line"
                  " AND finite_index = b.finite_index) FROM internal_blocks AS b WHERE job_id = ?1"
                  " AND (line, finite_index) > (?2, ?3) AND layer BETWEEN 1 AND 1e12 ORDER BY "
                  "line, finite_index LIMIT 1",
                  SQL_INT(m->job_id), SQL_INT(m->line), SQL_INT(m->degree));
    if (!sql_next(m->db, next))
        return 0;
    m->line = sqlite3_column_int64(next, 0);
    m->degree = sqlite3_column_int64(next, 1);
    int64_t top = sqlite3_column_int64(next, 2);
    sqlite3_reset(next);
    return top;
}

static bool merge_all_layers(database *db, int64_t job_id, bool writes, stallings_error *error)
{
    merger *m = calloc(1, sizeof *m);
    if (!m)
        return error_false(error, "out of memory");
    m->db = db;
    m->job_id = job_id;
    m->error = error;
    m->writes = writes;
    for (int64_t top; !m->failed && (top = find_layers(m)) != 0;) {
        if (top > INT32_MAX)
            passed(m, error_set(error, STALLINGS_BAD_INPUT, "one is in an impossible layer"));
        for (int64_t stride = 1; stride <= (writes ? top : 1) && !m->failed;
             stride *= LAYERS_AT_ONCE)
            for (m->layer = 0; m->layer <= top && !m->failed; m->layer += stride * LAYERS_AT_ONCE)
                merge_layers(m, stride, top);
    }
    bool is_merged = !m->failed;
    if (!is_merged) {
        error_format(error,
                     "the blocks of line %" PRId64 " and index %" PRId64
                     " cannot be put in order: %s",
                     m->line, m->degree, error->message);
    }
    for (source *s = m->sources; s < m->sources + LAYERS_AT_ONCE; s++) {
        buffer_clear(&s->bytes);
        block_reader_clear(&s->reader);
    }
    packer_clear(&m->packer);
    coder_clear(&m->keys);
    buffer_clear(&m->made);
    buffer_clear(&m->key);
    free(m);
    return is_merged;
}

bool blocks_check_layers(database *db, int64_t job_id, stallings_error *error)
{
    return merge_all_layers(db, job_id, false, error);
}

bool blocks_number(database *db, int64_t job_id, stallings_error *error)
{
    sql_run(db, "SAVEPOINT layers");
    bool is_merged = merge_all_layers(db, job_id, true, error);
    if (!is_merged)
        sql_run(db, "ROLLBACK TO layers");
    sql_run(db, "RELEASE layers");
    if (!is_merged)
        return false;
    int64_t number = 1;
    sqlite3_stmt *blocks = blocks_list_places(db, job_id);
    buffer first = {0};
    while (sql_next(db, blocks)) {
        packed_block b = blocks_at(blocks);
        buffer_reset(&first);
        buffer_add(&first, b.first.data, b.first.size);
        if (first.failed || b.count < 1 || b.count > BLOCK_MOST_TABLES)
            sql_fail_because(db,
                             first.failed ? "out of memory" : "a block has an impossible count");
        else if (sqlite3_column_int64(blocks, BLOCKS_NUMBER) != number)
            sql_run(db, "UPDATE internal_blocks SET number = ?6" THE_BLOCK, SQL_INT(job_id),
                    SQL_INT(b.line), SQL_INT(b.degree),
                    SQL_INT(sqlite3_column_int64(blocks, BLOCKS_LAYER)), SQL_BLOB(span_of(&first)),
                    SQL_INT(number));
        number += db->failed ? 0 : b.count;
    }
    buffer_clear(&first);
    return !db->failed;
}
