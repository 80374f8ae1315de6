/* The code of tables, its blocks, and the packer. */
#include "schema/packed/blocks.h"
#include "core/census/table.h"
#include "core/packed/bases.h"
#include "core/packed/block.h"
#include "core/packed/packer.h"
#include "schema/database/migrations.h"
#include "schema/packed/final_order.h"
#include "tests/support/test.h"

#include <stdlib.h>

static bool is_connected(const table *t)
{
    bool met[CODER_MAX_DEGREE] = {true};
    int queue[CODER_MAX_DEGREE] = {0};
    int count = 1;
    for (int i = 0; i < count; i++)
        for (int x = 0, u; x < t->letters; x++)
            if (!met[u = t->to[queue[i] * t->letters + x]])
                met[queue[count++] = u] = true;
    return count == t->vertices;
}

static void draw_table(table *t, rng *r)
{
    do {
        for (int x = 0; x < t->letters; x += 2) {
            int images[CODER_MAX_DEGREE] = {0};
            for (int v = 0; v < t->vertices; v++) {
                /* A generator by itself must be one cycle. */
                uint32_t k = v ? rng_below(r, (uint32_t)v + (t->letters > 2)) : 0;
                images[v] = images[k];
                images[k] = v;
            }
            for (int v = 0; v < t->vertices; v++)
                table_link(t, v, x, images[v]);
        }
    } while (!is_connected(t));
    table_rebase(t, 0);
}

static int compare_tables(const void *a, const void *b, void *size)
{
    return memcmp(a, b, *(const size_t *)size);
}

/* Up to so many distinct tables, in order. Returns how many. */
static size_t draw_tables(buffer *out, rng *r, int ambient_rank, int degree, size_t count)
{
    table t;
    REQUIRE(table_init(&t, ambient_rank, degree));
    t.vertices = degree;
    size_t size = 2 * (size_t)ambient_rank * (size_t)degree;
    char *all = buffer_reserve(out, count * size + CODER_OVERREAD);
    REQUIRE(all);
    memset(all, 0, count * size + CODER_OVERREAD);
    for (char *to = all; to < all + count * size; to += size) {
        draw_table(&t, r);
        for (size_t i = 0; i < size; i++)
            to[i] = (char)t.to[i];
        CHECK_INT(bases_count_conjugates((const uint8_t *)to, t.letters, degree, false),
                  table_conjugates(&t));
        CHECK_INT(bases_are_alike((const uint8_t *)to, t.letters, degree),
                  table_conjugates(&t) == 1);
        bool leads = true;
        for (int base = 1; base < degree; base++)
            leads &= table_compare_base(&t, base) >= 0;
        CHECK_INT(bases_count_conjugates((const uint8_t *)to, t.letters, degree, true) > 0, leads);
    }
    qsort_r(all, count, size, compare_tables, &size);
    for (size_t i = 0; i < count; i++)
        if (!i || memcmp(all + out->size - size, all + i * size, size) != 0)
            out->size =
                (size_t)((char *)memmove(all + out->size, all + i * size, size) - all) + size;
    table_clear(&t);
    return out->size / size;
}

static const int shapes[][2] = {{1, 1},  {1, 9}, {2, 1},  {2, 2},  {2, 4},   {2, 7},   {2, 16},
                                {2, 17}, {3, 5}, {3, 10}, {16, 2}, {2, 255}, {1024, 2}};

TEST(both_coders_write_and_read_the_same)
{
    rng r = test_rng();
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        test_note("rank %d, index %d", shapes[i][0], shapes[i][1]);
        buffer tables = {0};
        buffer codes[2] = {0};
        size_t count = draw_tables(&tables, &r, shapes[i][0], shapes[i][1],
                                   shapes[i][0] * shapes[i][1] > 100 ? 10 : 400);
        coder c = {0};
        for (int is_plain = 0; is_plain < 2; is_plain++) {
            REQUIRE(coder_start(&c, shapes[i][0], shapes[i][1]));
            c.is_small &= !is_plain;
            bit_writer w = {&codes[is_plain]};
            CHECK(coder_write(&w, &c, (const uint8_t *)tables.data, count));
            bits_finish(&w);
            REQUIRE(coder_start(&c, shapes[i][0], shapes[i][1]));
            c.is_small &= !is_plain;
            bit_reader in = {span_of(&codes[0])};
            size_t size = coder_table_size(&c);
            size_t read = 0;
            while (read < count && coder_read(&c, &in) &&
                   memcmp(c.table, tables.data + read * size, size) == 0)
                read++;
            CHECK_INT(read, count);
            CHECK(bits_are_spent(&in));
        }
        CHECK_INT(span_compare(span_of(&codes[0]), span_of(&codes[1])), 0);
        coder_clear(&c);
        buffer_clear(&tables);
        buffer_clear(&codes[0]);
        buffer_clear(&codes[1]);
    }
}

TEST(keys_compare_as_their_tables_do)
{
    rng r = test_rng();
    for (int degree = 5; degree < 60; degree += 11) {
        buffer tables = {0};
        buffer keys[2] = {0};
        size_t count = draw_tables(&tables, &r, 2, degree, 200);
        coder c = {0};
        REQUIRE(coder_start(&c, 2, degree));
        for (size_t i = 0; i < count; i++) {
            buffer_reset(&keys[i % 2]);
            block_put_key(&keys[i % 2], &c,
                          (const uint8_t *)tables.data + i * coder_table_size(&c));
            CHECK(span_compare(span_of(&keys[i % 2]), span_of(&keys[1 - i % 2])) > 0);
        }
        coder_clear(&c);
        buffer_clear(&tables);
        buffer_clear(&keys[0]);
        buffer_clear(&keys[1]);
    }
}

