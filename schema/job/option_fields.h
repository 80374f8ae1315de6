/* The table of core/census/job_options.h, as data. */
#ifndef SCHEMA_JOB_OPTION_FIELDS_H
#define SCHEMA_JOB_OPTION_FIELDS_H

#include "core/census/census.h"
#include "schema/program/command_line.h"

typedef enum { OPTION_FLAG, OPTION_INTEGER, OPTION_SIGNED, OPTION_SHARD, OPTION_TEXT } option_type;

typedef struct {
    const char *column, *flag; /* `shards` has no flag of its own */
    size_t offset;             /* in a census_spec */
    option_type type;
    int format;               /* that added its column, if not the first */
    unsigned kinds, required; /* a bit for each kind that takes it, and that needs it */
    int64_t max;              /* of an integer or a shard */
} job_option;

/* Each ends with {0}. The flags are for parsing a command line, and for its help. */
extern const job_option job_options[];
extern const option job_flags[];

/* By its column, which must be one. */
const job_option *job_option_named(const char *column);

static inline int64_t option_least(const job_option *o)
{
    return o->type == OPTION_SIGNED ? INT64_MIN : o->type == OPTION_INTEGER;
}

static inline int64_t option_most(const job_option *o)
{
    return o->type == OPTION_SIGNED ? INT64_MAX : o->type == OPTION_FLAG ? 1 : o->max;
}

static inline void *option_field(census_spec *spec, const job_option *o)
{
    return (char *)spec + o->offset;
}

/* 0 for a text. */
static inline int64_t option_number(const census_spec *spec, const job_option *o)
{
    return o->type == OPTION_TEXT
               ? 0
               : *(const int64_t *)(const void *)((const char *)spec + o->offset);
}

/* NULL for a number. */
static inline const char *option_text(const census_spec *spec, const job_option *o)
{
    return o->type == OPTION_TEXT ? *(char *const *)(const void *)((const char *)spec + o->offset)
                                  : NULL;
}

#endif
