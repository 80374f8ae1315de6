#include "core/group/quotient/spelling.h"

#include "core/word/cyclic.h"

enum { LONGEST_INNER_ROOT = 64, BRACKETS = 2, EXPONENT = 2 /* characters, as a rule */ };

typedef struct {
    size_t root, times;
} power;

/* The power at the start of the word that saves the most, or else its first letter. */
static power first_power(const letter *word, size_t length)
{
    power best = {1, 1};
    size_t saved = 0;
    for (size_t root = 1; 2 * root <= length && root <= LONGEST_INNER_ROOT; root++) {
        size_t end = root;
        while (end < length && word[end] == word[end - root])
            end++;
        size_t repeated = end / root * root - root;
        size_t cost = EXPONENT + (root > 1 ? BRACKETS : 0);
        if (repeated > saved + cost) {
            saved = repeated - cost;
            best = (power){root, end / root};
        }
    }
    return best;
}

/* Each root is at most half its word, so the recursion is shallow. */
void spell_with_powers(buffer *out, const letter *word, size_t length, int ambient_rank)
{
    size_t root = word_root(word, length);
    for (size_t done = 0; done < length;) {
        power p =
            root < length ? (power){root, length / root} : first_power(word + done, length - done);
        if (p.root == 1) {
            word_spell(out, word + done, 1, ambient_rank);
        } else {
            buffer_add_text(out, "(");
            spell_with_powers(out, word + done, p.root, ambient_rank);
            buffer_add_text(out, ")");
        }
        if (p.times > 1)
            buffer_printf(out, "^%zu", p.times);
        done += p.root * p.times;
    }
}
