/* stallings kernel. */
#ifndef CLIENT_SUBGROUP_KERNEL_H
#define CLIENT_SUBGROUP_KERNEL_H

#include "client/common/command.h"

extern const option kernel_options[];

int run_kernel(const arguments *args);

#endif
