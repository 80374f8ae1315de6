#include "daemon/scheduler/backlog.h"

#include "schema/wire/wire_spec.h"

#include <stdlib.h>

static void enlist(unit *u)
{
    unit **place = &u->run->waiting;
    while (*place && span_compare((*place)->from, u->from) < 0)
        place = &(*place)->next;
    u->next = *place;
    *place = u;
}

static bool add_unit(run *r, span from, span to, double effort)
{
    unit *u = malloc(sizeof *u + from.size + to.size);
    if (!u)
        return false;
    *u = (unit){.run = r,
                .from = {u->bytes, from.size},
                .to = {u->bytes + from.size, to.size},
                .effort = effort};
    memcpy(u->bytes, from.data, from.size);
    memcpy(u->bytes + from.size, to.data, to.size);
    enlist(u);
    r->units++;
    return true;
}

static void free_unit(unit *u)
{
    buffer_clear(&u->attempts);
    free(u);
}

bool backlog_add_run(backlog *a, int64_t number, span body)
{
    run *r = malloc(sizeof *r);
    if (!r)
        return false;
    reader in = {body};
    *r = (run){.next = a->runs, .number = number, .job_id = get_i64(&in)};
    a->runs = r;
    span spec = get_span(&in);
    buffer_add(&r->spec_bytes, spec.data, spec.size);
    bool ok = !r->spec_bytes.failed && spec_get(&r->spec, spec, NULL);
    while (ok && in.rest.size) {
        span from = get_span(&in);
        span to = get_span(&in);
        ok = add_unit(r, from, to, get_double(&in));
    }
    return ok;
}

run *backlog_find_run(const backlog *a, int64_t number)
{
    run *r = a->runs;
    while (r && r->number != number)
        r = r->next;
    return r;
}

void backlog_remove_run(backlog *a, run *r)
{
    run **place = &a->runs;
    while (*place != r)
        place = &(*place)->next;
    *place = r->next;
    for (unit *u = r->waiting, *next; u; u = next) {
        next = u->next;
        free_unit(u);
    }
    spec_clear(&r->spec);
    buffer_clear(&r->spec_bytes);
    free(r);
}

bool backlog_has_waiting(const backlog *a)
{
    const run *r = a->runs;
    while (r && !r->waiting)
        r = r->next;
    return r != NULL;
}

unit *backlog_take(backlog *a, bool (*suits)(const unit *u, const void *worker), const void *worker)
{
    run *best = NULL;
    unit **best_place = NULL;
    for (run *r = a->runs; r; r = r->next) {
        if (best &&
            (r->leased > best->leased || (r->leased == best->leased && r->turn > best->turn)))
            continue;
        unit **place = &r->waiting;
        while (*place && !suits(*place, worker))
            place = &(*place)->next;
        if (*place) {
            best = r;
            best_place = place;
        }
    }
    if (!best)
        return NULL;
    unit *u = *best_place;
    *best_place = u->next;
    best->leased++;
    best->turn = ++a->turns;
    return u;
}

void backlog_put_back(unit *u)
{
    u->run->leased--;
    enlist(u);
}

bool backlog_replace(unit *u, span cuts)
{
    bool ok = true;
    for (reader in = {cuts}; ok && in.rest.size;) {
        census_cut cut = census_cut_get(&in);
        span to = census_cut_end(in, u->to);
        ok = add_unit(u->run, cut.from, to, cut.effort);
    }
    u->run->leased--;
    u->run->units--;
    free_unit(u);
    return ok;
}
