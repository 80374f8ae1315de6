/* Relators in the forms that low_index takes: lists of signed generators from 1, or SnapPy's words,
 * which are in a, b, ... up to rank 26 and in x1, x2, ... above, with capitals for inverses. */
#ifndef CLIENT_PYTHON_NATIVE_LOW_INDEX_WORDS_H
#define CLIENT_PYTHON_NATIVE_LOW_INDEX_WORDS_H

#include "native.h"

/* Appends a sequence of them. `name` is the argument's, for messages. */
bool low_index_words_add(stallings_words *words, PyObject *sequence, const char *name);

#endif
