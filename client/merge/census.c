/* Deciding which of a census's offers go into the whole, and naming those that cannot. */
#include "client/merge/merge.h"

#include "schema/job/groups.h"
#include "schema/program/amount.h"
#include "schema/program/log.h"

#include <inttypes.h>

enum { MOST_RANGES_NAMED = 40, MOST_STRANGERS_NAMED = 40, MOST_GROUPS_NAMED = 10 };

#define FAULT(m, ...) ((m)->has_fault = true, log_line(LEVEL_ERROR, __VA_ARGS__))

/* The offers that split the census in one way, and the job that they go into. */
typedef struct {
    const offer *first, *end;
    int64_t shards;
    int64_t offered; /* distinct shards */
    int64_t whole;   /* or 0 */
    bool is_done;    /* the whole is, perhaps from other shards or none */
    bool is_ours;    /* the whole is merged from shards dealt in this way */
} deal;

static const offer *next_shard(const deal *d, const offer *o)
{
    int64_t shard = o->shard;
    while (o < d->end && o->shard == shard)
        o++;
    return o;
}

static deal deal_at(merger *m, const offer *first, const offer *end)
{
    deal d = {first, first, first->shards, .whole = whole_find(m, first)};
    while (d.end < end && offers_are_dealt_alike(d.end, first))
        d.end++;
    for (const offer *o = first; o < d.end; o = next_shard(&d, o))
        d.offered++;
    job whole;
    if (job_read(&whole, &m->db, d.whole)) {
        d.is_done = whole.state == JOB_DONE;
        d.is_ours =
            whole.merged_from == d.shards && shards_are_dealt_alike(&whole.spec, &first->job.spec);
    }
    job_clear(&whole);
    return d;
}

static int64_t count_held(merger *m, const deal *d)
{
    return shards_held(&m->db, d->is_ours ? d->whole : 0, d->shards).count;
}

/* The share of its shards that the deal has, on offer or in the target. */
static double coverage(merger *m, const deal *d)
{
    int64_t covered = count_held(m, d);
    for (const offer *o = d->first; o < d->end; o = next_shard(d, o))
        covered += !d->is_ours || shards_total_of(&m->db, d->whole, o->shard) < 0;
    return (double)covered / (double)d->shards;
}

/* Between equals, one that the target has begun wins, and then the one named first. */
static bool is_better(merger *m, const deal *d, const deal *other)
{
    double lead = coverage(m, d) - coverage(m, other);
    if (lead != 0)
        return lead > 0;
    return d->is_ours != other->is_ours ? d->is_ours : d->first->order < other->first->order;
}

static deal choose_deal(merger *m, const offer *first, const offer *end)
{
    deal best = deal_at(m, first, end);
    for (const offer *o = best.end; o < end && o->job.state == JOB_DONE;) {
        deal d = deal_at(m, o, end);
        if (is_better(m, &d, &best))
            best = d;
        o = d.end;
    }
    return best;
}

static void name_other_deals(merger *m, const deal *d, const offer *first, const offer *end)
{
    for (const offer *o = first; o < end; o++) {
        if (o->shards != d->shards)
            FAULT(m, "mismatch: %s is left out, since the others are shards of %" PRId64,
                  offer_name(o).message, d->shards);
        else if (o->job.state == JOB_DONE && o->job.spec.method != d->first->job.spec.method)
            FAULT(m,
                  "mismatch: %s is left out, since it was dealt by another search than the others; "
                  "compute all with one version of stallings",
                  offer_name(o).message);
        else if (o->job.state == JOB_DONE && (o < d->first || o >= d->end))
            FAULT(m,
                  "mismatch: %s is left out, since it was dealt at depth %" PRId64
                  " and the others at %" PRId64 "; compute all with one version of stallings",
                  offer_name(o).message, o->job.spec.shard_depth, d->first->job.spec.shard_depth);
    }
}

