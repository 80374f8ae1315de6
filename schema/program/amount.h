/* Numbers as people read them. */
#ifndef SCHEMA_PROGRAM_AMOUNT_H
#define SCHEMA_PROGRAM_AMOUNT_H

#include <stdint.h>

typedef struct {
    char text[40];
} amount;

amount amount_exact(int64_t n);     /* 1,160,780 */
amount amount_rough(double n);      /* 950, 1.2 million, 5.5e+20 */
amount amount_of_bytes(double n);   /* 830 MB */
amount amount_of_seconds(double n); /* 0.25 s, 3 min 20 s, 2.5 days */

#endif
