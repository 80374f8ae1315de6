/* The families of commands. Each is an array that ends with {0}, and main.c lists them. */
#ifndef CLIENT_COMMON_FAMILIES_H
#define CLIENT_COMMON_FAMILIES_H

#include "client/common/command.h"

/* Queuing, computing, watching and steering jobs. */
extern const command run_commands[], submit_commands[], status_commands[], steer_commands[];
extern const command distinguish_commands[], find_commands[], key_commands[];

/* On one subgroup or two, with no database. */
extern const command fold_commands[]; /* those whose answer is a subgroup */
extern const command member_commands[], orbit_commands[];
extern const command question_commands[]; /* the others whose answer is yes or no */
extern const command minimize_commands[], extensions_commands[]; /* in a free group only */

/* On what jobs have found. */
extern const command export_commands[], report_commands[], verify_commands[], merge_commands[];

#endif
