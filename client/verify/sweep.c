/* Examining a query's rows in parallel. One thread copies a batch out of SQLite, so that all of
 * them see one snapshot, and reports the batch's faults in order. */
#include "client/verify/sweep.h"
#include "schema/store/covers.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { BATCH_ROWS = 4096, BATCH_BYTES = 8 << 20, MAX_THREADS = 16, TURNS_PER_BATCH = 256 };

/* Less text than this is examined sooner than a thread starts. */
enum { BYTES_PER_THREAD = 8192 };

typedef struct {
    sql_value values[COVER_COLUMNS];
    bool is_damaged;
    char *fault;
} entry;

typedef struct {
    examination examine;
    entry entries[BATCH_ROWS];
    size_t count;
    buffer texts;
    atomic_size_t next;
} batch;

typedef struct {
    examiner examiner;
    batch *batch;
    pthread_t thread;
} hand;

static sql_value copy_value(buffer *texts, sqlite3_value *source)
{
    sql_value value = {.type = sqlite3_value_type(source)};
    if (value.type == SQLITE_INTEGER) {
        value.integer = sqlite3_value_int64(source);
    } else if (value.type != SQLITE_NULL) {
        const void *bytes = sqlite3_value_blob(source);
        value.bytes.size = bytes ? (size_t)sqlite3_value_bytes(source) : 0;
        buffer_add(texts, bytes, value.bytes.size);
    }
    return value;
}

/* Returns whether the query has more rows. */
static bool fill(batch *b, database *db, sqlite3_stmt *rows)
{
    int columns = sqlite3_column_count(rows);
    bool more = true;
    buffer_reset(&b->texts);
    b->count = 0;
    while (b->count < BATCH_ROWS && b->texts.size < BATCH_BYTES && (more = sql_next(db, rows))) {
        entry *e = &b->entries[b->count++];
        for (int i = 0; i < columns; i++)
            e->values[i] = copy_value(&b->texts, sqlite3_column_value(rows, i));
    }
    const char *text = buffer_text(&b->texts);
    if (b->texts.failed) {
        sql_fail_because(db, "out of memory");
        b->count = 0;
    }
    for (entry *e = b->entries; e < b->entries + b->count; e++) {
        for (int i = 0; i < columns; i++) {
            e->values[i].bytes.data = text;
            text += e->values[i].bytes.size;
        }
    }
    return more;
}

static void *take_turns(void *context)
{
    hand *h = context;
    batch *b = h->batch;
    size_t turn = 1 + b->count / TURNS_PER_BATCH;
    for (size_t first; (first = atomic_fetch_add(&b->next, turn)) < b->count;) {
        for (size_t i = first; i < first + turn && i < b->count; i++) {
            entry *e = &b->entries[i];
            e->is_damaged = !b->examine(&h->examiner, e->values);
            e->fault = e->is_damaged ? strdup(h->examiner.fault.message) : NULL;
        }
    }
    return NULL;
}

static size_t threads_for(const batch *b)
{
    cpu_set_t cpus;
    size_t count = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (size_t)CPU_COUNT(&cpus) : 1;
    size_t worthwhile = b->texts.size / BYTES_PER_THREAD;
    count = count < worthwhile ? count : worthwhile;
    return count < MAX_THREADS ? count : MAX_THREADS;
}

/* A thread that cannot start leaves its share to the others. */
static void examine_batch(batch *b, hand *hands)
{
    size_t wanted = threads_for(b);
    size_t started = 1;
    b->next = 0;
    while (started < wanted &&
           pthread_create(&hands[started].thread, NULL, take_turns, &hands[started]) == 0)
        started++;
    take_turns(&hands[0]);
    while (--started)
        pthread_join(hands[started].thread, NULL);
}

static void report_faults(audit *a, const batch *b, const char *noun)
{
    for (const entry *e = b->entries; e < b->entries + b->count; e++) {
        if (!e->is_damaged)
            continue;
        finding f = {a->job ? a->job->id : 0, noun, e->values[0].integer};
        error_format(&f.what, "%s", e->fault ? e->fault : "damaged");
        findings_add(a->findings, &f);
        free(e->fault);
    }
}

static void dismiss(examiner *e, tally *totals)
{
    for (uint32_t n = 0; n < e->totals.table.count; n++) {
        tally_cell c = e->totals.cells[n];
        tally_add(totals, c.rank, c.index, c.count, c.weight);
    }
    if (e->totals.failed || totals->failed)
        sql_fail_because(e->audit->db, "out of memory");
    tally_clear(&e->totals);
    buffer_clear(&e->scratch);
}

int64_t sweep_rows(audit *a, tally *totals, sqlite3_stmt *rows, const char *noun,
                   examination examine)
{
    batch *b = calloc(1, sizeof *b);
    if (!b) {
        sql_fail_because(a->db, "out of memory");
        return 0;
    }
    b->examine = examine;
    hand hands[MAX_THREADS];
    for (size_t i = 0; i < MAX_THREADS; i++)
        hands[i] = (hand){{a}, b};
    int64_t count = 0;
    for (bool more = true; more; count += (int64_t)b->count) {
        more = fill(b, a->db, rows);
        examine_batch(b, hands);
        report_faults(a, b, noun);
    }
    for (size_t i = 0; i < MAX_THREADS; i++)
        dismiss(&hands[i].examiner, totals);
    buffer_clear(&b->texts);
    free(b);
    return count;
}
