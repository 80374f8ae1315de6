#include "daemon/scheduler/backlog.h"

#include "daemon/writer/state.h"
#include "schema/wire/wire_spec.h"

#include <math.h>
#include <stdlib.h>

static unit *add_unit(run *r, span from, span to, double effort)
{
    unit *u = malloc(sizeof *u + from.size + to.size);
    if (!u)
        return NULL;
    bool has_groups = r->spec.has_groups;
    *u = (unit){.next = r->waiting,
                .run = r,
                .from = {u->bytes, from.size},
                .to = {u->bytes + from.size, to.size},
                .effort = effort,
                .line = has_groups ? line_at(from, 1) : 1,
                .end = has_groups ? line_after(to, r->spec.last_line) : 2};
    memcpy(u->bytes, from.data, from.size);
    memcpy(u->bytes + from.size, to.data, to.size);
    r->waiting = u;
    r->units++;
    r->ranges += unit_is_range(u);
    return u;
}

/* Takes it off the list that *place is a link of. */
static void free_unit(unit **place)
{
    unit *u = *place;
    *place = u->next;
    u->run->units--;
    u->run->ranges -= unit_is_range(u);
    buffer_clear(&u->attempts);
    free(u);
}

bool backlog_add_run(backlog *a, int64_t number, span body)
{
    run *r = malloc(sizeof *r);
    if (!r)
        return false;
    reader in = {body};
    *r = (run){.next = a->runs, .number = number, .job_id = get_i64(&in), .awaits_units = true};
    a->runs = r;
    span spec = get_span(&in);
    r->group_seconds = get_double(&in);
    buffer_add(&r->spec_bytes, spec.data, spec.size);
    return !r->spec_bytes.failed && spec_get(&r->spec, spec, NULL);
}

/* Twice as far as is fair, so that the units are fetched again only now and then. */
static double horizon_at(double seconds)
{
    return 2 * seconds + SLICE_SECONDS;
}

bool backlog_add_units(run *r, span body)
{
    reader in = {body};
    r->horizon = horizon_at(get_double(&in));
    r->awaits_units = false;
    while (in.rest.size) {
        span from = get_span(&in);
        span to = get_span(&in);
        unit *u = add_unit(r, from, to, get_double(&in));
        if (!u)
            return false;
        u->seconds = get_double(&in);
        u->is_sized = get_i64(&in);
    }
    return true;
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
    while (r->waiting)
        free_unit(&r->waiting);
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

bool backlog_has_fresher(const run *r, double seconds)
{
    const unit *u = r->waiting;
    while (u && u->seconds >= seconds)
        u = u->next;
    return u || r->horizon < seconds;
}

void backlog_hold(run *r, int64_t line)
{
    for (unit *u = r->leased_out; u; u = u->next)
        u->is_held |= u->line == line;
    for (unit **place = &r->waiting; *place;) {
        if ((*place)->line == line)
            free_unit(place);
        else
            place = &(*place)->next;
    }
}

/* A group that was merely at hand when a unit's time ran out keeps its place. */
static bool goes_before(const unit *u, const unit *other)
{
    double lead = floor(2 * other->seconds / SLICE_SECONDS) - floor(2 * u->seconds / SLICE_SECONDS);
    return lead != 0 && u->line != other->line ? lead > 0 : span_compare(u->from, other->from) < 0;
}

unit *backlog_take(backlog *a, bool (*suits)(const unit *u, const void *worker), const void *worker)
{
    run *best = NULL;
    unit **best_place = NULL;
    for (run *r = a->runs; r; r = r->next) {
        if (best &&
            (r->leased > best->leased || (r->leased == best->leased && r->turn > best->turn)))
            continue;
        for (unit **place = &r->waiting; *place; place = &(*place)->next) {
            if ((best != r || goes_before(*place, *best_place)) && suits(*place, worker)) {
                best = r;
                best_place = place;
            }
        }
    }
    if (!best)
        return NULL;
    unit *u = *best_place;
    *best_place = u->next;
    u->next = best->leased_out;
    best->leased_out = u;
    best->leased++;
    best->turn = ++a->turns;
    return u;
}

static unit **end_lease(unit *u)
{
    unit **place = &u->run->leased_out;
    while (*place != u)
        place = &(*place)->next;
    u->run->leased--;
    return place;
}

void backlog_put_back(unit *u)
{
    unit **place = end_lease(u);
    if (u->is_held) {
        free_unit(place);
        return;
    }
    *place = u->next;
    u->next = u->run->waiting;
    u->run->waiting = u;
}

/* Sets the time of a group's units, and leaves them to the database if they are far from their
 * turn.
 */
static void set_seconds(run *r, int64_t line, double seconds, bool is_sized)
{
    if (seconds > 0 && r->units > (size_t)2 * UNITS_AT_A_TIME + 2 * r->leased)
        r->horizon = fmin(r->horizon, horizon_at(seconds));
    if (seconds > r->horizon ||
        (seconds > 0 && r->units > (size_t)2 * UNITS_AT_A_TIME + 2 * r->leased)) {
        backlog_hold(r, line);
        return;
    }
    for (int is_leased = 0; is_leased < 2; is_leased++) {
        for (unit *u = is_leased ? r->leased_out : r->waiting; u; u = u->next) {
            if (u->line == line) {
                u->seconds = seconds;
                u->is_sized |= is_sized;
            }
        }
    }
}

bool backlog_replace(unit *u, span cuts, span reports)
{
    run *r = u->run;
    bool ok = true;
    for (reader in = {u->is_held ? (span){0} : cuts}; ok && in.rest.size;) {
        census_cut cut = census_cut_get(&in);
        ok = add_unit(r, cut.from, census_cut_end(in, u->to), cut.effort);
    }
    /* Only the last group that was reported on can be unfinished. */
    group_report last = {0};
    for (reader in = {reports}; in.rest.size;)
        last = group_report_get(&in);
    bool is_first = last.line == u->line;
    double seconds = last.seconds + (is_first ? u->seconds : 0);
    bool is_sized = is_first && u->is_sized;
    free_unit(end_lease(u));
    if (r->spec.has_groups && last.line)
        set_seconds(r, last.line, seconds, is_sized);
    return ok;
}
