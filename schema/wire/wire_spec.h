/* A job's definition as a unit carries it. */
#ifndef SCHEMA_WIRE_WIRE_SPEC_H
#define SCHEMA_WIRE_WIRE_SPEC_H

#include "schema/job/spec.h"

void spec_put(buffer *out, const census_spec *spec);

/* Checks all that spec_set and spec_complete do. Clear the spec even if this fails. */
bool spec_get(census_spec *spec, span bytes, stallings_error *error);

#endif
