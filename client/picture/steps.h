/* A small folding drawn step by step, one pair of edges at a time, as it is done on paper. */
#ifndef CLIENT_PICTURE_STEPS_H
#define CLIENT_PICTURE_STEPS_H

#include "core/word/parse/parse.h"

/* Append one DOT picture with a frame for each fold, and a last one for `h`, which is what the
 * graph or the words fold to. More than SKETCH_MAX_EDGES edges or letters are refused. */
stallings_status steps_of_graph(buffer *out, const labelled_graph *graph,
                                const stallings_subgroup *h, stallings_error *error);
stallings_status steps_of_words(buffer *out, const stallings_words *words,
                                const stallings_subgroup *h, stallings_error *error);

#endif
