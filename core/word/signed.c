/* Lists of words through the public header: built from signed integers, and read back. */
#include "core/word/signed.h"

#include "core/word/stream.h"
#include "core/word/words.h"

#include <stdlib.h>

stallings_status signed_check_rank(int ambient_rank, stallings_error *error)
{
    if (ambient_rank < 1)
        return error_set(error, STALLINGS_BAD_INPUT, "the ambient rank must be at least 1, not %d",
                         ambient_rank);
    if (ambient_rank > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_LIMIT, "ambient rank %d is over the limit of %d",
                         ambient_rank, STALLINGS_MAX_RANK);
    return STALLINGS_OK;
}

stallings_status signed_check_letter(int32_t g, int ambient_rank, stallings_error *error)
{
    if (g != 0 && g >= -ambient_rank && g <= ambient_rank)
        return STALLINGS_OK;
    return error_set(error, STALLINGS_BAD_INPUT, "%d is no letter of the free group of rank %d", g,
                     ambient_rank);
}

stallings_status stallings_words_new(stallings_words **words, int ambient_rank,
                                     stallings_error *error)
{
    stallings_status status = signed_check_rank(ambient_rank, error);
    *words = status ? NULL : words_new(ambient_rank);
    if (!status && !*words)
        return error_no_memory(error);
    return status;
}

stallings_status stallings_words_add(stallings_words *words, const int32_t *letters, size_t length,
                                     stallings_error *error)
{
    if (length > STALLINGS_MAX_LETTERS - words_start(words, words->count))
        return error_set(error, STALLINGS_LIMIT, "the words are over the limit of 2^30 letters");
    for (size_t i = 0; i < length; i++)
        if (signed_check_letter(letters[i], words->ambient_rank, error))
            return STALLINGS_BAD_INPUT;
    letter *word = malloc((length + 1) * sizeof *word);
    for (size_t i = 0; word && i < length; i++)
        word[i] = letter_from_signed(letters[i]);
    bool added = word && words_add(words, word, length);
    free(word);
    return added ? STALLINGS_OK : error_no_memory(error);
}

int stallings_words_ambient_rank(const stallings_words *words)
{
    return words->ambient_rank;
}

size_t stallings_words_count(const stallings_words *words)
{
    return words->count;
}

size_t stallings_words_length(const stallings_words *words, size_t i)
{
    return i < words->count ? words_length(words, i) : 0;
}

int32_t stallings_words_letter(const stallings_words *words, size_t i, size_t position)
{
    if (position >= stallings_words_length(words, i))
        return 0;
    return letter_to_signed(words_at(words, i)[position]);
}

stallings_status stallings_words_write(stallings_sink sink, void *context,
                                       const stallings_words *words, stallings_error *error)
{
    stream out;
    stream_open(&out, sink, context);
    if (words->count == 0)
        stream_add(&out, "1");
    for (size_t i = 0; i < words->count && !out.refused; i++) {
        if (i)
            stream_add(&out, ",");
        stream_add_word(&out, words_at(words, i), words_length(words, i), words->ambient_rank);
    }
    return stream_close(&out, error);
}
