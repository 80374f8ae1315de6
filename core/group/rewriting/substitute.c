#include "core/group/rewriting/substitute.h"

#include "core/base/scratch.h"
#include "core/word/cyclic.h"

static stallings_words *unless_failed(stallings_words *words, bool ok)
{
    if (!ok)
        stallings_words_free(words);
    return ok ? words : NULL;
}

stallings_words *substitute_one(int ambient_rank, int g, const letter *value, size_t length)
{
    stallings_words *out = words_new(ambient_rank);
    bool ok = out;
    for (letter x = 0; ok && x < 2 * ambient_rank; x += 2)
        ok = x == 2 * g ? words_add(out, value, length) : words_add(out, &x, 1);
    return unless_failed(out, ok);
}

bool substitute_add_relator(stallings_words *relators, letter *word, size_t length)
{
    length = word_reduce_cyclically(word, length);
    return !length || words_add(relators, word, length);
}

/* Returns the end of what it wrote. */
static letter *spell_value(letter *out, const stallings_words *values, letter x)
{
    const letter *value = words_at(values, x / 2U);
    size_t length = words_length(values, x / 2U);
    for (size_t k = 0; k < length; k++)
        out[k] = x & 1 ? letter_inverse(value[length - 1 - k]) : value[k];
    return out + length;
}

stallings_words *substitute(const stallings_words *words, const stallings_words *values,
                            bool cyclic)
{
    stallings_words *out = words_new(values->ambient_rank);
    buffer scratch = {0};
    bool ok = out;
    for (size_t i = 0; ok && i < words->count; i++) {
        size_t length = 0;
        for (size_t k = words_start(words, i); k < words->ends[i]; k++)
            length += words_length(values, words->letters[k] / 2U);
        letter *word = scratch_array(&scratch, length + 1, sizeof *word);
        letter *end = word;
        for (size_t k = words_start(words, i); word && k < words->ends[i]; k++)
            end = spell_value(end, values, words->letters[k]);
        ok = word &&
             (cyclic ? substitute_add_relator(out, word, length) : words_add(out, word, length));
    }
    buffer_clear(&scratch);
    return unless_failed(out, ok);
}
