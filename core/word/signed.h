/* Letters as the public header gives them: g for generator g, from 1, and -g for its inverse. */
#ifndef CORE_WORD_SIGNED_H
#define CORE_WORD_SIGNED_H

#include "core/base/error.h"
#include "core/word/letter.h"

static inline letter letter_from_signed(int32_t g)
{
    return (letter)(g > 0 ? 2 * g - 2 : -2 * g - 1);
}

static inline int32_t letter_to_signed(letter x)
{
    return x % 2 ? -(x / 2 + 1) : x / 2 + 1;
}

stallings_status signed_check_rank(int ambient_rank, stallings_error *error);
stallings_status signed_check_letter(int32_t g, int ambient_rank, stallings_error *error);

#endif
