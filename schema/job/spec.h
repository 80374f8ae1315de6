/* The definition of a job, as a table of fields: the one place that ties each number of a
 * census_spec to its column, its option, its range and the kinds that take it. */
#ifndef SCHEMA_JOB_SPEC_H
#define SCHEMA_JOB_SPEC_H

#include "core/search/kinds.h"

typedef struct {
    const char *column, *option;
    size_t offset;
    int64_t min, max;
    bool is_flag;
    unsigned allowed, required; /* a bit for each kind */
} spec_field;

/* Ends with {0}. */
extern const spec_field spec_fields[];

static inline int64_t *spec_slot(census_spec *spec, const spec_field *field)
{
    return (int64_t *)(void *)((char *)spec + field->offset);
}

static inline int64_t spec_value(const census_spec *spec, const spec_field *field)
{
    return *(const int64_t *)(const void *)((const char *)spec + field->offset);
}

/* Whether errors speak of options or of columns. */
typedef enum { SPEC_OPTIONS, SPEC_COLUMNS } spec_naming;

bool spec_set_kind(census_spec *spec, const char *name, stallings_error *error);

/* Sets a field that the user gave, once the kind is set. */
bool spec_set(census_spec *spec, const spec_field *field, int64_t value, spec_naming naming,
              stallings_error *error);

/* Checks the fields together, and fills in the ambient rank if it is left to be found. */
bool spec_complete(census_spec *spec, spec_naming naming, stallings_error *error);

/* Whether two specs define the same results, given the same inputs. */
bool spec_equal(const census_spec *a, const census_spec *b);

/* Appends the job as the command line gives it: "index --rank 2 --max-index 5". */
void spec_describe(buffer *out, const census_spec *spec);

/* What its totals count: "subgroups", "conjugacy classes" or "inputs". */
const char *spec_counted(const census_spec *spec);

/* The wire form. spec_get checks all that spec_set and spec_complete do. */
void spec_put(buffer *out, const census_spec *spec);
bool spec_get(census_spec *spec, span bytes, stallings_error *error);

/* Frees its texts. */
void spec_clear(census_spec *spec);

#endif
