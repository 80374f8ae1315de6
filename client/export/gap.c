/* Writing GAP. */
#include "client/export/gap.h"

#include "core/word/cyclic.h"
#include "core/word/signed.h"

/* GAP multiplies a product out in quadratic time, so a longer word goes as a list of letters. */
enum { MOST_SYLLABLES = 200, LONGEST_PIECE = 24 };

void gap_write_free_group(buffer *out, int ambient_rank)
{
    if (ambient_rank > LETTER_ALPHABET) {
        buffer_printf(out, "F := FreeGroup(%d, \"x\");;\n", ambient_rank);
        return;
    }
    for (int g = 0; g < ambient_rank; g++)
        buffer_printf(out, "%s\"%c\"", g ? ", " : "F := FreeGroup(", 'a' + g);
    buffer_add_text(out, ");;\n");
}

static void add_number(buffer *out, const char *before, int32_t n)
{
    buffer_add_text(out, before);
    char *end = buffer_reserve(out, LONGEST_PIECE);
    if (!end)
        return;
    if (n < 0)
        *end++ = '-';
    out->size = (size_t)(decimal_spell(end, (uint32_t)(n < 0 ? -n : n)) - out->data);
}

static void write_product(buffer *out, const letter *word, size_t length)
{
    if (length == 0)
        buffer_add_text(out, "One(F)");
    for (size_t i = 0, end = 0; i < length; i = end) {
        while (end < length && word[end] == word[i])
            end++;
        add_number(out, i ? "*F." : "F.", word[i] / 2 + 1);
        int32_t power = (int32_t)(end - i) * (word[i] % 2 ? -1 : 1);
        if (power != 1)
            add_number(out, "^", power);
    }
}

static void write_letters(buffer *out, const letter *word, size_t length)
{
    buffer_add_text(out, "AssocWordByLetterRep(FamilyObj(One(F)), [");
    for (size_t i = 0; i < length; i++)
        add_number(out, i ? "," : "", letter_to_signed(word[i]));
    buffer_add_text(out, "])");
}

static void write_word(buffer *out, const letter *word, size_t length)
{
    size_t syllables = 1;
    for (size_t j = 1; j < length; j++)
        syllables += word[j] != word[j - 1];
    (syllables > MOST_SYLLABLES ? write_letters : write_product)(out, word, length);
}

void gap_write_subgroup(buffer *out, const stallings_words *generators)
{
    buffer_add_text(out, "Subgroup(F, [");
    for (size_t i = 0; i < generators->count; i++) {
        buffer_add_text(out, i ? ", " : "");
        write_word(out, words_at(generators, i), words_length(generators, i));
    }
    buffer_add_text(out, "])");
}

void gap_write_quotient(buffer *out, const stallings_words *own, const stallings_words *added)
{
    const char *before = "";
    buffer_add_text(out, "F / [");
    for (size_t k = 0; k < own->count + added->count; k++) {
        const stallings_words *list = k < own->count ? own : added;
        size_t i = k < own->count ? k : k - own->count;
        size_t length = words_length(list, i);
        if (!length)
            continue;
        size_t root = word_root(words_at(list, i), length);
        bool is_power = root > 1 && root < length;
        buffer_printf(out, "%s%s", before, is_power ? "(" : "");
        write_word(out, words_at(list, i), is_power ? root : length);
        if (is_power)
            add_number(out, ")^", (int32_t)(length / root));
        before = ", ";
    }
    buffer_add_text(out, "]");
}
