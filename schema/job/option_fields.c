#include "schema/job/option_fields.h"
#include "core/group/invariants/invariants.h"

#include <assert.h>

enum {
    WORDS_KIND = 1 << CENSUS_WORDS,
    INDEX_KIND = 1 << CENSUS_INDEX,
    LIST_KIND = 1 << CENSUS_LIST,
    RANDOM_KIND = 1 << CENSUS_RANDOM,
    QUOTIENTS_KIND = 1 << CENSUS_QUOTIENTS,
    GROUP_KINDS = INDEX_KIND | QUOTIENTS_KIND,
    ANY_KIND = (1 << CENSUS_KINDS) - 1
};

#define AS_OPTION(type, column, role, flag, placeholder, help, ...)                                \
    {#column, flag, offsetof(census_spec, column), OPTION_##type, __VA_ARGS__},
const job_option job_options[] = {JOB_OPTIONS(AS_OPTION){0}};

/* `shards` comes last, and having no flag it ends the list. */
#define AS_FLAG(type, column, role, flag, placeholder, help, ...) {flag, placeholder, help},
const option job_flags[] = {JOB_OPTIONS(AS_FLAG)};

const job_option *job_option_named(const char *column)
{
    const job_option *o = job_options;
    while (o->column && strcmp(o->column, column) != 0)
        o++;
    assert(o->column);
    return o;
}
