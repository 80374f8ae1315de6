#include "core/word/words.h"

#include <stdlib.h>

stallings_words *words_new(int ambient_rank)
{
    stallings_words *words = malloc(sizeof *words);
    if (!words)
        return NULL;
    *words =
        (stallings_words){.ambient_rank = ambient_rank, .letter_capacity = 64, .word_capacity = 8};
    words->letters = malloc(words->letter_capacity * sizeof *words->letters);
    words->ends = malloc(words->word_capacity * sizeof *words->ends);
    if (words->letters && words->ends)
        return words;
    stallings_words_free(words);
    return NULL;
}

void stallings_words_free(stallings_words *words)
{
    if (!words)
        return;
    free(words->letters);
    free(words->ends);
    free(words);
}

static bool make_room(stallings_words *words, size_t letters)
{
    if (letters > words->letter_capacity) {
        size_t doubled = 2 * words->letter_capacity;
        size_t capacity = letters > doubled ? letters : doubled;
        letter *grown = realloc(words->letters, capacity * sizeof *grown);
        if (!grown)
            return false;
        words->letters = grown;
        words->letter_capacity = capacity;
    }
    if (words->count == words->word_capacity) {
        size_t capacity = 2 * words->count + 1;
        size_t *grown = realloc(words->ends, capacity * sizeof *grown);
        if (!grown)
            return false;
        words->ends = grown;
        words->word_capacity = capacity;
    }
    return true;
}

bool words_add(stallings_words *words, const letter *word, size_t length)
{
    size_t start = words_start(words, words->count);
    if (!make_room(words, start + length))
        return false;
    size_t end = start;
    for (size_t i = 0; i < length; i++) {
        if (end > start && words->letters[end - 1] == letter_inverse(word[i]))
            end--;
        else
            words->letters[end++] = word[i];
    }
    words->ends[words->count++] = end;
    return true;
}

void word_spell(buffer *out, const letter *word, size_t length, int ambient_rank)
{
    char *end =
        buffer_reserve(out, length * (ambient_rank > LETTER_ALPHABET ? LETTER_MAX_TEXT : 1) + 1);
    if (!end)
        return;
    if (length == 0)
        *end++ = '1';
    for (size_t i = 0; i < length; i++)
        end = letter_spell(end, word[i], ambient_rank);
    out->size = (size_t)(end - out->data);
}

void words_spell(buffer *out, const stallings_words *words)
{
    if (words->count == 0)
        buffer_add_text(out, "1");
    for (size_t i = 0; i < words->count; i++) {
        if (i)
            buffer_add_text(out, ",");
        word_spell(out, words_at(words, i), words_length(words, i), words->ambient_rank);
    }
}
