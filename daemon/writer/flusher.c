#include "daemon/writer/flusher.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static const double seconds_between_flushes = 0.02;
enum {
    BYTES_WORTH_A_FLUSH = 256 << 10,
    FLUSHES_AFTER_WAKING = 25,
    RECENT_BYTES = 1 << 30,
    WRITES_FOR_EACH_READ = 4
};

static off_t database_bytes(const flusher *f)
{
    struct stat info;
    return fstat(f->files[0], &info) == 0 ? info.st_size : 0;
}

static void release_old_pages(flusher *f)
{
    off_t end = database_bytes(f) - RECENT_BYTES;
    if (end <= f->considered)
        return;
    if (!f->is_rereading)
        posix_fadvise(f->files[0], f->considered, end - f->considered, POSIX_FADV_DONTNEED);
    f->considered = end;
}

static void *flush_on(void *context)
{
    flusher *f = context;
    for (int left = 0; !mailbox_is_closed(&f->bell);) {
        if (mailbox_wait(&f->bell, left ? seconds_between_flushes : 3600))
            left = FLUSHES_AFTER_WAKING;
        else if (left)
            left--;
        for (int i = 0; i < 2 && !mailbox_is_closed(&f->bell); i++)
            fdatasync(f->files[i]);
        release_old_pages(f);
    }
    return NULL;
}

void flusher_start(flusher *f, const database *db)
{
    f->files[0] = open(database_file(db), O_RDONLY | O_CLOEXEC);
    f->files[1] = open(sqlite3_filename_wal(database_file(db)), O_RDONLY | O_CLOEXEC);
    f->considered = database_bytes(f);
    f->is_running = mailbox_init(&f->bell) && pthread_create(&f->thread, NULL, flush_on, f) == 0;
}

static int take_count(const database *db, int counter)
{
    int count = 0;
    int highest = 0;
    sqlite3_db_status(db->handle, counter, &count, &highest, true);
    return count;
}

void flusher_observe(flusher *f, const database *db)
{
    int reads = take_count(db, SQLITE_DBSTATUS_CACHE_MISS);
    f->is_rereading = reads > take_count(db, SQLITE_DBSTATUS_CACHE_WRITE) / WRITES_FOR_EACH_READ;
}

void flusher_expect(flusher *f, size_t bytes)
{
    f->expected += bytes;
    if (f->expected < BYTES_WORTH_A_FLUSH)
        return;
    f->expected = 0;
    mailbox_ring(&f->bell);
}

void flusher_stop(flusher *f)
{
    mailbox_close(&f->bell);
    if (f->is_running)
        pthread_join(f->thread, NULL);
    mailbox_clear(&f->bell);
    close(f->files[0]);
    close(f->files[1]);
}
