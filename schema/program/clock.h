#ifndef SCHEMA_PROGRAM_CLOCK_H
#define SCHEMA_PROGRAM_CLOCK_H

#include <time.h>

/* Seconds on a clock that never goes back. */
static inline double clock_now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* Returns early if a signal is handled. */
static inline void clock_sleep(double seconds)
{
    time_t whole = (time_t)seconds;
    if (seconds > 0)
        nanosleep(&(struct timespec){whole, (long)(1e9 * (seconds - (double)whole))}, NULL);
}

#endif
