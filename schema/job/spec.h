/* The definition of a job: setting its options, checking them together, comparing and showing it.
 */
#ifndef SCHEMA_JOB_SPEC_H
#define SCHEMA_JOB_SPEC_H

#include "core/group/invariants/invariants.h"
#include "core/search/kinds.h"
#include "schema/job/option_fields.h"

/* Whether errors speak of flags or of columns. */
typedef enum { SPEC_OPTIONS, SPEC_COLUMNS } spec_naming;

typedef struct {
    char text[32];
} option_label;

/* The option of this column, as errors name it. */
option_label option_name(const char *column, spec_naming naming);

/* Whether the option applies to the spec's kind. */
bool spec_takes(const census_spec *spec, const job_option *o, spec_naming naming,
                stallings_error *error);

bool spec_set_kind(census_spec *spec, const char *name, stallings_error *error);

/* Each sets an option that the user gave, once the kind is set. An empty text is none. */
bool spec_set(census_spec *spec, const job_option *o, int64_t value, spec_naming naming,
              stallings_error *error);
bool spec_set_text(census_spec *spec, const job_option *o, span text, spec_naming naming,
                   stallings_error *error);

/* Checks the options together, and fills in the ambient rank and the index if they are left to be
 * found. Appends to `notes`, unless NULL, lines on readings that could surprise. */
bool spec_complete(census_spec *spec, buffer *notes, spec_naming naming, stallings_error *error);

/* Checks one group of a job that has many, its own options, and the job's conditions in that group.
 */
bool spec_check_group(const census_spec *spec, int64_t ambient_rank, const char *relators,
                      span options, spec_naming naming, stallings_error *error);

/* Whether two specs define the same results, given the same lines. */
bool spec_equal(const census_spec *a, const census_spec *b);

/* Appends the job as the command line gives it: "index --rank 2 --max-index 5". */
void spec_describe(buffer *out, const census_spec *spec);

/* What its totals count: "subgroups", "conjugacy classes" or "inputs"; and the same after `count`.
 */
const char *spec_counted(const census_spec *spec);
const char *spec_counted_after(const census_spec *spec, int64_t count);

/* The invariants that it asks for. */
invariant_set spec_invariants(const census_spec *spec);

/* Frees its texts. */
void spec_clear(census_spec *spec);

#endif
