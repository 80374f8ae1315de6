/* Telling a title or a header from words. Any run of letters is a word at rank 26, so this goes by
 * likelihood; it only ever leads to a refusal, which brackets around the line will lift. */
#ifndef CORE_WORD_TEXT_TITLE_H
#define CORE_WORD_TEXT_TITLE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    TITLE_NO,       /* it has the signs of a formula, or capitals inside words */
    TITLE_POSSIBLE, /* "H,K" */
    TITLE_READABLE, /* "Knoten": it could be said aloud */
    TITLE_LIKELY,   /* "Untergruppen", "name" */
    TITLE_CERTAIN   /* "generators", "Knot census" */
} title_look;

/* O(1): a long line is no title. */
title_look title_judge(const char *line, size_t size);

#endif
