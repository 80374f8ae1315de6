/* Telling a list from a word, by looking ahead from the start of an item. */
#ifndef CORE_WORD_PARSE_LIST_AHEAD_H
#define CORE_WORD_PARSE_LIST_AHEAD_H

#include "core/word/parse/parser.h"

/* The list being read. */
typedef struct {
    const char *opener;               /* NULL for the whole text */
    bool is_call;                     /* Group(...), or the right of := */
    bool is_inside;                   /* the relators of a presentation */
    bool has_comma;                   /* between two items */
    const char *after_break;          /* an item that only a line break parts from the last */
    size_t items, generators, quoted; /* how many there are, are a bare generator, are in quotes */
    const char *inner;                /* the item that is a list */
    const char *ones; /* an item such as [1,1], which could be a list of identities */
} word_list;

static inline bool is_quote(int c)
{
    return c == '"' || c == '\'';
}

enum { NO_CALL, PLAIN_CALL };

/* Whether the bracket at hand is a word in signed integers. (1) and {1} are the identity. */
bool list_integers_ahead(const parser *r, const word_list *list);

/* Moves to the bracket of Group(, Subgroup(, F.subgroup( or sub<, if one is at hand. Where the call
 * first names the ambient group, returns the character that ends the name. */
int list_take_call(parser *r);

/* Whether a list in brackets is at hand. */
bool list_ahead(const parser *r);

/* Whether the bracket at hand, after `call`, may open a list within `outer`. */
bool list_fits(const parser *r, const word_list *outer, int call);

/* As list_ahead, where commutators are read: [u,v] or (u,v) is a list only if it can be one. */
bool list_ahead_in_dialect(const parser *r, const word_list *outer);

#endif
