#include "core/packed/block.h"

enum {
    VERSION = 1,
    HEAD_SIZE = 3, /* the version and the ambient rank */
    CHECKSUM_SIZE = 8,
    AMPLE_BYTES = 32 << 10, /* a block ends soon after, so that a look-up decodes little */
    TABLES_AT_ONCE = 64
};

void block_put(buffer *out, const packed_block *b)
{
    put_i64(out, b->line);
    put_u32(out, (uint32_t)b->degree);
    put_u32(out, (uint32_t)b->count);
    put_span(out, b->first);
    put_span(out, b->last);
    put_span(out, b->data);
}

packed_block block_get(reader *in)
{
    packed_block b;
    b.line = get_i64(in);
    b.degree = get_u32(in);
    b.count = get_u32(in);
    b.first = get_span(in);
    b.last = get_span(in);
    b.data = get_span(in);
    return b;
}

static uint64_t checksum(const packed_block *b, span body)
{
    uint64_t hash =
        rng_mix(rng_mix(rng_mix(0, (uint64_t)b->line), (uint64_t)b->degree), (uint64_t)b->count);
    return span_hash(span_hash(span_hash(hash, b->first), b->last), body);
}

int block_check(const packed_block *b, stallings_error *error)
{
    if (b->data.size < HEAD_SIZE + CHECKSUM_SIZE)
        return error_set(error, 0, "its data is missing or cut short");
    reader in = {b->data};
    span body = get_bytes(&in, b->data.size - CHECKSUM_SIZE);
    if ((uint64_t)get_i64(&in) != checksum(b, body))
        return error_set(error, 0, "it fails its checksum");
    const uint8_t *head = (const uint8_t *)body.data;
    int ambient_rank = head[1] | head[2] << 8;
    if (head[0] != VERSION)
        return error_set(error, 0, "it is of version %d, and this release reads %d", head[0],
                         VERSION);
    if (ambient_rank < 1 || ambient_rank > STALLINGS_MAX_RANK || b->degree < 1 ||
        b->degree > CODER_MAX_DEGREE || b->count < 1 || b->count > BLOCK_MOST_TABLES ||
        (b->count > 1) != (b->last.size > 0) ||
        (size_t)b->count - 1 > 8 * (body.size - HEAD_SIZE) ||
        (b->count > 1 && span_compare(b->first, b->last) >= 0))
        return error_set(error, 0, "its ambient rank, index, count or range is impossible");
    return ambient_rank;
}

static void restart(coder *c)
{
    coder_start(c, (int)c->letters / 2, (int)c->degree);
}

void block_put_key(buffer *out, coder *c, const uint8_t *to)
{
    bit_writer w = {out};
    restart(c);
    coder_write(&w, c, to, 1);
    bits_finish(&w);
}

/* Returns how many of the tables it took, or 0 if they are out of order. */
static size_t put_one_block(buffer *out, buffer *parts, coder *c, int64_t line,
                            const uint8_t *tables, size_t count)
{
    size_t size = coder_table_size(c);
    buffer_reset(parts);
    block_put_key(parts, c, tables);
    size_t data_at = parts->size;
    uint32_t ambient_rank = c->letters / 2;
    buffer_add(parts, (uint8_t[]){VERSION, (uint8_t)ambient_rank, (uint8_t)(ambient_rank >> 8)},
               HEAD_SIZE);
    bit_writer w = {parts};
    size_t taken = 1;
    while (taken < count && parts->size - data_at < AMPLE_BYTES) {
        size_t some = count - taken < TABLES_AT_ONCE ? count - taken : TABLES_AT_ONCE;
        if (!coder_write(&w, c, tables + taken * size, some))
            return 0;
        taken += some;
    }
    bits_finish(&w);
    size_t checksum_at = parts->size;
    put_i64(parts, 0);
    size_t last_at = parts->size;
    if (taken > 1)
        block_put_key(parts, c, tables + (taken - 1) * size);
    out->failed |= parts->failed;
    if (out->failed)
        return count;
    packed_block b = {line,
                      c->degree,
                      (int64_t)taken,
                      {parts->data, data_at},
                      {parts->data + last_at, parts->size - last_at},
                      {parts->data + data_at, last_at - data_at}};
    uint64_t sum = htole64(checksum(&b, (span){b.data.data, checksum_at - data_at}));
    memcpy(parts->data + checksum_at, &sum, sizeof sum);
    block_put(out, &b);
    return taken;
}

bool blocks_put_tables(buffer *out, int64_t line, int ambient_rank, int degree,
                       const uint8_t *tables, size_t count)
{
    buffer parts = {0};
    coder c = {0};
    size_t start = out->size;
    out->failed |= !coder_start(&c, ambient_rank, degree);
    size_t size = coder_table_size(&c);
    bool is_sorted = true;
    for (size_t at = 0; at < count && is_sorted && !out->failed;) {
        size_t some = count - at < BLOCK_MOST_TABLES ? count - at : BLOCK_MOST_TABLES;
        size_t taken = put_one_block(out, &parts, &c, line, tables + at * size, some);
        is_sorted = taken && (!at || coder_first_difference(tables + at * size, size) < size);
        at += taken;
    }
    buffer_clear(&parts);
    coder_clear(&c);
    if (!is_sorted)
        out->size = start;
    return is_sorted;
}

stallings_status block_open(block_reader *r, const packed_block *b, stallings_error *error)
{
    int ambient_rank = block_check(b, error);
    if (!ambient_rank)
        return STALLINGS_BAD_INPUT;
    if (!coder_start(&r->coder, ambient_rank, (int)b->degree))
        return error_no_memory(error);
    r->block = *b;
    r->taken = 0;
    r->bits = (bit_reader){{b->data.data + HEAD_SIZE, b->data.size - HEAD_SIZE - CHECKSUM_SIZE}};
    return STALLINGS_OK;
}

void block_reader_clear(block_reader *r)
{
    coder_clear(&r->coder);
}

static stallings_status check_end(const block_reader *r, stallings_error *error)
{
    if (!bits_are_spent(&r->bits))
        return error_set(error, STALLINGS_BAD_INPUT, "it has more data than its count needs");
    if (r->taken == 1)
        return STALLINGS_OK;
    coder other = {0};
    bit_reader key = {r->block.last};
    if (!coder_start(&other, (int)r->coder.letters / 2, (int)r->coder.degree))
        return error_no_memory(error);
    bool is_last = coder_read(&other, &key) && bits_are_spent(&key) &&
                   memcmp(other.table, r->coder.table, coder_table_size(&other)) == 0;
    coder_clear(&other);
    return is_last ? STALLINGS_OK
                   : error_set(error, STALLINGS_BAD_INPUT, "it does not end with its last table");
}

stallings_status block_read_to(block_reader *r, int64_t taken, stallings_error *error)
{
    if (r->taken >= taken)
        return STALLINGS_OK;
    if (r->taken == 0) {
        bit_reader key = {r->block.first};
        if (!coder_read(&r->coder, &key) || !bits_are_spent(&key))
            return error_set(error, STALLINGS_BAD_INPUT, "its first key is not that of a table");
        r->taken = 1;
    }
    for (; r->taken < taken; r->taken++)
        if (!coder_read(&r->coder, &r->bits) || r->bits.at > 8 * r->bits.bytes.size)
            return error_set(error, STALLINGS_BAD_INPUT, "its data is not a code of tables");
    return taken == r->block.count ? check_end(r, error) : STALLINGS_OK;
}
