#include "worker/unit.h"

#include "core/census/lines.h"
#include "core/census/row.h"
#include "schema/job/spec.h"
#include "schema/program/clock.h"
#include "schema/where/where.h"

#include <math.h>
#include <stdio.h>

/* Looking for messages takes system calls, and a unit cut at once would only be cut again. */
static const double seconds_between_looks = 0.001;

static const double least_seconds_between_reports = 0.01;

typedef struct running_unit {
    census_unit unit;
    daemon_link *link;
    int64_t lease;
    double deadline, next_look;
    double next_report, seconds_between_reports;
    bool is_hurried;
    bool is_abandoned; /* nobody waits for its result */
} running_unit;

static void look_for_messages(running_unit *s, double now)
{
    if (now < s->next_look)
        return;
    s->next_look = now + seconds_between_looks;
    wire_message m;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    while (link_receive(s->link, &m, &frame, 0)) {
        s->is_abandoned |= m.type == WIRE_STOP && m.lease == s->lease;
        if (m.type == WIRE_HURRY && m.lease == s->lease) {
            s->unit.successors = (uint32_t)m.successors;
            s->is_hurried = true;
        }
    }
    zmq_msg_close(&frame);
    s->is_hurried |= s->is_abandoned || link_should_stop(s->link);
}

static bool time_is_up(census_unit *unit)
{
    running_unit *s = (running_unit *)unit;
    double now = clock_now();
    if (now < s->deadline)
        look_for_messages(s, now);
    return now >= s->deadline || s->is_hurried;
}

static wire_message about_group(const running_unit *s, wire_type type, const char *text)
{
    return (wire_message){.type = type,
                          .lease = s->lease,
                          .text = span_of_text(text),
                          .line = s->unit.line,
                          .seconds = s->unit.line ? census_clock() - s->unit.line_started : 0};
}

/* A step that cannot be cut keeps its lease by reporting, until the daemon says stop. */
static bool goes_on(watch *w, const char *stage, double share)
{
    running_unit *s = ((unit_cache *)w)->running;
    double now = clock_now();
    if (!s || now < s->next_report)
        return !s || !s->is_abandoned;
    s->next_report = now + s->seconds_between_reports;
    look_for_messages(s, now);
    s->is_abandoned |= link_should_stop(s->link);
    char text[80];
    if (share < 0)
        snprintf(text, sizeof text, "%s", stage);
    else
        snprintf(text, sizeof text, "%s, %.0f%%", stage, floor(100 * share));
    wire_message busy = about_group(s, WIRE_BUSY, text);
    return !s->is_abandoned && (link_send(s->link, &busy), true);
}

static void close_census(unit_cache *cache)
{
    census_close(cache->census);
    cache->census = NULL;
    where_close(cache->spec.filter);
    cache->spec.filter = NULL;
    spec_clear(&cache->spec);
}

void unit_cache_clear(unit_cache *cache)
{
    close_census(cache);
    census_yield_clear(&cache->yield);
    buffer_clear(&cache->spec_bytes);
    buffer_clear(&cache->totals);
    buffer_clear(&cache->sorted);
}

static bool open_census(unit_cache *cache, span spec, stallings_error *error)
{
    if (cache->census && span_compare(spec, span_of(&cache->spec_bytes)) == 0)
        return true;
    close_census(cache);
    buffer_reset(&cache->spec_bytes);
    buffer_add(&cache->spec_bytes, spec.data, spec.size);
    if (!spec_get(&cache->spec, spec, error))
        return false;
    cache->watch.goes_on = goes_on;
    cache->spec.watch = &cache->watch;
    return (!cache->spec.condition || (cache->spec.filter = where_open(&cache->spec, error))) &&
           census_open(&cache->census, &cache->spec, error) == STALLINGS_OK;
}

static bool send_result(unit_cache *cache, daemon_link *link, int64_t lease, stallings_error *error)
{
    buffer_reset(&cache->totals);
    buffer_reset(&cache->sorted);
    tally_put(&cache->totals, &cache->yield.totals);
    if (cache->spec.packed)
        buffer_add(&cache->sorted, cache->yield.rows.data, cache->yield.rows.size);
    else
        rows_put_sorted(&cache->sorted, span_of(&cache->yield.rows));
    /* One row may take 200 MiB, so no more than two copies are held at a time. */
    if (buffer_is_huge(&cache->yield.rows))
        buffer_clear(&cache->yield.rows);
    wire_message result = {.type = WIRE_RESULT,
                           .lease = lease,
                           .effort = cache->yield.effort,
                           .totals = span_of(&cache->totals),
                           .covers = span_of(&cache->yield.covers.cells),
                           .groups = span_of(&cache->yield.groups),
                           .cuts = span_of(&cache->yield.cuts),
                           .rows = span_of(&cache->sorted)};
    bool is_sent = !cache->totals.failed && !cache->sorted.failed && link_send(link, &result);
    if (buffer_is_huge(&cache->sorted))
        buffer_clear(&cache->sorted);
    return is_sent || error_false(error, "out of memory");
}

void unit_run(unit_cache *cache, daemon_link *link, const wire_message *message)
{
    double now = clock_now();
    double seconds = 1e-3 * (double)message->milliseconds;
    running_unit s = {.unit = {.from = message->from,
                               .to = message->to,
                               .effort = message->effort,
                               .inputs = message->inputs,
                               .next_line = message->next_line,
                               .row_bytes = (size_t)message->row_bytes,
                               .successors = (uint32_t)message->successors,
                               .wants_size = message->wants_size,
                               .time_is_up = time_is_up},
                      .link = link,
                      .lease = message->lease,
                      .deadline = now + seconds,
                      .next_look = now + seconds_between_looks,
                      .next_report = now + seconds,
                      .seconds_between_reports = fmax(seconds, least_seconds_between_reports)};
    stallings_error error;
    cache->running = &s;
    stallings_status status = open_census(cache, message->spec, &error)
                                  ? census_run(&cache->yield, cache->census, &s.unit, &error)
                                  : STALLINGS_IO;
    cache->running = NULL;
    if (status == STALLINGS_OK &&
        (s.is_abandoned || send_result(cache, link, message->lease, &error)))
        return;
    /* If memory is short, even this message may need what the unit has taken. */
    unit_cache_clear(cache);
    buffer_clear(&link->outgoing);
    wire_message failure = about_group(&s, WIRE_FAILED, error.message);
    failure.is_certain = status == STALLINGS_LIMIT || status == STALLINGS_BAD_INPUT;
    if (!s.is_abandoned)
        link_send(link, &failure);
}
