/* stallings merge: reads every source, then merges one census at a time. */
#include "client/merge/merge.h"

#include "client/common/families.h"
#include "client/common/named_job.h"
#include "client/jobs/totals.h"
#include "schema/database/lock.h"
#include "schema/program/log.h"

#include <signal.h>

static int survey(merger *m, const arguments *args)
{
    int status = EXIT_OK;
    for (int i = 0; i < args->operand_count; i++) {
        database source;
        if (source_open(&source, args->operands[i]))
            offers_gather(m, &source);
        if (source.failed)
            status = database_conclude(&source);
        database_close(&source);
    }
    if (status != EXIT_OK)
        return complain(status, "nothing was merged");
    return offers_count(m) ? EXIT_OK : complain(EXIT_USAGE, "the sources have no job to merge");
}

static bool open_target(merger *m, const char *path)
{
    if (!database_open(&m->db, path, DATABASE_CREATE))
        return false;
    pace_init(&m->pace, &m->db, false);
    shards_make_durable(&m->db);
    m->store = store_new(&m->db);
    offers_gather(m, &m->db);
    return !m->db.failed;
}

/* Gathers the id of each whole that is done. */
static void merge_all(merger *m, key_set *done)
{
    offers_sort(m);
    const offer *last = offers_begin(m) + offers_count(m);
    for (const offer *first = offers_begin(m), *end = first; first < last && !m->db.failed;
         first = end) {
        while (end < last && end->census == first->census)
            end++;
        int64_t whole = merge_census(m, first, end);
        if (whole &&
            key_set_add(done, &(uint64_t){htole64((uint64_t)whole)}, sizeof whole) == HASH_NONE)
            sql_fail_because(&m->db, "out of memory");
    }
    m->pace.checkpoints = lock_holder(&m->db) == 0;
    pace_checkpoint(&m->pace);
}

static void print_wholes(database *db, span done, int format)
{
    for (reader in = {done}; in.rest.size;) {
        job whole;
        if (job_read(&whole, db, get_i64(&in)))
            totals_print(db, &whole, format);
        job_clear(&whole);
    }
}

static int run_merge(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    /* A closed pipe may end this with success only once it has succeeded. */
    void (*on_closed_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    log_open("stallings", false);
    merger m = {0};
    key_set done = {sizeof(int64_t)};
    int status = survey(&m, args);
    if (status == EXIT_OK && open_target(&m, database_path(args)))
        merge_all(&m, &done);
    if (status == EXIT_OK && !m.has_fault && !m.db.failed)
        signal(SIGPIPE, on_closed_pipe);
    print_wholes(&m.db, span_of(&done.keys), format);
    if (m.db.failed)
        status = database_conclude(&m.db);
    for (size_t i = 0; i < offers_count(&m); i++)
        job_clear(&offers_begin(&m)[i].job);
    buffer_clear(&m.offers);
    key_set_clear(&done);
    catalog_clear(&m.censuses);
    catalog_clear(&m.wholes);
    database_close(&m.db);
    store_free(m.store);
    return m.has_fault ? EXIT_FAILED : status;
}

const command merge_commands[] = {
    {{.name = "stallings merge",
      .operands = "DB...",
      .min_operands = 1,
      .max_operands = INT_MAX,
      .summary = "Merge the shards and jobs of other databases into this one",
      .details =
          "The shards of a job (--shard I/N) become one job in --db, which is made if need\n"
          "be. Each is verified first, and counts once however often it is given. Once all\n"
          "are in, the whole is certified and its totals are printed. Shards that are\n"
          "missing, unfinished, mismatched or damaged are named, and the exit status is\n"
          "then 1. A job whose other groups are paused or failed gives those that are done.\n"
          "It is safe to interrupt and to repeat.",
      .example = "stallings merge shard-*.db --db census.db",
      .groups = {format_option, database_option}},
     run_merge},
    {.run = NULL}};
