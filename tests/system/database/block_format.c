/* A reader of blocks that follows docs/packed.md and shares no code with ours. */
#include "tests/support/service.h"

#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

enum { MOST_SLOTS = 1024, EMPTY = -1 };

typedef struct {
    const unsigned char *bytes;
    int at;
} bits;

typedef struct {
    int letters, index;
    int to[MOST_SLOTS];
    int edges[MOST_SLOTS], edge_count; /* the slot of each */
    bool is_fork[MOST_SLOTS];
} filling;

static int next_bit(bits *in)
{
    int bit = in->bytes[in->at / 8] >> (7 - in->at % 8) & 1;
    in->at++;
    return bit;
}

static int partner(const filling *t, int slot, int u)
{
    return u * t->letters + (slot % t->letters ^ 1);
}

/* Fills the first empty slot with a coset above `above`. */
static void choose(filling *t, bits *in, int above)
{
    int slot = 0;
    int greatest = 0;
    while (t->to[slot] != EMPTY)
        slot++;
    for (int i = 0; i < t->letters * t->index; i++)
        greatest = t->to[i] > greatest ? t->to[i] : greatest;
    int candidates[MOST_SLOTS] = {0};
    int count = 0;
    for (int u = above + 1; u <= greatest + 1 && u < t->index; u++)
        if (t->to[partner(t, slot, u)] == EMPTY)
            candidates[count++] = u;
    int k = 0;
    while (k < 8 && k < count - 1 && next_bit(in))
        k++;
    for (int weight = k == 8 ? 128 : 0; weight; weight /= 2)
        k += weight * next_bit(in);
    REQUIRE(k < count);
    t->is_fork[t->edge_count] = k < count - 1;
    t->edges[t->edge_count++] = slot;
    t->to[slot] = candidates[k];
    t->to[partner(t, slot, candidates[k])] = slot / t->letters;
}

static void read_table(filling *t, bits *in)
{
    int above = EMPTY;
    for (bool goes_back = t->edge_count > 0; goes_back;) {
        REQUIRE(t->edge_count > 0);
        int slot = t->edges[--t->edge_count];
        above = t->to[slot];
        t->to[slot] = t->to[partner(t, slot, above)] = EMPTY;
        goes_back = !t->is_fork[t->edge_count] || next_bit(in);
    }
    for (; 2 * t->edge_count < t->letters * t->index; above = EMPTY)
        choose(t, in, above);
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    uint64_t z = (hash ^ value) + 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

static uint64_t word_at(const unsigned char *bytes, int left)
{
    uint64_t word = 0;
    for (int i = 0; i < 8 && i < left; i++)
        word |= (uint64_t)bytes[i] << 8 * i;
    return word;
}

static void check_sum(sqlite3_stmt *block)
{
    uint64_t hash = 0;
    for (int column = 0; column < 3; column++)
        hash = mix(hash, (uint64_t)sqlite3_column_int64(block, column));
    for (int column = 3; column < 6; column++) {
        const unsigned char *bytes = sqlite3_column_blob(block, column);
        int size = sqlite3_column_bytes(block, column) - (column == 5 ? 8 : 0);
        hash = mix(hash, (uint64_t)size);
        for (int at = 0; at < size; at += 8)
            hash = mix(hash, word_at(bytes + at, size - at));
        if (column == 5)
            CHECK(hash == word_at(bytes + size, 8));
    }
}

static void print_block(FILE *out, sqlite3_stmt *block)
{
    const unsigned char *data = sqlite3_column_blob(block, 5);
    CHECK_INT(data[0], 1);
    static filling t;
    t = (filling){2 * (data[1] + 256 * data[2]), sqlite3_column_int(block, 1)};
    memset(t.to, 0xff, sizeof t.to);
    bits first = {sqlite3_column_blob(block, 3)};
    bits rest = {data + 3};
    for (int i = 0; i < sqlite3_column_int(block, 2); i++) {
        read_table(&t, i ? &rest : &first);
        fprintf(out, "%d|", sqlite3_column_int(block, 6) + i);
        for (int x = 0; x < t.letters; x += 2)
            for (int v = 0; v < t.index; v++)
                fprintf(out, "%s%d", v ? "," : x ? "],[" : "[[", t.to[v * t.letters + x]);
        fputs("]]\n", out);
    }
    CHECK_INT((rest.at + 7) / 8, sqlite3_column_bytes(block, 5) - 11);
}

TEST(the_manual_is_enough_to_read_a_block)
{
    output("for job in '--max-index 6' '--rank 3 --max-index 4 --up-to-conjugacy' '--relators "
           "aa,bbb --max-index 200 --normal'; do stallings submit index $job --packed; done; "
           "stallingsd --exit-when-idle");
    sqlite3 *db = NULL;
    sqlite3_stmt *blocks = NULL;
    REQUIRE(sqlite3_open("census.db", &db) == SQLITE_OK);
    sqlite3_prepare_v2(
        db,
        "SELECT line, finite_index, count, first, last, data, number FROM internal_blocks JOIN "
        "internal_block_data ON id = data_id ORDER BY job_id, number",
        -1, &blocks, NULL);
    FILE *out = fopen("read.txt", "w");
    REQUIRE(out);
    while (sqlite3_step(blocks) == SQLITE_ROW) {
        check_sum(blocks);
        print_block(out, blocks);
    }
    fclose(out);
    sqlite3_finalize(blocks);
    sqlite3_close(db);
    output("test -s read.txt && sqlite3 census.db \".load $BUILD/stallings_sql\" 'SELECT number, "
           "graph FROM jobs, stallings_subgroups(id)' | cmp - read.txt");
}