/* Whether the copies of one shard, from `o` on, agree with each other and with the whole. */
static bool copies_agree(merger *m, const deal *d, const offer *o)
{
    for (const offer *copy = o + 1, *end = next_shard(d, o); copy < end; copy++) {
        if (copy->signature != o->signature) {
            FAULT(m, "mismatch: %s and %s should be the same, but have different totals",
                  offer_name(o).message, offer_name(copy).message);
            return false;
        }
    }
    int64_t held = d->is_ours ? shards_total_of(&m->db, d->whole, o->shard) : -1;
    if (held < 0 || held == o->job.total || m->db.failed)
        return true;
    FAULT(m,
          "mismatch: %s has a total of %" PRId64 ", but job %" PRId64 " took in %" PRId64 " for it",
          offer_name(o).message, o->job.total, d->whole, held);
    return false;
}

static void take_shard(merger *m, deal *d, const offer *o)
{
    for (const offer *end = next_shard(d, o); o < end; o++) {
        if (shards_total_of(&m->db, d->whole, o->shard) >= 0 || m->db.failed)
            return;
        stallings_error error;
        if (!whole_take(m, &d->whole, o, &error))
            FAULT(m, "%s is not merged: %s", offer_name(o).message, error.message);
        else if (!m->db.failed)
            log_line(LEVEL_INFO, "merged %s into job %" PRId64 ": %s %s", offer_name(o).message,
                     d->whole, amount_exact(o->job.total).text,
                     spec_counted_after(&o->job.spec, o->job.total));
        d->is_ours = d->whole != 0;
    }
}

static uint64_t whole_signature(merger *m, const deal *d)
{
    return shards_signature(&m->db, &(job){.id = d->whole, .spec = d->first->job.spec});
}

/* Returns whether no totals contradict each other. */
static bool take_shards(merger *m, deal *d)
{
    bool agreed = true;
    uint64_t signature = 0;
    for (const offer *o = d->first; o < d->end; o = next_shard(d, o)) {
        bool agree = copies_agree(m, d, o);
        if (agree && !d->is_done)
            take_shard(m, d, o);
        agreed &= agree;
        signature += o->signature;
    }
    if (!agreed || m->db.failed || d->offered < d->shards ||
        (!d->is_done && count_held(m, d) < d->shards) || signature == whole_signature(m, d))
        return agreed;
    FAULT(m, "mismatch: job %" PRId64 " is the same census as %s%s, but has different totals",
          d->whole, offer_name(d->first).message, d->shards > 1 ? " and its fellows" : "");
    return false;
}

static stallings_error census_name(const offer *o)
{
    buffer text = {0};
    stallings_error name;
    spec_describe(&text, &o->job.spec);
    error_format(&name, "%s", buffer_text(&text));
    buffer_clear(&text);
    return name;
}

static bool is_lacking(merger *m, const deal *d, const offer *o)
{
    return o->shards == d->shards && shards_total_of(&m->db, d->whole, o->shard) < 0;
}

/* A job whose other groups are paused or failed gives the whole those that are done. */
static void take_done_groups(merger *m, deal *d, const offer *first, const offer *end)
{
    for (const offer *o = first; o < end && !m->db.failed; o++) {
        stallings_error error;
        if (!o->is_stopped || !is_lacking(m, d, o))
            continue;
        if (!whole_take(m, &d->whole, o, &error))
            FAULT(m, "%s is not merged: %s", offer_name(o).message, error.message);
        else if (!m->db.failed)
            log_line(LEVEL_INFO, "merged the groups that are done in %s into job %" PRId64,
                     offer_name(o).message, d->whole);
        d->is_ours = d->whole != 0;
    }
}

static void name_stopped_groups(merger *m, const deal *d)
{
    int64_t stopped = 0;
    for (sqlite3_stmt *left = groups_list_left(&m->db, d->whole); sql_next(&m->db, left);) {
        const char *name = sql_column_text(left, GROUP_NAME);
        const char *state = sql_column_text(left, GROUP_STATE);
        const char *why = sql_column_text(left, GROUP_ERROR);
        if (strcmp(state, "unfinished") != 0 && ++stopped <= MOST_GROUPS_NAMED)
            FAULT(m, "job %" PRId64 ", line %s%s%.200s: %s%s%s", d->whole,
                  sql_column_text(left, GROUP_LINE), *name ? ", " : "", name, state,
                  *why ? ": " : "", why);
    }
    if (stopped)
        FAULT(m,
              "job %" PRId64 " lacks %" PRId64
              " paused or failed group%s, which group_states lists: resume the job where it ran, "
              "and merge again",
              d->whole, stopped, stopped == 1 ? "" : "s");
}

