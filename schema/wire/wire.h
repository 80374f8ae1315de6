/* The messages between daemon and workers, each one ZeroMQ frame. docs/protocol.md gives their
 * layout and meaning. Decoding trusts nothing, and copies nothing. */
#ifndef SCHEMA_WIRE_WIRE_H
#define SCHEMA_WIRE_WIRE_H

#include "schema/wire/wire_spec.h"

enum { WIRE_VERSION = 3, WIRE_MAX_BYTES = 256 << 20, WIRE_MAX_TEXT = 500 };

/* An idle worker reports this often, and either side gives up on the other after so long. */
#define WIRE_HEARTBEAT_SECONDS 1.0
#define WIRE_SILENCE_SECONDS 5.0

/* Why a handshake is refused, as the status in ZMTP's ERROR command. */
#define WIRE_UNKNOWN_KEY "400"
#define WIRE_WRONG_SERVER_KEY "500"

typedef enum {
    WIRE_REFUSED, /* the same in every version */
    WIRE_READY,
    WIRE_WAIT,
    WIRE_UNIT,
    WIRE_HURRY,
    WIRE_RESULT,
    WIRE_FAILED,
    WIRE_TAKEN,
    WIRE_BUSY,
    WIRE_STOP,
    WIRE_TYPES
} wire_type;

static inline bool wire_is_from_worker(wire_type type)
{
    return type == WIRE_READY || type == WIRE_TAKEN || type == WIRE_BUSY || type == WIRE_RESULT ||
           type == WIRE_FAILED;
}

/* A message has the fields of its type. */
typedef struct {
    wire_type type;
    int64_t lease;       /* all but REFUSED; in READY and WAIT the worker's last, or 0 */
    span text;           /* REFUSED and FAILED: why. READY: the host's name. BUSY: with what */
    int64_t pid, parent; /* READY */
    int64_t successors;  /* UNIT and HURRY */
    double effort;       /* UNIT: estimated. RESULT: spent */
    int64_t line;        /* FAILED and BUSY: the group at hand, or 0 */
    double seconds;      /* and its time under this lease */
    int64_t is_certain;  /* FAILED: whether any worker would */

    span spec, from, to, inputs; /* UNIT */
    int64_t next_line, row_bytes, milliseconds, wants_size;

    span totals, covers, groups, cuts, rows; /* RESULT */
} wire_message;

void wire_encode(buffer *out, const wire_message *m);

typedef enum { WIRE_SOUND, WIRE_MALFORMED, WIRE_OTHER_VERSION } wire_verdict;

/* The message's spans point into `frame`. O(1). */
wire_verdict wire_decode(wire_message *m, span frame, stallings_error *error);

/* Whether a RESULT has the shape of an answer to the unit `from` .. `to` of this census: its cuts
 * lie in order inside the unit, and its rows are well formed and agree with its totals. Linear. */
bool wire_check_result(const wire_message *m, const census_spec *spec, span from, span to,
                       stallings_error *error);

#endif
