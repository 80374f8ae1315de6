#include "schema/database/pace.h"

#include "schema/database/file_system.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"

static const double gap_seconds = 0.11;
static const double seconds_between_gaps = 1.2;
enum { FEW_FRAMES = 256, MANY_FRAMES = 12000, RESTART_MILLISECONDS = 50 };

static int note_frames(void *context, sqlite3 *handle, const char *name, int frames)
{
    (void)handle, (void)name;
    pace *p = context;
    if (frames < p->frames)
        p->copied = 0;
    p->frames = frames;
    return SQLITE_OK;
}

void pace_init(pace *p, database *db, bool checkpoints)
{
    *p = (pace){.db = db, .checkpoints = checkpoints, .next_warning = PACE_LARGE_LOG_BYTES};
    /* NORMAL may lose the last commits to a power cut, never part of one: that work runs again. */
    sql_script(db, "PRAGMA synchronous = NORMAL; PRAGMA cache_size = -49152;"
                   "PRAGMA journal_size_limit = 300000000; PRAGMA temp_store = MEMORY");
    sqlite3_wal_hook(db->handle, note_frames, p);
}

bool pace_begin(pace *p)
{
    bool began = sql_begin(p->db);
    if (clock_now() - p->last_commit >= gap_seconds)
        p->last_gap = clock_now();
    return began;
}

bool pace_commit(pace *p)
{
    bool committed = sql_commit(p->db);
    p->last_commit = clock_now();
    return committed;
}

static void watch_log(pace *p)
{
    double bytes = database_log_bytes(p->db);
    if (bytes < PACE_LARGE_LOG_BYTES)
        p->next_warning = PACE_LARGE_LOG_BYTES;
    if (p->copied == p->frames)
        return;
    double room = file_system_free_bytes(database_file(p->db));
    if (bytes < p->next_warning && (bytes < room || p->next_warning > PACE_LARGE_LOG_BYTES))
        return;
    log_line(LEVEL_WARNING,
             "a reader has kept %s open for long, so its write-ahead log (WAL) cannot be emptied: "
             "it holds %.0f MB, and %.0f MB of disk are free; end that query or transaction",
             p->db->path, bytes / 1e6, room / 1e6);
    p->next_warning = bytes + (bytes > PACE_LARGE_LOG_BYTES ? bytes : PACE_LARGE_LOG_BYTES);
}

static int copy_log(pace *p, int mode)
{
    return sqlite3_wal_checkpoint_v2(p->db->handle, "main", mode, &p->frames, &p->copied);
}

/* A log starts over only if a writer finds all of it copied and nobody reading it. So copy what
 * others added during the checkpoint, this time under the write lock, and let brief readers end. */
static int restart_log(pace *p)
{
    sqlite3_busy_timeout(p->db->handle, RESTART_MILLISECONDS);
    int result = copy_log(p, SQLITE_CHECKPOINT_RESTART);
    sql_wait_with(p->db, p->db->wait, p->db->wait_context);
    return result;
}

void pace_checkpoint(pace *p)
{
    if (!p->checkpoints || p->db->failed)
        return;
    int result = copy_log(p, SQLITE_CHECKPOINT_PASSIVE);
    if (result == SQLITE_OK && p->copied == p->frames)
        result = restart_log(p);
    if (result == SQLITE_OK)
        watch_log(p);
    else if (result != SQLITE_BUSY)
        sql_fail(p->db);
}

void pace_rest(pace *p)
{
    bool gap_is_due = p->last_commit - p->last_gap >= seconds_between_gaps;
    bool is_idle = p->last_commit - p->last_gap < gap_seconds;
    if (p->frames - p->copied >= (gap_is_due || is_idle ? FEW_FRAMES : MANY_FRAMES))
        pace_checkpoint(p);
    if (gap_is_due)
        clock_sleep(p->last_commit + gap_seconds - clock_now());
}
