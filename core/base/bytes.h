/* Binary encoding: little-endian numbers and length-prefixed strings. Reading past the end sets
 * `failed` and gives zeros, so a reader checks once, at the end. */
#ifndef CORE_BASE_BYTES_H
#define CORE_BASE_BYTES_H

#include "core/base/buffer.h"
#include "core/base/rng.h"

#include <endian.h>
#include <string.h>

/* Bytes that someone else owns. */
typedef struct {
    const char *data;
    size_t size;
} span;

typedef struct {
    span rest;
    bool failed;
} reader;

static inline span span_of(const buffer *b)
{
    return (span){b->data, b->size};
}

/* Lexicographic, a prefix coming first: the order of SQLite's text and blobs. */
static inline int span_compare(span a, span b)
{
    size_t shared = a.size < b.size ? a.size : b.size;
    int order = shared ? memcmp(a.data, b.data, shared) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static inline span span_of_text(const char *text)
{
    return (span){text, text ? strlen(text) : 0};
}

/* Folds the bytes into a running hash. The digests of lists are made so, and it must never change.
 */
static inline uint64_t span_hash(uint64_t hash, span s)
{
    hash = rng_mix(hash, s.size);
    for (size_t at = 0; at < s.size; at += sizeof hash) {
        uint64_t word = 0;
        if (s.size - at >= sizeof word)
            memcpy(&word, s.data + at, sizeof word);
        else
            memcpy(&word, s.data + at, s.size - at);
        hash = rng_mix(hash, le64toh(word));
    }
    return hash;
}

static inline void put_u32(buffer *out, uint32_t n)
{
    n = htole32(n);
    buffer_add(out, &n, sizeof n);
}

static inline void put_i64(buffer *out, int64_t n)
{
    uint64_t bits = htole64((uint64_t)n);
    buffer_add(out, &bits, sizeof bits);
}

static inline void put_double(buffer *out, double x)
{
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    put_i64(out, bits);
}

static inline void put_span(buffer *out, span s)
{
    put_u32(out, (uint32_t)s.size);
    buffer_add(out, s.data, s.size);
}

static inline span get_bytes(reader *in, size_t size)
{
    if (size > in->rest.size) {
        in->failed = true;
        in->rest.size = 0;
        size = 0;
    }
    span taken = {size ? in->rest.data : "", size};
    if (size)
        in->rest = (span){in->rest.data + size, in->rest.size - size};
    return taken;
}

static inline uint32_t get_u32(reader *in)
{
    uint32_t n = 0;
    span s = get_bytes(in, sizeof n);
    if (s.size)
        memcpy(&n, s.data, sizeof n);
    return le32toh(n);
}

static inline int64_t get_i64(reader *in)
{
    uint64_t low = get_u32(in);
    return (int64_t)(low | (uint64_t)get_u32(in) << 32);
}

static inline double get_double(reader *in)
{
    int64_t bits = get_i64(in);
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

static inline span get_span(reader *in)
{
    return get_bytes(in, get_u32(in));
}

#endif
