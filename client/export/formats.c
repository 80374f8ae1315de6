#include "client/export/formats.h"

#include <inttypes.h>

const export_format *const export_formats[EXPORT_FORMATS] = {
    &export_text, &export_csv, &export_jsonl, &export_gap, &export_permutations};

void export_invariants(exporter *e, const exported *x, const char *before, const char *between,
                       bool quotes_words)
{
    invariant_set set = spec_invariants(&e->job->spec);
    span values = x->row.invariants;
    for (int i = 0; i < INVARIANT_COUNT; i++) {
        if (!(set >> i & 1))
            continue;
        span value = cover_next_value(&values);
        const char *mark = quotes_words && invariant_table[i].type == INVARIANT_IS_WORD ? "\"" : "";
        buffer_printf(&e->out, "%s%s%s%s%.*s%s", before, invariant_table[i].name, between, mark,
                      (int)value.size, value.data, mark);
        if (i == INVARIANT_HOMOLOGY)
            buffer_printf(&e->out, "%sbetti%s%" PRId64, before, between,
                          invariants_betti(value.data, value.size));
    }
}
