#include "core/word/words.h"
#include "tests/support/test.h"

static const char *spelled(int rank, const letter *word, size_t length)
{
    stallings_words *words = words_new(rank);
    REQUIRE(words && words_add(words, word, length) && words_add(words, word, 1));
    buffer b = {0};
    words_spell(&b, words);
    const char *result = text("%s", buffer_text(&b));
    buffer_clear(&b);
    stallings_words_free(words);
    return result;
}

TEST(words_are_reduced_as_they_are_added)
{
    CHECK_TEXT(spelled(2, (letter[]){0, 2, 3, 0, 3}, 5), "aaB,a");
    CHECK_TEXT(spelled(2, (letter[]){1, 2, 3, 0}, 4), "1,A");
}

TEST(letters_are_numbered_above_rank_26)
{
    CHECK_TEXT(spelled(26, (letter[]){0, 51}, 2), "aZ,a");
    CHECK_TEXT(spelled(1024, (letter[]){0, 2047}, 2), "x1X1024,x1");
}
