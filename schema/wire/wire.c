#include "schema/wire/wire.h"

static const char magic[4] = {'S', 'T', 'A', 'L'};

/* One description of each layout serves both ways: `out` is set to encode, `in` to decode. */
typedef struct {
    buffer *out;
    reader in;
} codec;

static void number(codec *c, int64_t *n, int64_t min, int64_t max)
{
    if (c->out) {
        put_i64(c->out, *n);
        return;
    }
    *n = get_i64(&c->in);
    c->in.failed |= *n < min || *n > max;
}

static void effort(codec *c, double *x)
{
    if (c->out) {
        put_double(c->out, *x < CENSUS_MAX_EFFORT ? *x : CENSUS_MAX_EFFORT);
        return;
    }
    *x = get_double(&c->in);
    c->in.failed |= !(*x >= 0 && *x <= CENSUS_MAX_EFFORT);
}

static void bytes(codec *c, span *s, size_t max)
{
    if (c->out) {
        put_span(c->out, (span){s->data, max == WIRE_MAX_TEXT && s->size > max ? max : s->size});
        return;
    }
    *s = get_span(&c->in);
    c->in.failed |= s->size > max;
}

static void code_body(codec *c, wire_message *m)
{
    if (m->type != WIRE_REFUSED)
        number(c, &m->lease, INT64_MIN, INT64_MAX);
    if (m->type == WIRE_REFUSED || m->type == WIRE_READY || m->type == WIRE_FAILED ||
        m->type == WIRE_BUSY)
        bytes(c, &m->text, WIRE_MAX_TEXT);
    if (m->type == WIRE_FAILED || m->type == WIRE_BUSY) {
        number(c, &m->line, 0, CENSUS_MAX_LINE);
        effort(c, &m->seconds);
    }
    if (m->type == WIRE_FAILED)
        number(c, &m->is_certain, 0, 1);
    if (m->type == WIRE_READY) {
        number(c, &m->pid, 0, INT32_MAX);
        number(c, &m->parent, 0, INT32_MAX);
    }
    if (m->type == WIRE_UNIT || m->type == WIRE_HURRY)
        number(c, &m->successors, 1, CENSUS_MAX_SUCCESSORS);
    if (m->type == WIRE_UNIT || m->type == WIRE_RESULT)
        effort(c, &m->effort);
    if (m->type == WIRE_UNIT) {
        number(c, &m->milliseconds, 0, INT32_MAX);
        number(c, &m->row_bytes, 1, WIRE_MAX_BYTES);
        number(c, &m->next_line, 0, INT64_MAX);
        number(c, &m->wants_size, 0, 1);
        bytes(c, &m->spec, WIRE_MAX_BYTES);
        bytes(c, &m->from, CENSUS_MAX_POSITION);
        bytes(c, &m->to, CENSUS_MAX_POSITION);
        bytes(c, &m->inputs, WIRE_MAX_BYTES);
    }
    if (m->type == WIRE_RESULT) {
        bytes(c, &m->totals, WIRE_MAX_BYTES);
        bytes(c, &m->covers, WIRE_MAX_BYTES);
        bytes(c, &m->groups, WIRE_MAX_BYTES);
        bytes(c, &m->cuts, WIRE_MAX_BYTES);
        bytes(c, &m->rows, WIRE_MAX_BYTES);
    }
}

void wire_encode(buffer *out, const wire_message *m)
{
    wire_message copy = *m;
    buffer_add(out, magic, sizeof magic);
    put_u32(out, WIRE_VERSION);
    put_u32(out, m->type);
    code_body(&(codec){.out = out}, &copy);
}

wire_verdict wire_decode(wire_message *m, span frame, stallings_error *error)
{
    codec c = {.in = {frame}};
    span start = get_bytes(&c.in, sizeof magic);
    uint32_t version = get_u32(&c.in);
    uint32_t type = get_u32(&c.in);
    if (c.in.failed || memcmp(start.data, magic, sizeof magic) != 0)
        return error_set(error, WIRE_MALFORMED, "not a stallings message");
    if (version != WIRE_VERSION && type != WIRE_REFUSED)
        return error_set(error, WIRE_OTHER_VERSION,
                         "protocol version %u, where the other side speaks version %d", version,
                         WIRE_VERSION);
    if (type >= WIRE_TYPES)
        return error_set(error, WIRE_MALFORMED, "unknown message type %u", type);
    *m = (wire_message){.type = (wire_type)type};
    code_body(&c, m);
    if (c.in.failed || c.in.rest.size)
        return error_set(error, WIRE_MALFORMED,
                         "a message of type %u is truncated, too long or out of range", type);
    return WIRE_SOUND;
}
