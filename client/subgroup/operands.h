/* The operands of the commands on single subgroups: text, @FILE, or @- for standard input.
 * The functions that return an int return an exit status, and have complained unless it is 0. */
#ifndef CLIENT_SUBGROUP_OPERANDS_H
#define CLIENT_SUBGROUP_OPERANDS_H

#include "client/command/answer.h"
#include "core/word/parse/parse.h"

#define SUBGROUP_HELP                                                                              \
    "A subgroup is words between commas, as in aaB,bab or '<a^2*b^-1, b*a*b>'; a capital\n"        \
    "is an inverse. @FILE reads it from a file, and @- from standard input."

/* --rank and --alphabet. */
extern const option ambient_options[];

/* Whether neither was given. */
bool operands_infer_rank(const arguments *args);

/* Ends an answer with the ambient rank, and whether that was inferred. */
void operands_end_answer(answer *a, int ambient_rank, const arguments *args);

/* Reads each operand into its own list, all in one free group. With `last_is_word`, the last must
 * be a single word. On failure the lists are NULL. */
int operands_read(stallings_words **lists, const arguments *args, bool last_is_word);

/* Reads all the operands into one list. */
int operands_read_together(stallings_words **words, const arguments *args);

/* Folds each of the one or two operands. The caller frees `subgroups`, even on failure. */
int operands_fold(stallings_subgroup *subgroups[2], const arguments *args);

/* Reads the file that --graph names, with --base. */
int operands_read_graph(labelled_graph *graph, const arguments *args);

/* The exit status for the result of a call, after complaining if that failed. */
int conclude(stallings_status status, const stallings_error *error);

#endif
