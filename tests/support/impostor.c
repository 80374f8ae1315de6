#include "tests/support/impostor.h"

#include "schema/job/spec.h"
#include "schema/program/clock.h"
#include "tests/support/test.h"

#include <zmq.h>

enum { PATIENCE_MILLISECONDS = 90000 };

impostor impostor_connect(void)
{
    impostor w = {.context = zmq_ctx_new()};
    w.socket = zmq_socket(w.context, ZMQ_DEALER);
    zmq_setsockopt(w.socket, ZMQ_RCVTIMEO, &(int){PATIENCE_MILLISECONDS}, sizeof(int));
    zmq_setsockopt(w.socket, ZMQ_LINGER, &(int){0}, sizeof(int));
    REQUIRE(zmq_connect(w.socket, "ipc://census.db-socket") == 0);
    return w;
}

void impostor_close(impostor *w)
{
    zmq_close(w->socket);
    zmq_ctx_term(w->context);
    buffer_clear(&w->frame);
    buffer_clear(&w->totals);
    census_yield_clear(&w->yield);
}

void impostor_send_bytes(impostor *w, const void *bytes, size_t size, bool more_frames)
{
    REQUIRE(zmq_send(w->socket, bytes, size, more_frames ? ZMQ_SNDMORE : 0) >= 0);
}

void impostor_send(impostor *w, const wire_message *m)
{
    buffer bytes = {0};
    wire_encode(&bytes, m);
    impostor_send_bytes(w, bytes.data, bytes.size, false);
    buffer_clear(&bytes);
}

const wire_message *impostor_await(impostor *w, wire_type type)
{
    double deadline = clock_now() + PATIENCE_MILLISECONDS / 1e3;
    do {
        zmq_msg_t frame;
        zmq_msg_init(&frame);
        REQUIRE(zmq_msg_recv(&frame, w->socket, 0) >= 0 && clock_now() < deadline);
        buffer_reset(&w->frame);
        buffer_add(&w->frame, zmq_msg_data(&frame), zmq_msg_size(&frame));
        zmq_msg_close(&frame);
        REQUIRE(wire_decode(&w->heard, span_of(&w->frame), NULL) == WIRE_SOUND);
    } while (w->heard.type != type);
    return &w->heard;
}

static bool at_once(census_unit *running)
{
    (void)running;
    return true;
}

wire_message impostor_compute(impostor *w)
{
    impostor_send(
        w, &(wire_message){
               .type = WIRE_READY, .lease = w->heard.lease, .text = {"impostor", 8}, .pid = 1});
    const wire_message *unit = impostor_await(w, WIRE_UNIT);
    impostor_send(w, &(wire_message){.type = WIRE_TAKEN, .lease = unit->lease});
    census_spec spec;
    census *c = NULL;
    census_unit running = {.from = unit->from,
                           .to = unit->to,
                           .inputs = unit->inputs,
                           .next_line = unit->next_line,
                           .row_bytes = (size_t)unit->row_bytes,
                           .successors = 1,
                           .time_is_up = at_once};
    REQUIRE(spec_get(&spec, unit->spec, NULL) && census_open(&c, &spec, NULL) == STALLINGS_OK);
    REQUIRE(census_run(&w->yield, c, &running, NULL) == STALLINGS_OK);
    census_close(c);
    spec_clear(&spec);
    buffer_reset(&w->totals);
    tally_put(&w->totals, &w->yield.totals);
    return (wire_message){.type = WIRE_RESULT,
                          .lease = unit->lease,
                          .effort = w->yield.effort,
                          .totals = span_of(&w->totals),
                          .covers = span_of(&w->yield.covers.cells),
                          .groups = span_of(&w->yield.groups),
                          .cuts = span_of(&w->yield.cuts),
                          .rows = span_of(&w->yield.rows)};
}
