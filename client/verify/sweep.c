/* Examining a query's rows in parallel. One thread copies a batch out of SQLite, so that all of
 * them see one snapshot, and reports the batch's faults in order. */
#include "client/verify/sweep.h"
#include "core/base/key_set.h"
#include "schema/job/lines.h"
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
    int64_t line;
    size_t group_start, group_size; /* among the batch's groups */
    bool is_damaged;
    char *fault;
    int64_t offset;
    uint64_t fingerprint;
} entry;

typedef struct {
    const sweep *sweep;
    entry entries[BATCH_ROWS];
    size_t count;
    buffer texts, groups;
    atomic_size_t next;
    int64_t line;         /* of the last row that was reported */
    key_set fingerprints; /* met on it */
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
        value.real = value.type == SQLITE_FLOAT ? sqlite3_value_double(source) : 0;
        const void *bytes = sqlite3_value_blob(source);
        value.bytes.size = bytes ? (size_t)sqlite3_value_bytes(source) : 0;
        buffer_add(texts, bytes, value.bytes.size);
    }
    return value;
}

static void copy_group(batch *b, entry *e, const audit *a)
{
    e->line = b->sweep->line_column < 0 ? 1 : e->values[b->sweep->line_column].integer;
    if (e > b->entries && e[-1].line == e->line) {
        e->group_start = e[-1].group_start;
        e->group_size = e[-1].group_size;
        return;
    }
    e->group_start = b->groups.size;
    if (a->job->spec.has_groups && e->line < INT64_MAX)
        lines_fetch(&b->groups, a->db, a->job->id, &a->job->spec, e->line, e->line + 1, SIZE_MAX);
    e->group_size = b->groups.size - e->group_start;
}

/* Returns whether the query has more rows. */
static bool fill(batch *b, const audit *a, sqlite3_stmt *rows)
{
    database *db = a->db;
    int columns = sqlite3_column_count(rows);
    bool more = true;
    buffer_reset(&b->texts);
    buffer_reset(&b->groups);
    b->count = 0;
    while (b->count < BATCH_ROWS && b->texts.size + b->groups.size < BATCH_BYTES &&
           (more = sql_next(db, rows))) {
        entry *e = &b->entries[b->count++];
        for (int i = 0; i < columns; i++)
            e->values[i] = copy_value(&b->texts, sqlite3_column_value(rows, i));
        if (b->sweep->has_group)
            copy_group(b, e, a);
    }
    const char *text = buffer_text(&b->texts);
    if (b->texts.failed || b->groups.failed) {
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

static void examine_entry(examiner *x, const batch *b, entry *e)
{
    span group = {e->group_size ? b->groups.data + e->group_start : "", e->group_size};
    x->offset = 0;
    x->fingerprint = 0;
    e->is_damaged = (b->sweep->has_group &&
                     !group_take(&x->group, &x->audit->job->spec, e->line, group, &x->fault)) ||
                    !b->sweep->examine(x, e->values);
    e->fault = e->is_damaged ? strdup(x->fault.message) : NULL;
    e->offset = x->offset;
    e->fingerprint = x->fingerprint;
}

static void *take_turns(void *context)
{
    hand *h = context;
    batch *b = h->batch;
    size_t turn = 1 + b->count / TURNS_PER_BATCH;
    for (size_t first; (first = atomic_fetch_add(&b->next, turn)) < b->count;) {
        for (size_t i = first; i < first + turn && i < b->count; i++)
            examine_entry(&h->examiner, b, &b->entries[i]);
    }
    return NULL;
}

static size_t threads_for(const batch *b)
{
    cpu_set_t cpus;
    size_t count = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (size_t)CPU_COUNT(&cpus) : 1;
    size_t worthwhile = (b->texts.size + b->groups.size) / BYTES_PER_THREAD;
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

/* Rows with fingerprints come in order of line. */
static bool is_repeated(audit *a, batch *b, const entry *e)
{
    if (e->line != b->line)
        key_set_reset(&b->fingerprints);
    b->line = e->line;
    size_t before = b->fingerprints.table.count;
    uint32_t n = key_set_add(&b->fingerprints, &e->fingerprint, sizeof e->fingerprint);
    if (n == HASH_NONE)
        sql_fail_because(a->db, "out of memory");
    return n < before;
}

static void report_faults(audit *a, batch *b)
{
    for (const entry *e = b->entries; e < b->entries + b->count; e++) {
        if (!e->is_damaged && !(e->fingerprint && is_repeated(a, b, e)))
            continue;
        uint64_t number =
            (uint64_t)e->values[b->sweep->number_column].integer + (uint64_t)e->offset;
        finding f = {a->job ? a->job->id : 0, b->sweep->noun, (int64_t)number};
        error_format(&f.what, "%s",
                     e->fault        ? e->fault
                     : e->is_damaged ? "damaged"
                                     : "an earlier result of its group is the same");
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
    group_clear(&e->group);
}

int64_t sweep_rows(audit *a, tally *totals, sqlite3_stmt *rows, sweep *s)
{
    batch *b = calloc(1, sizeof *b);
    if (!b) {
        sql_fail_because(a->db, "out of memory");
        return 0;
    }
    b->sweep = s;
    b->fingerprints.key_size = sizeof(uint64_t);
    hand hands[MAX_THREADS];
    for (size_t i = 0; i < MAX_THREADS; i++)
        hands[i] = (hand){{a}, b};
    int64_t count = 0;
    for (bool more = true; more; count += (int64_t)b->count) {
        more = fill(b, a, rows);
        examine_batch(b, hands);
        report_faults(a, b);
    }
    for (size_t i = 0; i < MAX_THREADS; i++) {
        s->signature += hands[i].examiner.signature;
        dismiss(&hands[i].examiner, totals);
    }
    key_set_clear(&b->fingerprints);
    buffer_clear(&b->groups);
    buffer_clear(&b->texts);
    free(b);
    return count;
}
