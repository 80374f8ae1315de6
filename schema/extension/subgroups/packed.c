#include "schema/extension/subgroups/packed.h"

#include <inttypes.h>

#define BLOCKS                                                                                     \
    "SELECT line, finite_index, count, first, last, data_id, number, layer FROM internal_blocks "  \
    "WHERE job_id = ?1 "
enum { LINE, INDEX, COUNT, FIRST, LAST, DATA_ID, NUMBER, LAYER };

enum { MOST_KEPT_BYTES = 2 << 20 }; /* of one block's tables */

static bool is_damaged(read_job *j, int64_t number, const char *why)
{
    return read_job_fail(j, SQLITE_CORRUPT,
                         "job %" PRId64 " has a damaged block at number %" PRId64
                         ": %s; see `stallings verify`",
                         j->id, number, why);
}

static bool decodes(loaded_block *b, read_job *j, stallings_status status)
{
    return status == STALLINGS_BAD_INPUT ? is_damaged(j, b->number, j->error.message)
                                         : read_job_passes(j, status);
}

static bool rewind_block(loaded_block *b, read_job *j)
{
    packed_block parts = block_get(&(reader){span_of(&b->bytes)});
    buffer_reset(&b->tables);
    return decodes(b, j, block_open(&b->reader, &parts, &j->error));
}

static bool is_loaded(const loaded_block *b, sqlite3_stmt *row)
{
    return b->bytes.size && b->number == sqlite3_column_int64(row, NUMBER) &&
           b->reader.block.line == sqlite3_column_int64(row, LINE) &&
           b->reader.block.degree == sqlite3_column_int64(row, INDEX) &&
           span_compare(b->reader.block.first, column_span(row, FIRST)) == 0;
}

static bool load(loaded_block *b, read_job *j, sqlite3_stmt *row)
{
    sqlite3_stmt *data = read_job_query(j, "SELECT data FROM internal_block_data WHERE id = ?2",
                                        sqlite3_column_int64(row, DATA_ID));
    packed_block parts = {sqlite3_column_int64(row, LINE),
                          sqlite3_column_int64(row, INDEX),
                          sqlite3_column_int64(row, COUNT),
                          column_span(row, FIRST),
                          column_span(row, LAST),
                          read_job_next(j, data) ? column_span(data, 0) : (span){0}};
    b->number = sqlite3_column_int64(row, NUMBER);
    if (b->number < 1 || b->number > INT64_MAX / 2 ||
        (uint64_t)(parts.degree | parts.count) > UINT32_MAX)
        return is_damaged(j, b->number, "its number, index or count is impossible");
    buffer_reset(&b->bytes);
    block_put(&b->bytes, &parts);
    return j->code == SQLITE_OK &&
           (b->bytes.failed ? read_job_passes(j, error_no_memory(&j->error)) : rewind_block(b, j));
}

static void unload(loaded_block *b)
{
    buffer_clear(&b->bytes);
    buffer_clear(&b->tables);
    block_reader_clear(&b->reader);
}

/* No checksum covers a block's number, but in a done job the block before bears it out. */
static bool follows(read_job *j, int64_t number, int64_t expected)
{
    if (!j->is_done)
        return true;
    if (!expected) {
        sqlite3_stmt *before =
            read_job_query(j,
                           "SELECT number + count FROM internal_blocks WHERE job_id = ?1 AND "
                           "number < ?2 ORDER BY number DESC LIMIT 1",
                           number);
        expected = read_job_next(j, before) ? sqlite3_column_int64(before, 0) : 1;
    }
    return number == expected || is_damaged(j, number, "it does not follow on from the one before");
}

/* ---- Scanning ---- */

static bool goes_by_line(const wanted_rows *w)
{
    return w->number.least <= 1 && w->number.most == INT64_MAX &&
           (w->line.least > 1 || w->line.most < INT64_MAX);
}

bool packed_scan_start(packed_scan *s, read_job *j, wanted_rows wanted)
{
    s->wanted = wanted;
    s->wanted.number.least = wanted.number.least > 1 ? wanted.number.least : 1;
    s->next_number = 0;
    s->is_by_line = goes_by_line(&wanted) && (j->is_done || !wanted.is_in_order);
    if (s->is_by_line) {
        s->blocks = read_job_query(
            j, BLOCKS "AND line BETWEEN ?2 AND ?3 ORDER BY line, finite_index, layer, first",
            wanted.line.least, wanted.line.most);
    } else {
        s->blocks = read_job_query(
            j,
            BLOCKS
            "AND number BETWEEN coalesce((SELECT number FROM internal_blocks WHERE job_id = ?1"
            " AND number <= ?2 ORDER BY number DESC LIMIT 1), 1) AND ?3 ORDER BY number",
            s->wanted.number.least, wanted.number.most);
    }
    return packed_scan_next_block(s, j);
}

/* A scan by number that stops short has met a gap. */
static bool end_scan(const packed_scan *s, read_job *j)
{
    const bounds *number = &s->wanted.number;
    int64_t missing = s->next_number > number->least ? s->next_number : number->least;
    if (j->is_done && !s->is_by_line && missing <= number->most && missing <= j->found)
        is_damaged(j, missing, "it is missing");
    return false;
}

