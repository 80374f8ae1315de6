/* What `find` and `distinguish` share: a file of groups, and rounds on those that are not yet
 * settled. A round is an ordinary job, so the same command meets again the rounds that it has done
 * or begun. The functions that return an int return an exit status, and have complained unless it
 * is 0. */
#ifndef CLIENT_ROUNDS_ROUNDS_H
#define CLIENT_ROUNDS_ROUNDS_H

#include "client/jobs/own_daemon.h"
#include "client/jobs/request.h"
#include "client/rounds/schedule.h"
#include "core/census/lines.h"
#include "core/search/problem/problem.h"

typedef struct {
    census_line line;
    span name;
    bool is_active;    /* it takes part in the next round */
    bool is_undecided; /* a round of its did not finish */
    int64_t job_id;    /* that has its results of the latest round */
} round_group;

typedef struct {
    arguments args; /* those that every round's job takes */
    int format;
    int64_t max_index, max_order;
    const char *file;
    database db;
    own_daemon daemon;
    round_group *groups;
    size_t count;
    buffer texts; /* of the groups */
} rounds;

extern const option rounds_options[];

/* Reads the options and the groups, all of which are active. Close it even if this fails. */
int rounds_open(rounds *s, const arguments *args);
void rounds_close(rounds *s);

/* Keeps an option from the jobs of later rounds. */
void rounds_drop_option(rounds *s, const char *name);

/* What a round's job keeps. */
typedef struct {
    const char *condition, *invariants; /* or NULL */
    bool up_to_conjugacy, count_only;
} round_terms;

/* The job of a round, as yet with no groups. Clear it even if this fails. */
int rounds_define_job(job *j, const rounds *s, search_round r, round_terms terms);

/* Runs the round on those of the groups that are active, and leaves a read transaction open on its
 * results, for sql_commit. Earlier jobs of the same round serve for the groups that they have, and
 * *job_id is the last that served. A group that is not finished becomes undecided. */
int rounds_run(int64_t *job_id, rounds *s, search_round which, round_terms terms,
               round_group *groups, size_t count);

size_t rounds_count_active(const round_group *groups, size_t count);

/* Its presentation. Clear the problem even if this fails. */
stallings_status round_group_read(index_problem *p, const round_group *g, stallings_error *error);

/* Appends its name, or "line 5" if it has none, for JSON or for people. */
void round_group_put_name(buffer *out, const round_group *g, int format);

/* Prints the answer, to which it adds the undecided groups; in JSON that ends the object. Returns
 * EXIT_FAILED if there are any. */
int rounds_conclude(const rounds *s, buffer *answer);

#endif
