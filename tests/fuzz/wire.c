/* Fuzzes what either side does with a message before trusting it. The first byte chooses the
 * message's type and the job, so that the fuzzer need not find the header. */
#include "schema/wire/wire.h"
#include "core/census/lines.h"
#include "schema/job/spec.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const census_spec specs[] = {
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 9, .up_to_conjugacy = 1},
    {.kind = CENSUS_WORDS, .ambient_rank = 1024, .max_length = 2},
    {.kind = CENSUS_LIST, .ambient_rank = 1, .finite_index_only = 1},
    {.kind = CENSUS_RANDOM, .ambient_rank = 2, .max_generators = 2, .samples = 9, .count_only = 1},
    {.kind = CENSUS_QUOTIENTS, .has_groups = 1, .simple = 1, .max_order = 99, .invariants = "all"},
    {.kind = CENSUS_QUOTIENTS, .ambient_rank = 2, .max_order = 99, .up_to = "mirror"},
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 9, .packed = 1},
};

enum { SPECS = sizeof specs / sizeof *specs };

/* What decodes must encode to the same bytes. */
static void decode(span frame, const census_spec *spec)
{
    wire_message m;
    stallings_error error;
    if (wire_decode(&m, frame, &error) != WIRE_SOUND)
        return;
    buffer again = {0};
    wire_encode(&again, &m);
    if (m.type != WIRE_REFUSED && span_compare(span_of(&again), frame) != 0)
        abort();
    buffer_clear(&again);
    if (m.type == WIRE_RESULT)
        wire_check_result(&m, spec, (span){0}, (span){"\x7f", 1}, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const census_spec *spec = &specs[data[0] % SPECS];
    span body = {(const char *)data + 1, size - 1};
    decode(body, spec);
    buffer frame = {0};
    buffer_add_text(&frame, "STAL");
    put_u32(&frame, WIRE_VERSION);
    put_u32(&frame, data[0] / SPECS % WIRE_TYPES);
    buffer_add(&frame, body.data, body.size);
    decode(span_of(&frame), spec);
    buffer_clear(&frame);

    /* The parts of a message, each by itself. */
    wire_check_result(&(wire_message){.rows = body}, spec, (span){0}, (span){0}, NULL);
    wire_check_result(&(wire_message){.totals = body}, spec, (span){0}, (span){0}, NULL);
    wire_check_result(&(wire_message){.cuts = body}, spec, (span){0}, (span){0}, NULL);
    wire_check_result(&(wire_message){.covers = body}, spec, (span){0}, (span){0}, NULL);
    wire_check_result(&(wire_message){.groups = body}, spec, (span){0}, (span){0}, NULL);
    census_spec got = *spec;
    stallings_error error;
    group_options_apply(&got, body, &error);
    /* Powers in relators may spell a gigabyte, which is for the parser's own fuzzer to bound. */
    if (!memchr(body.data, '^', body.size) && !memmem(body.data, body.size, "**", 2)) {
        spec_get(&got, body, &error);
        spec_clear(&got);
    }
    return 0;
}
