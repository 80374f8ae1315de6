/* Fuzzes the decoder of blocks. The checksum is made right, as an attacker would make it. Whatever
 * comes out must be canonically numbered tables in increasing order, the same from both coders. */
#include "core/packed/block.h"
#include "core/packed/bases.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_table(const coder *c, buffer *before)
{
    uint32_t cosets = 1;
    for (uint32_t slot = 0; slot < coder_table_size(c); slot++) {
        uint32_t u = c->table[slot];
        require(slot / c->letters < cosets && u <= cosets && u < c->degree);
        require(c->table[u * c->letters + (slot % c->letters ^ 1)] == slot / c->letters);
        cosets += u == cosets;
    }
    span now = {(const char *)c->table, coder_table_size(c)};
    require(span_compare(span_of(before), now) < 0);
    buffer_reset(before);
    buffer_add(before, now.data, now.size);
    int conjugates = bases_count_conjugates(c->table, (int)c->letters, (int)c->degree, false);
    require(bases_are_alike(c->table, (int)c->letters, (int)c->degree) == (conjugates == 1));
}

/* The bits as one run of tables, which must code to the same bits again. */
static void read_run(span bits, int ambient_rank, int degree)
{
    coder fast = {0};
    coder plain = {0};
    bit_reader in[2] = {{bits}, {bits}};
    buffer before = {0};
    buffer tables = {0};
    require(coder_start(&fast, ambient_rank, degree) && coder_start(&plain, ambient_rank, degree));
    plain.is_small = false;
    size_t count = 0;
    size_t used = 0;
    for (; count < 64; count++, used = in[0].at) {
        bool is_read = coder_read(&fast, &in[0]);
        require(is_read == coder_read(&plain, &in[1]));
        if (!is_read || in[0].at > 8 * bits.size)
            break;
        require(in[0].at == in[1].at &&
                memcmp(fast.table, plain.table, coder_table_size(&fast)) == 0);
        check_table(&fast, &before);
        buffer_add(&tables, before.data, before.size);
    }
    put_i64(&tables, 0);
    buffer again = {0};
    bit_writer w = {&again};
    require(coder_start(&fast, ambient_rank, degree) &&
            coder_write(&w, &fast, (const uint8_t *)tables.data, count));
    bits_finish(&w);
    require(again.size == (used + 7) / 8 &&
            (used < 8 || memcmp(again.data, bits.data, used / 8) == 0));
    coder_clear(&fast);
    coder_clear(&plain);
    buffer_clear(&before);
    buffer_clear(&tables);
    buffer_clear(&again);
}

static void read_block(packed_block b)
{
    buffer data = {0};
    buffer before = {0};
    buffer_add(&data, b.data.data, b.data.size);
    uint64_t hash =
        rng_mix(rng_mix(rng_mix(0, (uint64_t)b.line), (uint64_t)b.degree), (uint64_t)b.count);
    put_i64(&data, (int64_t)span_hash(span_hash(span_hash(hash, b.first), b.last), b.data));
    b.data = span_of(&data);
    block_reader r = {0};
    for (bool more = block_open(&r, &b, NULL) == STALLINGS_OK; more && r.taken < b.count;)
        if ((more = block_read_to(&r, r.taken + 1, NULL) == STALLINGS_OK))
            check_table(&r.coder, &before);
    block_reader_clear(&r);
    buffer_clear(&data);
    buffer_clear(&before);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 4)
        return 0;
    reader in = {{(const char *)data + 4, size - 4}};
    read_run(in.rest, 1 + data[1] % 17, 1 + data[0] % CODER_MAX_DEGREE);
    packed_block b = {1, data[0], data[1]};
    b.first = get_bytes(&in, data[2]);
    b.last = get_bytes(&in, data[3]);
    b.data = in.rest;
    read_block(b);
    return 0;
}