/* False if some block is refused. */
static bool unpack(buffer *tables, span blocks)
{
    block_reader r = {0};
    bool is_read = true;
    for (reader in = {blocks}; is_read && in.rest.size;) {
        packed_block b = block_get(&in);
        is_read = block_open(&r, &b, NULL) == STALLINGS_OK;
        while (is_read && r.taken < b.count &&
               (is_read = block_read_to(&r, r.taken + 1, NULL) == STALLINGS_OK))
            buffer_add(tables, r.coder.table, coder_table_size(&r.coder));
    }
    block_reader_clear(&r);
    return is_read;
}

TEST(the_packer_sorts_what_comes_out_of_order)
{
    rng r = test_rng();
    buffer tables = {0};
    size_t count = draw_tables(&tables, &r, 2, 9, BLOCK_MOST_TABLES + 1500);
    REQUIRE(count > BLOCK_MOST_TABLES);
    for (int is_reversed = 0; is_reversed < 2; is_reversed++) {
        packer p = {0};
        buffer blocks = {0};
        buffer again = {0};
        for (size_t i = 0; i < count; i++)
            memcpy(packer_place(&p, &blocks, 7, 2, 9),
                   tables.data + 36 * (is_reversed ? count - 1 - i : i), 36);
        CHECK_INT(blocks.size > 0, !is_reversed);
        packer_flush(&p, &blocks);
        CHECK(unpack(&again, span_of(&blocks)));
        CHECK_INT(span_compare(span_of(&again), span_of(&tables)), 0);
        packer_clear(&p);
        buffer_clear(&blocks);
        buffer_clear(&again);
    }
    buffer_clear(&tables);
}

TEST(any_flipped_bit_is_refused)
{
    rng r = test_rng();
    buffer tables = {0};
    buffer blocks = {0};
    buffer again = {0};
    size_t count = draw_tables(&tables, &r, 2, 6, 60);
    REQUIRE(blocks_put_tables(&blocks, 1, 2, 6, (const uint8_t *)tables.data, count));
    for (size_t bit = 0; bit < 8 * blocks.size; bit++) {
        blocks.data[bit / 8] ^= (char)(1 << bit % 8);
        reader in = {span_of(&blocks)};
        block_get(&in);
        test_note("bit %zu", bit);
        CHECK(in.failed || !unpack(&again, span_of(&blocks)));
        blocks.data[bit / 8] ^= (char)(1 << bit % 8);
    }
    buffer_clear(&tables);
    buffer_clear(&blocks);
    buffer_clear(&again);
}

/* Stores the tables as so many runs, which all overlap but for a stretch that the first has alone.
 */
static void store_runs(database *db, span tables, size_t runs)
{
    size_t count = tables.size / 32;
    for (size_t run = 0; run < runs; run++) {
        packer p = {0};
        buffer blocks = {0};
        for (size_t i = 0; i < count; i++) {
            if (i == count / 2)
                packer_flush(&p, &blocks);
            if ((i >= count / 2 ? 0 : i % runs) == run)
                memcpy(packer_place(&p, &blocks, 1, 2, 8), tables.data + 32 * i, 32);
        }
        packer_flush(&p, &blocks);
        blocks_store(db, 1, span_of(&blocks));
        packer_clear(&p);
        buffer_clear(&blocks);
    }
}

TEST(more_layers_than_are_merged_at_once_come_out_in_order)
{
    rng r = test_rng();
    buffer tables = {0};
    buffer again = {0};
    draw_tables(&tables, &r, 2, 8, 4000);
    database db;
    migrations_open_model(&db, migrations_latest());
    store_runs(&db, span_of(&tables), 600);
    CHECK_INT(sql_integer(&db, "SELECT max(layer) FROM internal_blocks"), 599);
    int64_t alone = sql_integer(&db, "SELECT data_id FROM internal_blocks ORDER BY count DESC");
    stallings_error error;
    CHECK(blocks_check_layers(&db, 1, &error) && blocks_number(&db, 1, &error));
    CHECK_INT(sql_integer(&db, "SELECT data_id FROM internal_blocks ORDER BY number DESC"), alone);
    for (sqlite3_stmt *blocks = blocks_list(&db, 1); sql_next(&db, blocks);) {
        packed_block b = blocks_at(blocks);
        buffer one = {0};
        block_put(&one, &b);
        CHECK_INT(sqlite3_column_int(blocks, BLOCKS_LAYER), 0);
        CHECK_INT(sqlite3_column_int(blocks, BLOCKS_NUMBER), again.size / 32 + 1);
        CHECK(unpack(&again, span_of(&one)));
        buffer_clear(&one);
    }
    CHECK_INT(span_compare(span_of(&again), span_of(&tables)), 0);

    store_runs(&db, span_of(&tables), 1);
    CHECK(!blocks_number(&db, 1, &error));
    CHECK_HAS(error.message, "a subgroup comes twice");
    CHECK_INT(blocks_total(&db, 1), 2 * (tables.size / 32));
    migrations_close_model(&db);
    buffer_clear(&tables);
    buffer_clear(&again);
}
