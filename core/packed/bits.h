/* Streams of bits, the highest of each byte first. */
#ifndef CORE_PACKED_BITS_H
#define CORE_PACKED_BITS_H

#include "core/base/bytes.h"

typedef struct {
    buffer *out;
    uint64_t pending; /* in its lowest `count` bits */
    unsigned count;
} bit_writer;

/* Up to 32 bits. */
static inline void bits_put(bit_writer *w, uint64_t bits, unsigned count)
{
    w->pending = w->pending << count | bits;
    w->count += count;
    if (w->count < 32)
        return;
    w->count -= 32;
    buffer_add(w->out, &(uint32_t){htobe32((uint32_t)(w->pending >> w->count))}, 4);
}

/* Fills the last byte with zeros. */
static inline void bits_finish(bit_writer *w)
{
    uint32_t rest = htobe32((uint32_t)(w->pending << (32 - w->count)));
    buffer_add(w->out, &rest, (w->count + 7) / 8);
    w->count = 0;
}

/* It reads zeros past the end. */
typedef struct {
    span bytes;
    size_t at; /* in bits */
} bit_reader;

/* The next 57 bits or more, from the top. */
static inline uint64_t bits_peek(const bit_reader *r)
{
    uint64_t word = 0;
    size_t byte = r->at / 8;
    if (byte + sizeof word <= r->bytes.size)
        memcpy(&word, r->bytes.data + byte, sizeof word);
    else if (byte < r->bytes.size)
        memcpy(&word, r->bytes.data + byte, r->bytes.size - byte);
    return be64toh(word) << r->at % 8;
}

/* From 1 to 32 bits. */
static inline uint32_t bits_get(bit_reader *r, unsigned count)
{
    uint64_t bits = bits_peek(r) >> (64 - count);
    r->at += count;
    return (uint32_t)bits;
}

/* Whether just the zeros that fill the last byte are left. */
static inline bool bits_are_spent(const bit_reader *r)
{
    return (r->at + 7) / 8 == r->bytes.size && bits_peek(r) == 0;
}

#endif
