/* Gathers small pieces of text into large ones for a sink. A refusal sticks. */
#ifndef CORE_WORD_STREAM_H
#define CORE_WORD_STREAM_H

#include "core/base/error.h"
#include "core/word/letter.h"

enum { STREAM_SIZE = 8192, STREAM_PIECE = 16 };

typedef struct {
    stallings_sink sink;
    void *context;
    bool refused;
    char *end; /* a writer moves this past what it wrote */
    char data[STREAM_SIZE];
} stream;

static inline void stream_open(stream *s, stallings_sink sink, void *context)
{
    s->sink = sink;
    s->context = context;
    s->refused = false;
    s->end = s->data;
}

static inline void stream_flush(stream *s)
{
    s->refused = s->refused || !s->sink(s->context, s->data, (size_t)(s->end - s->data));
    s->end = s->data;
}

/* The end, with room for STREAM_PIECE bytes after it. */
static inline char *stream_room(stream *s)
{
    if (s->end > s->data + STREAM_SIZE - STREAM_PIECE)
        stream_flush(s);
    return s->end;
}

/* Adds at most STREAM_PIECE bytes. */
static inline void stream_add(stream *s, const char *piece)
{
    char *end = stream_room(s);
    while (*piece)
        *end++ = *piece++;
    s->end = end;
}

static inline void stream_add_word(stream *s, const letter *word, size_t length, int ambient_rank)
{
    if (length == 0)
        stream_add(s, "1");
    for (size_t i = 0; i < length; i++)
        s->end = letter_spell(stream_room(s), word[i], ambient_rank);
}

static inline stallings_status stream_close(stream *s, stallings_error *error)
{
    stream_flush(s);
    return s->refused ? error_set(error, STALLINGS_IO, "cannot write the output") : STALLINGS_OK;
}

#endif
