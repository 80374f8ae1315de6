/* Reading words and labelled graphs as people write them; docs/words.md has the syntax.
 *
 * `ambient_rank` and `alphabet` mean what they do for stallings_words_parse. An error's message
 * leaves out its place, which is in `line` and `column`. Costs are linear in the text and the
 * letters made. */
#ifndef CORE_WORD_PARSE_PARSE_H
#define CORE_WORD_PARSE_PARSE_H

#include "core/word/words.h"

typedef struct {
    const char *text;
    size_t size;
    bool is_file;     /* the bytes of a saved file, whose lines together make one list */
    bool single_word; /* anything but exactly one word is refused */
} parse_text;

/* Reads `count` texts into as many lists, with one notation and one ambient rank for all. On
 * failure every list is NULL, and *failed (unless NULL) is the text at fault: 0 if the fault has no
 * place. */
stallings_status parse_together(stallings_words **out, const parse_text *texts, size_t count,
                                size_t *failed, int ambient_rank, const char *alphabet,
                                stallings_error *error);

/* A connected graph, not yet folded. Vertices are numbered in the order they were first named. */
typedef struct {
    int ambient_rank;
    uint32_t vertices, base;
    size_t edge_count;
    struct graph_edge {
        uint32_t from;
        uint32_t to;
        letter label; /* a generator or an inverse */
    } * edges;
} labelled_graph;

/* Reads a saved file of lines `from letter to`. `base` names a vertex; NULL is the first one. A
 * graph that is not connected is refused. On failure *out is empty. */
stallings_status parse_graph_file(labelled_graph *out, const char *bytes, size_t size,
                                  const char *base, int ambient_rank, const char *alphabet,
                                  stallings_error *error);

/* Frees the edges and leaves an empty graph. */
void labelled_graph_clear(labelled_graph *graph);

/* Appends "SOURCE:LINE:COLUMN: message", without the parts that are NULL or 0. */
void parse_error_describe(buffer *out, const char *source_name, const stallings_error *error);

#endif
