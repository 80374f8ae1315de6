/* Auditing a database. Everything is worked out again from the canonical forms, by folding, which
 * shares no code with the searches that wrote the rows. The caller holds a read transaction.
 *
 * Memory does not grow with the number of rows. */
#ifndef CLIENT_VERIFY_AUDIT_H
#define CLIENT_VERIFY_AUDIT_H

#include "client/verify/findings.h"
#include "schema/inspect/checks.h"
#include "schema/store/stored.h"

/* The audit of one job, or with no job of the subgroups that belong to none. */
typedef struct {
    database *db;
    const job *job;
    findings *findings;
    int64_t subgroups, inputs; /* refolded */
} audit;

#define AUDIT_NOTE(a, ...) findings_note((a)->findings, (a)->job->id, __VA_ARGS__)

#endif
