/* Fuzzes the expression of --where: whatever is accepted must run, and give one answer. */
#include "schema/where/where.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static stallings_status give_value(span *text, filtered_result *result, int which,
                                   stallings_error *error)
{
    (void)result, (void)error;
    bool is_json = which < COLUMN_COUNT && column_type(which) == INVARIANT_IS_JSON;
    *text = span_of_text(which == FILTER_GRAPH ? "[[1,0,2],[0,2,1]]" : is_json ? "[2,0]" : "1");
    return STALLINGS_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    census_spec spec = {.condition = strndup((const char *)data, size)};
    stallings_error error;
    /* Powers in words may spell a gigabyte, which is for the parser's own fuzzer to bound. */
    result_filter *filter =
        spec.condition && !strchr(spec.condition, '^') ? where_open(&spec, &error) : NULL;
    bool kept[2] = {0};
    for (int i = 0; filter && i < 2; i++)
        filter->keeps(&kept[i], filter, &(filtered_result){3, give_value}, &error);
    if (kept[0] != kept[1])
        abort();
    where_close(filter);
    free(spec.condition);
    return 0;
}