/* Names the offers that were presumably meant to fill the gaps. */
static void name_stand_ins(merger *m, const deal *d, const offer *first, const offer *end)
{
    for (const offer *o = first; o < end; o++)
        if (o->job.state != JOB_DONE && is_lacking(m, d, o))
            FAULT(m, "%s is unfinished: its state is %s", offer_name(o).message,
                  job_states[o->job.state]);
    for (size_t i = 0;
         d->shards > 1 && i < offers_count(m) && m->strangers_named < MOST_STRANGERS_NAMED; i++) {
        const offer *o = &offers_begin(m)[i];
        if (o->census == first->census || !is_lacking(m, d, o))
            continue;
        m->strangers_named++;
        FAULT(m, "mismatch: %s belongs to a different %s: %s", offer_name(o).message,
              spec_equal(&o->job.spec, &first->job.spec) ? "list" : "job", census_name(o).message);
    }
}

/* Names the target's jobs that wait for the same census, split in another way. */
static void name_rivals(merger *m, const deal *d)
{
    for (reader in = {catalog_of_target(m, &d->first->job)}; d->whole && in.rest.size;) {
        job j;
        if (job_read(&j, &m->db, get_i64(&in)) && j.id != d->whole && j.merged_from > 1 &&
            shards_whole_waits(&m->db, j.id) && job_equal(&j, &d->first->job))
            FAULT(
                m,
                "mismatch: job %" PRId64 " waits for the same census, but in %" PRId64
                " shards dealt at depth %" PRId64 "; these are %" PRId64 " at depth %" PRId64 "%s",
                j.id, j.merged_from, j.spec.shard_depth, d->shards, d->first->job.spec.shard_depth,
                j.spec.method == d->first->job.spec.method ? "" : ", by another search");
        job_clear(&j);
    }
}

/* Appends "1, 3-7, 9". */
static void list_missing(buffer *out, merger *m, const deal *d)
{
    sqlite3_stmt *held = shards_list_held(&m->db, d->whole, d->shards);
    int ranges = 0;
    for (int64_t from = 0; sql_next(&m->db, held); from = sqlite3_column_int64(held, 0) + 1) {
        int64_t last = sqlite3_column_int64(held, 0) - 1;
        if (last < from || ++ranges > MOST_RANGES_NAMED)
            continue;
        buffer_printf(out, "%s%" PRId64, out->size ? ", " : "", from);
        if (last > from)
            buffer_printf(out, "%s%" PRId64, last > from + 1 ? "-" : ", ", last);
    }
    if (ranges > MOST_RANGES_NAMED)
        buffer_add_text(out, ", ...");
}

static void name_missing(merger *m, const deal *d, int64_t missing)
{
    if (d->whole && d->first->job.spec.has_groups) {
        whole_settle(m, d->whole);
        name_stopped_groups(m, d);
    }
    if (d->shards == 1)
        return;
    name_rivals(m, d);
    buffer list = {0};
    list_missing(&list, m, d);
    FAULT(m, "missing shard%s %s (%" PRId64 " of the %" PRId64 " shards of %s)",
          missing > 1 ? "s" : "", buffer_text(&list), missing, d->shards,
          census_name(d->first).message);
    if (d->whole)
        FAULT(m, "job %" PRId64 " is not done until the rest are merged into %s", d->whole,
              m->db.path);
    buffer_clear(&list);
}

int64_t merge_census(merger *m, const offer *first, const offer *end)
{
    deal d = choose_deal(m, first, end);
    name_other_deals(m, &d, first, end);
    if (d.is_done && d.offered)
        log_line(LEVEL_INFO, "job %" PRId64 " already has all of %s", d.whole,
                 census_name(first).message);
    bool agreed = take_shards(m, &d);
    int64_t missing = d.is_done ? 0 : d.shards - count_held(m, &d);
    if (missing && !m->db.failed) {
        take_done_groups(m, &d, first, end);
        name_stand_ins(m, &d, first, end);
        name_missing(m, &d, missing);
    }
    if (missing || !agreed || m->db.failed)
        return 0;
    stallings_error error;
    if (d.is_done || whole_finish(m, d.whole, &error))
        return d.whole;
    if (!m->db.failed)
        FAULT(m, "job %" PRId64 " failed: %s", d.whole, error.message);
    return 0;
}
