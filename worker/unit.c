#include "worker/unit.h"

#include "core/census/row.h"
#include "schema/job/spec.h"
#include "schema/program/clock.h"

/* Looking for messages takes system calls, and a unit cut at once would only be cut again. */
static const double seconds_between_looks = 0.001;

typedef struct {
    census_unit unit;
    daemon_link *link;
    int64_t lease;
    double deadline, next_look;
} running_unit;

static bool is_hurried(running_unit *s)
{
    bool hurried = false;
    wire_message m;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    while (link_receive(s->link, &m, &frame, 0)) {
        if (m.type == WIRE_HURRY && m.lease == s->lease) {
            s->unit.successors = (uint32_t)m.successors;
            hurried = true;
        }
    }
    zmq_msg_close(&frame);
    return hurried;
}

static bool time_is_up(census_unit *unit)
{
    running_unit *s = (running_unit *)unit;
    double now = clock_now();
    if (now >= s->deadline)
        return true;
    if (now < s->next_look)
        return false;
    s->next_look = now + seconds_between_looks;
    return is_hurried(s) || link_should_stop(s->link);
}

static void close_census(unit_cache *cache)
{
    census_close(cache->census);
    cache->census = NULL;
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
    return spec_get(&cache->spec, spec, error) &&
           census_open(&cache->census, &cache->spec, error) == STALLINGS_OK;
}

static bool send_result(unit_cache *cache, daemon_link *link, int64_t lease, stallings_error *error)
{
    buffer_reset(&cache->totals);
    buffer_reset(&cache->sorted);
    tally_put(&cache->totals, &cache->yield.totals);
    rows_put_sorted(&cache->sorted, span_of(&cache->yield.rows));
    /* One row may take 200 MiB, so no more than two copies are held at a time. */
    if (buffer_is_huge(&cache->yield.rows))
        buffer_clear(&cache->yield.rows);
    wire_message result = {.type = WIRE_RESULT,
                           .lease = lease,
                           .effort = cache->yield.effort,
                           .totals = span_of(&cache->totals),
                           .covers = span_of(&cache->yield.covers.cells),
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
    running_unit s = {.unit = {.from = message->from,
                               .to = message->to,
                               .effort = message->effort,
                               .inputs = message->inputs,
                               .next_line = message->next_line,
                               .row_bytes = (size_t)message->row_bytes,
                               .successors = (uint32_t)message->successors,
                               .time_is_up = time_is_up},
                      .link = link,
                      .lease = message->lease,
                      .deadline = now + 1e-3 * (double)message->milliseconds,
                      .next_look = now + seconds_between_looks};
    stallings_error error;
    if (open_census(cache, message->spec, &error) &&
        census_run(&cache->yield, cache->census, &s.unit, &error) == STALLINGS_OK &&
        send_result(cache, link, message->lease, &error))
        return;
    /* If memory is short, even this message may need what the unit has taken. */
    unit_cache_clear(cache);
    buffer_clear(&link->outgoing);
    link_send(link, &(wire_message){.type = WIRE_FAILED,
                                    .lease = message->lease,
                                    .text = {error.message, strlen(error.message)}});
}
