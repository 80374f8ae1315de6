/* The group that a command's operands lie in: a free group, or with --relators a presented one. The
 * functions that return an int return an exit status, and have complained unless it is 0. */
#ifndef CLIENT_SUBGROUP_AMBIENT_H
#define CLIENT_SUBGROUP_AMBIENT_H

#include "client/common/answer.h"
#include "core/group/presentation/presentation.h"

typedef struct {
    int ambient_rank;     /* 0 until something has fixed it */
    bool rank_inferred;   /* from the generators used */
    const char *alphabet; /* from --alphabet or the presentation, or NULL */
    presentation group;   /* `relators` is NULL for a free group */
    int64_t max_cosets;   /* 0 for the default */
    buffer text;          /* of --relators */
} ambient_group;

/* Reads --rank, --alphabet, --relators and --max-cosets. Clear the group even on failure. */
int ambient_read(ambient_group *g, const arguments *args);
void ambient_clear(ambient_group *g);

/* Fixes the ambient rank at what the operands came to, which is more than the relators' only if
 * that was inferred. */
int ambient_set_rank(ambient_group *g, int ambient_rank, const arguments *args);

/* Prints the presentation's notes on stderr, and then `more` lines like them. */
void ambient_print_notes(const ambient_group *g, const char *more);

/* The field `group`, if there are relators. */
void ambient_answer_group(answer *a, const ambient_group *g);

/* The field `in_alphabet`, if the generators have names of their own: the words in those. */
stallings_status ambient_answer_words(answer *a, const ambient_group *g,
                                      const stallings_words *words, stallings_error *error);

#endif
