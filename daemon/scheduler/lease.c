#include "daemon/scheduler/lease.h"

#include "daemon/scheduler/blame.h"
#include "schema/job/lines.h"
#include "schema/program/clock.h"

#include <math.h>

/* A group among many is sized once it has had so long, since most end sooner than a plan would. */
static const double seconds_before_sizing = 1, seconds_before_sizing_rows = 0.1;

/* A lease is longer by the time that its lines might take to be folded. */
static const double input_bytes_per_second = 1e6;

/* Memory for rows: those waiting for the writer, and those being made by all workers together. */
enum {
    UNWRITTEN_BYTES = 16 << 20,
    LEASED_BYTES = 32 << 20,
    LEAST_ROW_BYTES = 128 << 10,
    MOST_ROW_BYTES = 2 << 20,
    ROW_BYTES_PER_INPUT_BYTE = 4,
    GROUP_BYTES = 32 << 10 /* several hundred groups */
};

static size_t clamp(size_t n, size_t least, size_t most)
{
    if (n < least)
        return least;
    return n < most ? n : most;
}

/* Attaches the next lines or groups: at least one, and about `bytes` of them. */
static void attach_lines(scheduler *s, wire_message *m, const run *r, size_t bytes)
{
    buffer_reset(&s->inputs);
    m->next_line = lines_fetch(&s->inputs, s->lists, r->job_id, &r->spec, line_at(m->from, 1),
                               line_after(m->to, r->spec.last_line), bytes);
    m->inputs = span_of(&s->inputs);
    if (s->lists->failed || s->inputs.failed)
        scheduler_fail(s, s->inputs.failed ? "out of memory" : s->lists->error.message);
}

/* After a setback a unit has a longer lease, so that a step that is merely slow gets to finish. */
void lease_confirm(scheduler *s, peer *p)
{
    p->has_taken = true;
    p->deadline = clock_now() + ldexp(s->lease_seconds, p->unit->strikes) +
                  (double)p->input_bytes / input_bytes_per_second;
}

/* A worker that waits for its unit goes on reporting, so silence means that the link is down. */
void lease_await_arrival(const scheduler *s, peer *p)
{
    double patience = fmax(s->lease_seconds, 2 * WIRE_HEARTBEAT_SECONDS);
    p->deadline = clock_now() + fmin(patience, 2 * WIRE_SILENCE_SECONDS);
}

/* After a setback a unit runs for less time, so that whatever ended it gets less chance. */
static void grant(scheduler *s, peer *p, unit *u)
{
    const run *r = u->run;
    size_t wanted = s->peer_count > 1 ? s->peer_count + 1 : 1;
    size_t units = unit_is_range(u) ? r->ranges : r->units;
    double seconds = fmin(fmin(SLICE_SECONDS, s->lease_seconds / 4),
                          r->group_seconds > 0 ? r->group_seconds : INFINITY);
    size_t row_bytes = clamp(LEASED_BYTES / s->peer_count, LEAST_ROW_BYTES, MOST_ROW_BYTES);
    wire_message m = {.type = WIRE_UNIT,
                      .lease = ++s->last_lease,
                      .successors = (int64_t)clamp(wanted > units ? wanted - units + 1 : 1, 1,
                                                   CENSUS_MAX_SUCCESSORS),
                      .effort = u->effort,
                      .spec = span_of(&r->spec_bytes),
                      .from = u->from,
                      .to = u->to,
                      .row_bytes = (int64_t)row_bytes,
                      .wants_size = r->spec.has_groups && !u->is_sized &&
                                    u->seconds >= (r->spec.count_only ? seconds_before_sizing
                                                                      : seconds_before_sizing_rows),
                      .milliseconds = (int64_t)(1000 * seconds) >> u->strikes};
    if (census_reads_lines(&r->spec))
        attach_lines(s, &m, r,
                     r->spec.has_groups ? GROUP_BYTES : row_bytes / ROW_BYTES_PER_INPUT_BYTE);
    p->is_idle = false;
    if (s->has_failed || sockets_send(s->socket_set, &p->address, &m) != SOCKETS_SENT) {
        backlog_put_back(u);
        return;
    }
    u->is_sized |= m.wants_size;
    p->unit = u;
    p->next_line = m.next_line;
    p->doing[0] = '\0';
    p->lease = m.lease;
    p->job_id = r->job_id;
    p->input_bytes = m.inputs.size;
    p->has_taken = p->is_hurried = false;
    p->leased_at = clock_now();
    if (p->is_child)
        lease_confirm(s, p);
    else
        lease_await_arrival(s, p);
}

static void hurry(scheduler *s, peer *p, size_t successors)
{
    p->is_hurried = true;
    sockets_send(
        s->socket_set, &p->address,
        &(wire_message){.type = WIRE_HURRY,
                        .lease = p->lease,
                        .successors = (int64_t)clamp(successors, 1, CENSUS_MAX_SUCCESSORS)});
}

/* Asks for the largest unit to be cut up, unless such an answer is on its way. */
static void split_largest(scheduler *s, size_t idle)
{
    peer *largest = NULL;
    for (peer *p = s->peers; p; p = p->next) {
        if (p->unit && p->is_hurried && clock_now() - p->leased_at < 2 * SLICE_SECONDS)
            return;
        if (p->unit && !p->is_hurried && (!largest || p->unit->effort > largest->unit->effort))
            largest = p;
    }
    if (largest)
        hurry(s, largest, 2 * (idle + 1));
}

void lease_hand_out(scheduler *s)
{
    if (mailbox_bytes(s->writer->inbox) >= UNWRITTEN_BYTES)
        return;
    double now = clock_now();
    bool has_waiting = backlog_has_waiting(&s->backlog);
    size_t idle = 0;
    blame_review(s, now);
    for (peer *p = s->peers; p; p = p->next) {
        if (!p->is_idle || blame_is_aside(p, now))
            continue;
        unit *u = has_waiting ? backlog_take(&s->backlog, blame_suits, p) : NULL;
        if (u) {
            grant(s, p, u);
            has_waiting = backlog_has_waiting(&s->backlog);
        }
        idle += p->is_idle;
    }
    if (idle)
        split_largest(s, idle);
}

void lease_make_room(scheduler *s)
{
    for (peer *p = s->peers; p; p = p->next)
        if (p->unit && !p->is_hurried)
            hurry(s, p, 1);
}

void lease_cancel(scheduler *s, const peer *p)
{
    sockets_send(s->socket_set, &p->address, &(wire_message){.type = WIRE_STOP, .lease = p->lease});
}

void lease_take_back(peer *p)
{
    backlog_put_back(p->unit);
    p->unit = NULL;
}

void lease_drop_run(scheduler *s, run *r)
{
    if (!r)
        return;
    for (peer *p = s->peers; p; p = p->next) {
        if (p->unit && p->unit->run == r) {
            lease_cancel(s, p);
            lease_take_back(p);
        }
        if (p->job_id == r->job_id)
            p->job_id = 0;
    }
    backlog_remove_run(&s->backlog, r);
}