bool packed_scan_next_block(packed_scan *s, read_job *j)
{
    const wanted_rows *w = &s->wanted;
    while (read_job_next(j, s->blocks)) {
        int64_t number = sqlite3_column_int64(s->blocks, NUMBER);
        if (!follows(j, number, s->next_number))
            return false;
        if (__builtin_add_overflow(number, sqlite3_column_int64(s->blocks, COUNT),
                                   &s->next_number) ||
            s->next_number <= number)
            return is_damaged(j, number, "its count is impossible");
        s->number = number > w->number.least ? number : w->number.least;
        s->last = s->next_number - 1 < w->number.most ? s->next_number - 1 : w->number.most;
        if (s->number <= s->last && bounds_hold(w->line, sqlite3_column_int64(s->blocks, LINE)) &&
            bounds_hold(w->index, sqlite3_column_int64(s->blocks, INDEX)))
            return is_loaded(&s->block, s->blocks) || load(&s->block, j, s->blocks);
    }
    return end_scan(s, j);
}

const uint8_t *packed_scan_table(packed_scan *s, read_job *j)
{
    loaded_block *b = &s->block;
    int64_t taken = s->number - b->number + 1;
    if (taken < b->reader.taken && !rewind_block(b, j))
        return NULL;
    stallings_status status = block_read_to(&b->reader, taken, &j->error);
    return status == STALLINGS_OK || decodes(b, j, status) ? b->reader.coder.table : NULL;
}

void packed_scan_clear(packed_scan *s)
{
    unload(&s->block);
    *s = (packed_scan){0};
}

/* ---- Finding ---- */

static loaded_block *fetch(packed_finder *f, read_job *j, sqlite3_stmt *row)
{
    int64_t number = sqlite3_column_int64(row, NUMBER);
    size_t oldest = 0;
    for (size_t i = 0; i < FINDER_BLOCKS; i++) {
        if (f->blocks[i].number == number && is_loaded(&f->blocks[i], row)) {
            f->used_at[i] = ++f->clock;
            return &f->blocks[i];
        }
        oldest = f->used_at[i] < f->used_at[oldest] ? i : oldest;
    }
    f->used_at[oldest] = ++f->clock;
    return follows(j, number, 0) && load(&f->blocks[oldest], j, row) ? &f->blocks[oldest] : NULL;
}

static int64_t search_kept(const loaded_block *b, const char *wanted, size_t size)
{
    size_t low = 0;
    for (size_t high = b->tables.size / size; low < high;) {
        size_t middle = (low + high) / 2;
        int order = memcmp(b->tables.data + middle * size, wanted, size);
        if (order == 0)
            return b->number + (int64_t)middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static int64_t search_block(loaded_block *b, read_job *j, span wanted)
{
    block_reader *r = &b->reader;
    if (coder_table_size(&r->coder) != wanted.size)
        return 0;
    bool keeps = (size_t)r->block.count * wanted.size <= MOST_KEPT_BYTES;
    int order = r->taken ? memcmp(r->coder.table, wanted.data, wanted.size) : -1;
    if (order > 0 && keeps && !b->tables.failed)
        return search_kept(b, wanted.data, wanted.size);
    if (order > 0 && !rewind_block(b, j))
        return 0;
    while (order != 0 && (order < 0 || !r->taken) && r->taken < r->block.count) {
        if (!decodes(b, j, block_read_to(r, r->taken + 1, &j->error)))
            return 0;
        if (keeps)
            buffer_push(&b->tables, r->coder.table, wanted.size);
        order = memcmp(r->coder.table, wanted.data, wanted.size);
    }
    return order == 0 ? b->number + r->taken - 1 : 0;
}

static bool make_key(packed_finder *f, read_job *j, const stallings_subgroup *h)
{
    buffer_reset(&f->table);
    buffer_reset(&f->key);
    char *to = buffer_reserve(&f->table, h->arcs + CODER_OVERREAD);
    if (to && coder_start(&f->coder, h->ambient_rank, h->vertices)) {
        for (; f->table.size < h->arcs; f->table.size++)
            to[f->table.size] = (char)h->target[f->table.size];
        block_put_key(&f->key, &f->coder, (const uint8_t *)to);
        if (!f->key.failed)
            return true;
    }
    return read_job_passes(j, error_no_memory(&j->error));
}

int64_t packed_find(packed_finder *f, read_job *j, int64_t line, const stallings_subgroup *h)
{
    if (!graph_is_cover(h) || h->vertices > CODER_MAX_DEGREE || !make_key(f, j, h))
        return 0;
    for (int64_t layer = 0;;) {
        sqlite3_stmt *row = read_job_query(j,
                                           BLOCKS "AND line = ?2 AND finite_index = ?3 AND layer = "
                                                  "?4 AND first <= ?5 ORDER BY first DESC LIMIT 1",
                                           line, h->vertices, layer);
        if (row)
            sqlite3_bind_blob(row, 5, f->key.size ? f->key.data : "", (int)f->key.size,
                              SQLITE_TRANSIENT);
        loaded_block *b = read_job_next(j, row) ? fetch(f, j, row) : NULL;
        bool may_hold = b && span_compare(span_of(&f->key), block_last_key(&b->reader.block)) <= 0;
        int64_t number = may_hold ? search_block(b, j, span_of(&f->table)) : 0;
        if (number)
            return number;
        row = read_job_query(j,
                             BLOCKS "AND line = ?2 AND finite_index = ?3 AND layer > ?4 AND "
                                    "typeof(layer) = 'integer' ORDER BY layer LIMIT 1",
                             line, h->vertices, layer);
        if (!read_job_next(j, row))
            return 0;
        layer = sqlite3_column_int64(row, LAYER);
    }
}

void packed_finder_clear(packed_finder *f)
{
    for (size_t i = 0; i < FINDER_BLOCKS; i++)
        unload(&f->blocks[i]);
    coder_clear(&f->coder);
    buffer_clear(&f->table);
    buffer_clear(&f->key);
}
