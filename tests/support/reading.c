#include "tests/support/reading.h"

#include "core/word/parse/parse.h"

const char *reading_of(stallings_status status, stallings_words *words,
                       const stallings_error *error)
{
    buffer b = {0};
    if (status == STALLINGS_OK) {
        buffer_printf(&b, "%d: ", words->ambient_rank);
        words_spell(&b, words);
    } else {
        CHECK(words == NULL);
        buffer_add_text(&b, status == STALLINGS_BAD_INPUT ? "refused "
                            : status == STALLINGS_LIMIT   ? "limit "
                                                          : "failed ");
        parse_error_describe(&b, NULL, error);
    }
    const char *result = text("%s", buffer_text(&b));
    buffer_clear(&b);
    stallings_words_free(words);
    return result;
}
