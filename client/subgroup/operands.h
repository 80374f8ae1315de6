/* The operands of the commands on single subgroups: words, permutations or a graph, in a free or a
 * presented group. The functions that return an int return an exit status, and have complained
 * unless it is 0.
 *
 *     operand_set o;
 *     int status = operands_take(&o, args, SUBGROUP_AND_WORD);
 *     if (!status)
 *         ... o.subgroups[0] and o.words[1], and at last operands_answer_end(&a, &o) ...
 *     operands_clear(&o); */
#ifndef CLIENT_SUBGROUP_OPERANDS_H
#define CLIENT_SUBGROUP_OPERANDS_H

#include "client/subgroup/ambient.h"
#include "client/subgroup/sources.h"
#include "core/group/cosets/permutations.h"

#define SUBGROUP_HELP                                                                              \
    "A subgroup is words between commas, as in aaB,bab or '<a^2*b^-1, b*a*b>'; a capital\n"        \
    "is an inverse. @FILE reads it from a file, and @- from standard input."

/* For a command that takes presented_options. */
#define PRESENTED_HELP                                                                             \
    SUBGROUP_HELP "\nWith --relators it lies in that group, and must have finite index."

/* --rank and --alphabet. */
extern const option ambient_options[];

/* --relators, --max-cosets, --permutations and --base. */
extern const option presented_options[];

typedef enum {
    EACH_A_SUBGROUP,   /* one operand or two */
    SUBGROUP_AND_WORD, /* the second is a single word */
    ALL_ONE_SUBGROUP   /* any number of operands, or --graph */
} operand_shape;

typedef struct {
    ambient_group ambient;
    stallings_words *words[2];        /* as typed; NULL for permutations or a graph */
    labelled_graph graph;             /* of --graph */
    stallings_subgroup *subgroups[2]; /* with relators, the preimages in the free group */
    permutation_traits traits;        /* of the last permutations read */
} operand_set;

/* Reads the operands and makes their subgroups. Clear the set even on failure. */
int operands_take(operand_set *o, const arguments *args, operand_shape shape);
void operands_clear(operand_set *o);

/* Frees all but the ambient group. */
void operands_release(operand_set *o);

/* The three steps of operands_take: reading, which already makes subgroups of permutations; folding
 * in the free group; and coset enumeration, if there are relators. */
int operands_parse(operand_set *o, const arguments *args, operand_shape shape);
int operands_fold_first(operand_set *o, size_t count);
int operands_enumerate(operand_set *o);

/* Ends an answer with the ambient rank and the group. */
void operands_answer_end(answer *a, const operand_set *o);

#endif
