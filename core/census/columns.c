#include "core/census/columns.h"

static const struct {
    const char *name;
    invariant_type type;
} others[] = {{"orbit_size", INVARIANT_IS_INTEGER},
              {"fixed_by", INVARIANT_IS_JSON},
              {"quotient", INVARIANT_IS_WORD}};

const char *column_name(int column)
{
    return column < INVARIANT_COUNT ? invariant_table[column].column
                                    : others[column - INVARIANT_COUNT].name;
}

invariant_type column_type(int column)
{
    return column < INVARIANT_COUNT ? invariant_table[column].type
                                    : others[column - INVARIANT_COUNT].type;
}

span cover_next_value(span *values)
{
    const char *tab = values->size ? memchr(values->data, '\t', values->size) : NULL;
    span value = {values->data, tab ? (size_t)(tab - values->data) : values->size};
    *values = tab ? (span){tab + 1, values->size - value.size - 1} : (span){"", 0};
    return value;
}
