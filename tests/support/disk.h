/* Power cuts, made from the record of tests/shim/power_cut.c.
 *
 * What was written to a file before its last sync is kept. Each later write is kept, lost, or torn
 * into sectors of which any are kept. Files are made and removed in order, and for certain only up
 * to the last sync of their folder. */
#ifndef TESTS_SUPPORT_DISK_H
#define TESTS_SUPPORT_DISK_H

#include "core/base/bytes.h"
#include "tests/shim/power_cut.h"

typedef struct {
    disk_event event;
    const char *bytes;
} disk_step;

typedef struct {
    buffer record;
    disk_step *steps;
    size_t count;
} disk_history;

/* Adds to the record that a job has been acknowledged. */
void disk_acknowledge(void);

disk_history disk_read_history(void);
void disk_clear_history(disk_history *h);

/* Replaces census.db and its logs by what a cut could leave after so many steps. Returns the number
 * of jobs acknowledged by then. */
int disk_cut_power(const disk_history *h, size_t steps, rng *r);

#endif
