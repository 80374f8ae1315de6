/* The jobs that serve one round. */
#include "client/jobs/follow.h"
#include "client/jobs/staging.h"
#include "client/rounds/rounds.h"
#include "schema/inspect/checks.h"
#include "schema/job/groups.h"
#include "schema/job/shards.h"
#include "schema/store/by_group.h"

#include <errno.h>
#include <inttypes.h>

typedef struct {
    rounds *s;
    job wanted;
    round_group *first, *end;
    buffer serving; /* the ids of the jobs */
} running_round;

static bool is_waiting(const round_group *g)
{
    return g->is_active && !g->job_id;
}

/* Counts the waiting groups that the job has: all, or only those that are done. With `takes` it
 * then serves for them. *has_others says whether it has groups left that are not among them. */
static size_t match_groups(bool *has_others, running_round *r, int64_t id, bool only_done,
                           bool takes)
{
    database *db = &r->s->db;
    size_t matched = 0;
    round_group *g = r->first;
    for (sqlite3_stmt *listed = group_list_all(db, id); sql_next(db, listed);) {
        int64_t line = sqlite3_column_int64(listed, LISTED_LINE);
        bool is_done = sqlite3_column_int(listed, LISTED_IS_DONE);
        while (g < r->end && g->line.line < line)
            g++;
        bool is_ours = g < r->end && g->line.line == line && is_waiting(g) &&
                       g->line.ambient_rank == sqlite3_column_int64(listed, LISTED_AMBIENT_RANK) &&
                       span_compare(g->line.text, sql_column_span(listed, LISTED_RELATORS)) == 0;
        *has_others |= !is_ours && !is_done;
        if (!is_ours || (only_done && !is_done))
            continue;
        matched++;
        g->job_id = takes ? id : 0;
    }
    if (takes && matched)
        buffer_add(&r->serving, &id, sizeof id);
    return matched;
}

static int follow(running_round *r, int64_t id)
{
    job j = {.id = id};
    bool has_ended = follow_job(&j, &r->s->db, &r->s->daemon) == EXIT_OK ||
                     job_has_only_stopped_groups(&j, &r->s->db);
    job_clear(&j);
    return has_ended ? EXIT_OK : EXIT_FAILED;
}

/* An unfinished job goes on if all that it has left is wanted. */
static int reuse(running_round *r, const job *earlier)
{
    database *db = &r->s->db;
    bool has_others = earlier->merged_from ||
                      (earlier->state == JOB_FAILED && !groups_count(db, earlier).in[GROUP_FAILED]);
    bool goes_on = earlier->state != JOB_DONE &&
                   match_groups(&has_others, r, earlier->id, false, false) && !has_others;
    match_groups(&has_others, r, earlier->id, !goes_on, true);
    if (!goes_on)
        return EXIT_OK;
    sql_begin(db);
    job_resume_twin(db, earlier->id, &r->wanted, options_flag(&r->s->args, "priority"));
    return sql_commit(db) ? follow(r, earlier->id) : database_conclude(db);
}

static int reuse_earlier_jobs(running_round *r)
{
    database *db = &r->s->db;
    buffer ids = {0};
    for (sqlite3_stmt *all = jobs_list(db, INT64_MAX); sql_next(db, all);)
        put_i64(&ids, sqlite3_column_int64(all, 0));
    int status = EXIT_OK;
    for (reader in = {span_of(&ids)}; status == EXIT_OK && in.rest.size;) {
        job earlier;
        if (job_read(&earlier, db, get_i64(&in)) && earlier.is_sound && earlier.has_list &&
            earlier.state != JOB_CANCELLED && spec_equal(&earlier.spec, &r->wanted.spec))
            status = reuse(r, &earlier);
        job_clear(&earlier);
    }
    buffer_clear(&ids);
    return status == EXIT_OK ? database_conclude(db) : status;
}

static int run_the_rest(running_round *r)
{
    rounds *s = r->s;
    FILE *staged = stage_open(database_path(&s->args));
    bool ok = staged != NULL;
    for (const round_group *g = r->first; ok && g < r->end; g++)
        ok = !is_waiting(g) || stage_line(staged, &r->wanted, g->line, g->name);
    int status =
        ok && fflush(staged) == 0
            ? EXIT_OK
            : complain(EXIT_FAILED, "cannot keep a copy of the groups: %s", strerror(errno));
    if (status == EXIT_OK && r->wanted.spec.input_count)
        status = request_enqueue(&s->db, &r->wanted, staged, &s->args, REUSE_ANY);
    if (staged)
        fclose(staged);
    if (status != EXIT_OK || !r->wanted.spec.input_count)
        return status;
    for (round_group *g = r->first; g < r->end; g++)
        g->job_id = is_waiting(g) ? r->wanted.id : g->job_id;
    buffer_add(&r->serving, &r->wanted.id, sizeof r->wanted.id);
    return follow(r, r->wanted.id);
}

static int check_totals(database *db, int64_t id)
{
    job j;
    int64_t checksum = 0;
    bool is_changed = job_read(&j, db, id) && check_read_checksum(&checksum, db, &j) &&
                      (uint64_t)checksum != shards_signature(db, &j);
    job_clear(&j);
    return is_changed && !db->failed
               ? complain(EXIT_FAILED,
                          "the totals of job %" PRId64
                          " have changed since it ended; delete it, and it is computed again",
                          id)
               : database_conclude(db);
}

int rounds_run(int64_t *job_id, rounds *s, search_round which, round_terms terms,
               round_group *groups, size_t count)
{
    running_round r = {s, .first = groups, .end = groups + count};
    for (round_group *g = r.first; g < r.end; g++)
        g->job_id = 0;
    int status = rounds_define_job(&r.wanted, s, which, terms);
    if (status == EXIT_OK && !s->db.handle &&
        !database_open(&s->db, database_path(&s->args), DATABASE_CREATE))
        status = database_conclude(&s->db);
    if (status == EXIT_OK)
        status = reuse_earlier_jobs(&r);
    if (status == EXIT_OK)
        status = run_the_rest(&r);
    /* One snapshot, so that a job deleted meanwhile cannot pass for one with no results. */
    if (status == EXIT_OK)
        sql_begin_reading(&s->db);
    for (size_t at = 0; status == EXIT_OK && at < r.serving.size; at += sizeof *job_id) {
        memcpy(job_id, r.serving.data + at, sizeof *job_id);
        status = check_totals(&s->db, *job_id);
    }
    for (round_group *g = r.first; status == EXIT_OK && g < r.end; g++)
        g->is_undecided |= g->is_active && !group_is_done(&s->db, g->job_id, g->line.line);
    job_clear(&r.wanted);
    buffer_clear(&r.serving);
    return status;
}
