/* A worker played by the test, to say what no real one would, at moments of the test's choosing. */
#ifndef TESTS_SUPPORT_IMPOSTOR_H
#define TESTS_SUPPORT_IMPOSTOR_H

#include "schema/wire/wire.h"

typedef struct {
    void *context, *socket;
    buffer frame;
    wire_message heard; /* the last message awaited; it points into `frame` */
    census_yield yield;
    buffer totals;
} impostor;

/* To the daemon of census.db. */
impostor impostor_connect(void);
void impostor_close(impostor *w);

void impostor_send(impostor *w, const wire_message *m);
void impostor_send_bytes(impostor *w, const void *bytes, size_t size, bool more_frames);

/* Skips messages until one of this type comes. */
const wire_message *impostor_await(impostor *w, wire_type type);

/* Asks for a unit, and gives the true RESULT for the first stretch of it, without sending that. */
wire_message impostor_compute(impostor *w);

#endif
