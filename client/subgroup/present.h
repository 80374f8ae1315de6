/* The command `presentation`. */
#ifndef CLIENT_SUBGROUP_PRESENT_H
#define CLIENT_SUBGROUP_PRESENT_H

#include "client/common/command.h"

int run_presentation(const arguments *args);

#endif
