/* Encoding and decoding messages, and the check of a result's shape. */
#include "schema/wire/wire.h"
#include "core/census/row.h"
#include "tests/support/test.h"

static span of(const char *string)
{
    return (span){string, strlen(string)};
}

static wire_verdict decode(span bytes)
{
    wire_message m;
    return wire_decode(&m, bytes, NULL);
}

TEST(only_the_whole_message_decodes)
{
    for (wire_type type = 0; type < WIRE_TYPES; type++) {
        test_note("type %d", type);
        wire_message sent = {type,
                             .lease = -7,
                             .text = of("why"),
                             .pid = 3,
                             .parent = 2,
                             .successors = 4,
                             .effort = 1.5,
                             .spec = of("spec"),
                             .from = of("a"),
                             .to = of("b"),
                             .inputs = of("lines"),
                             .next_line = 9,
                             .row_bytes = 10,
                             .milliseconds = 11,
                             .totals = of("t"),
                             .cuts = of("c"),
                             .rows = of("r")};
        wire_message got;
        buffer bytes = {0};
        buffer again = {0};
        wire_encode(&bytes, &sent);
        REQUIRE(wire_decode(&got, span_of(&bytes), NULL) == WIRE_SOUND);
        wire_encode(&again, &got);
        CHECK(got.type == type && span_compare(span_of(&again), span_of(&bytes)) == 0);
        for (size_t size = 0; size < bytes.size; size++)
            CHECK_INT(decode((span){bytes.data, size}), WIRE_MALFORMED);
        buffer_add(&again, "", 1);
        CHECK_INT(decode(span_of(&again)), WIRE_MALFORMED);
        bytes.data[4]++;
        CHECK_INT(decode(span_of(&bytes)), type == WIRE_REFUSED ? WIRE_SOUND : WIRE_OTHER_VERSION);
        buffer_clear(&bytes);
        buffer_clear(&again);
    }
}

TEST(the_layout_is_little_endian)
{
    static const char hurry[] = "STAL\3\0\0\0\4\0\0\0\2\1\0\0\0\0\0\0\3\0\0\0\0\0\0";
    wire_message m;
    REQUIRE(wire_decode(&m, (span){hurry, sizeof hurry}, NULL) == WIRE_SOUND);
    CHECK(m.type == WIRE_HURRY && m.lease == 258 && m.successors == 3);
}

static bool is_accepted(row r, int64_t count, const char *cut)
{
    static const census_spec spec = {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 3};
    census_yield yield = {0};
    buffer totals = {0};
    row_put(&yield.rows, &r);
    tally_add(&yield.totals, 3, 2, count, count);
    tally_put(&totals, &yield.totals);
    census_cut_put(&yield.cuts, (census_cut){of(cut), 1});
    wire_message m = {
        .totals = span_of(&totals), .cuts = span_of(&yield.cuts), .rows = span_of(&yield.rows)};
    bool accepted = wire_check_result(&m, &spec, of("b"), of("d"), NULL);
    census_yield_clear(&yield);
    buffer_clear(&totals);
    return accepted;
}

TEST(results_of_the_wrong_shape_are_refused)
{
    const row sound = {.rank = 3,
                       .vertices = 2,
                       .conjugates = 1,
                       .canonical = of("b,aa,abA"),
                       .graph = of("[[1,0],[0,1]]")};
    CHECK(is_accepted(sound, 1, "c"));
    CHECK(!is_accepted(sound, 2, "c"));
    CHECK(!is_accepted(sound, 1, "b"));
    CHECK(!is_accepted(sound, 1, "d"));
    row wrong[] = {sound, sound, sound, sound, sound, sound, sound};
    wrong[0].canonical = of("b,aa");
    wrong[1].canonical = of("b,aa,a\nA");
    wrong[2].graph = of("[[1,0],[0]]");
    wrong[3].conjugates = 3;
    wrong[4].vertices = 0;
    wrong[5].line = 1;
    wrong[6].canonical = of("");
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        test_note("row %zu", i);
        CHECK(!is_accepted(wrong[i], 1, "c"));
    }
}
