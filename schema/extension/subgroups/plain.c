#include "schema/extension/subgroups/plain.h"

#include <inttypes.h>

enum { MOST_LANDMARKS = 1 << 16 };

/* Where a run starts: up to 64 subgroups, which are one row of `covers` or `internal_members`. */
typedef struct {
    int64_t line, base, before; /* so many subgroups come first */
} landmark;

static const landmark beginning = {INT64_MIN, INT64_MIN, 0};

static void go_to(plain_scan *s, read_job *j, landmark at)
{
    s->runs = read_job_query(j,
                             j->has_covers
                                 ? "SELECT line, subgroup_id, 1 FROM covers WHERE job_id = ?1 AND "
                                   "(line, subgroup_id) >= (?2, ?3) ORDER BY line, subgroup_id"
                                 : "SELECT 1, block * 64, bits FROM internal_members WHERE job_id "
                                   "= ?1 AND block >= ?3 / 64 ORDER BY block",
                             at.line, at.base);
    s->number = at.before;
    s->later = 0;
}

static bool next_run(plain_scan *s, read_job *j)
{
    s->number += __builtin_popcountll(s->later);
    if (!read_job_next(j, s->runs))
        return false;
    s->line = sqlite3_column_int64(s->runs, 0);
    s->base = sqlite3_column_int64(s->runs, 1);
    s->later = (uint64_t)sqlite3_column_int64(s->runs, 2);
    return true;
}

/* Whenever there are too many, every other one goes. */
static void survey(plain_scan *s, read_job *j)
{
    go_to(s, j, beginning);
    buffer_add(&s->landmarks, &beginning, sizeof beginning);
    for (uint64_t run = 1, stride = 1; !s->landmarks.failed && next_run(s, j); run++) {
        if (run % stride == 0)
            buffer_add(&s->landmarks, &(landmark){s->line, s->base, s->number}, sizeof(landmark));
        if (s->landmarks.size < MOST_LANDMARKS * sizeof(landmark))
            continue;
        landmark *all = (void *)s->landmarks.data;
        for (size_t i = 1; i < MOST_LANDMARKS / 2; i++)
            all[i] = all[2 * i];
        s->landmarks.size /= 2;
        stride *= 2;
    }
    if (s->landmarks.failed)
        read_job_passes(j, error_no_memory(&j->error));
}

/* Goes to the last landmark that is not after a number, or else not after a line and id. */
static void approach(plain_scan *s, read_job *j, int64_t number, int64_t line, int64_t id)
{
    if (!s->landmarks.size)
        survey(s, j);
    const landmark *at = (const void *)s->landmarks.data;
    for (size_t count = s->landmarks.size / sizeof *at; count > 1; count -= count / 2) {
        const landmark *m = at + count / 2;
        if (m->before < number || m->line < line || (m->line == line && m->base <= id))
            at = m;
    }
    go_to(s, j, at ? *at : beginning);
}

static bool next_subgroup(plain_scan *s, read_job *j)
{
    while (!s->later)
        if (!next_run(s, j))
            return false;
    s->id = (int64_t)((uint64_t)s->base + (uint64_t)__builtin_ctzll(s->later));
    s->later &= s->later - 1;
    s->number++;
    s->row = NULL;
    return true;
}

sqlite3_stmt *plain_scan_row(plain_scan *s, read_job *j)
{
    if (s->row)
        return s->row;
    sqlite3_stmt *row = read_job_query(j,
                                       "SELECT ambient_rank, rank, finite_index, is_normal, "
                                       "conjugates, canonical, graph FROM subgroups WHERE id = ?2",
                                       s->id);
    if (read_job_next(j, row))
        s->row = row;
    else
        read_job_fail(j, SQLITE_CORRUPT,
                      "subgroup %" PRId64 " of job %" PRId64 " is missing; see `stallings verify`",
                      s->id, j->id);
    return s->row;
}

/* An infinite index is NULL, which meets no constraint. */
static bool has_wanted_index(plain_scan *s, read_job *j)
{
    bounds index = s->wanted.index;
    if (index.least == INT64_MIN && index.most == INT64_MAX)
        return true;
    sqlite3_stmt *row = plain_scan_row(s, j);
    return row && sqlite3_column_type(row, PLAIN_INDEX) != SQLITE_NULL &&
           bounds_hold(index, sqlite3_column_int64(row, PLAIN_INDEX));
}

bool plain_scan_next(plain_scan *s, read_job *j)
{
    const wanted_rows *w = &s->wanted;
    while (next_subgroup(s, j) && s->number <= w->number.most && s->line <= w->line.most)
        if (s->number >= w->number.least && s->line >= w->line.least && has_wanted_index(s, j))
            return true;
    return false;
}

bool plain_scan_start(plain_scan *s, read_job *j, wanted_rows wanted)
{
    s->wanted = wanted;
    if (wanted.number.least > 1 || wanted.line.least > 1)
        approach(s, j, wanted.number.least, wanted.line.least, INT64_MIN);
    else
        go_to(s, j, beginning);
    return plain_scan_next(s, j);
}

static int64_t id_of(read_job *j, const stallings_subgroup *h)
{
    buffer canonical = {0};
    sqlite3_stmt *row = read_job_query(
        j, "SELECT id FROM subgroups WHERE ambient_rank = ?2 AND canonical = ?3", h->ambient_rank);
    bool is_known = row &&
                    read_job_passes(j, stallings_subgroup_write_canonical(buffer_sink, &canonical,
                                                                          h, &j->error)) &&
                    sqlite3_bind_text64(row, 3, canonical.data, canonical.size, SQLITE_TRANSIENT,
                                        SQLITE_UTF8) == SQLITE_OK &&
                    read_job_next(j, row);
    buffer_clear(&canonical);
    return is_known ? sqlite3_column_int64(row, 0) : 0;
}

int64_t plain_find(plain_scan *s, read_job *j, int64_t line, const stallings_subgroup *h)
{
    int64_t id = id_of(j, h);
    if (!id)
        return 0;
    approach(s, j, 0, line, id);
    while (next_subgroup(s, j) && (s->line < line || (s->line == line && s->id <= id)))
        if (s->line == line && s->id == id)
            return s->number;
    return 0;
}

void plain_scan_clear(plain_scan *s)
{
    buffer_clear(&s->landmarks);
    *s = (plain_scan){0};
}
