#include "client/jobs/ties.h"

#include <inttypes.h>
#include <stdlib.h>

static int compare_numbers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int by_line(const void *left, const void *right)
{
    return compare_numbers(((const tied_group *)left)->line, ((const tied_group *)right)->line);
}

static int compare_sets(const tied_group *a, const tied_group *b)
{
    int order = compare_numbers(a->first_line, b->first_line);
    return order ? order : span_compare(a->covers, b->covers);
}

static int by_set(const void *left, const void *right)
{
    int order = compare_sets(left, right);
    return order ? order : by_line(left, right);
}

void ties_order_by_set(ties *t)
{
    if (t->count)
        qsort(t->groups, t->count, sizeof *t->groups, by_set);
}

/* Points each group's `covers` into `all`. */
static void read_covers(buffer *all, ties *t, database *db, int64_t job_id)
{
    for (tied_group *g = t->groups; g < t->groups + t->count; g++) {
        size_t start = all->size;
        sqlite3_stmt *rows = sql_query(db,
                                       "SELECT homology, count FROM cover_counts "
                                       "WHERE job_id = ? AND line = ? ORDER BY homology",
                                       SQL_INT(job_id), SQL_INT(g->line));
        while (sql_next(db, rows))
            buffer_printf(all, "%s%" PRId64, sql_column_text(rows, 0),
                          (int64_t)sqlite3_column_int64(rows, 1));
        g->covers.size = all->size - start;
    }
    const char *at = buffer_text(all);
    if (all->failed)
        sql_fail_because(db, "out of memory");
    for (tied_group *g = t->groups; !db->failed && g < t->groups + t->count; at += g++->covers.size)
        g->covers.data = at;
}

static void split(ties *t)
{
    ties_order_by_set(t);
    size_t kept = 0;
    t->sets = 0;
    for (size_t start = 0, end = 1; start < t->count; start = end++) {
        while (end < t->count && compare_sets(&t->groups[start], &t->groups[end]) == 0)
            end++;
        if (end - start == 1)
            continue;
        t->sets++;
        int64_t first_line = t->groups[start].line;
        for (size_t i = start; i < end; i++)
            t->groups[kept++] = (tied_group){t->groups[i].line, first_line, t->groups[i].name};
    }
    t->count = kept;
    qsort(t->groups, t->count, sizeof *t->groups, by_line);
}

void ties_refine(ties *t, database *db, int64_t job_id)
{
    buffer all = {0};
    /* One snapshot, so that a job deleted meanwhile cannot pass for one with no covers. */
    sql_script(db, "BEGIN");
    if (!sql_integer(db, "SELECT state = 'done' FROM jobs WHERE id = ?", SQL_INT(job_id)))
        sql_fail_because(db, "job %" PRId64 " was deleted", job_id);
    read_covers(&all, t, db, job_id);
    if (sql_commit(db))
        split(t);
    buffer_clear(&all);
}
