/* How many CPUs this process can keep busy. */
#ifndef SCHEMA_PROGRAM_CPUS_H
#define SCHEMA_PROGRAM_CPUS_H

#include "core/base/machine.h"

#define cpus_usable machine_cpus

#endif
