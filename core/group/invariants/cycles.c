/* Cycle types: passports, the genus, and whether relators hold. */
#include "core/group/invariants/cycles.h"

#include "core/base/scratch.h"

#include <stdlib.h>

int32_t *cycles_count(const stallings_subgroup *h, const letter *word, size_t length)
{
    size_t n = (size_t)h->vertices;
    int32_t *cycles = calloc((n + 1) * sizeof *cycles + n, 1);
    if (!cycles)
        return NULL;
    bool *seen = (bool *)(cycles + n + 1);
    for (vertex start = 0; start < h->vertices; start++) {
        if (seen[start])
            continue;
        int32_t size = 0;
        for (vertex v = start; !seen[v]; v = graph_read(h, v, word, length), size++)
            seen[v] = true;
        cycles[size]++;
        cycles[0]++;
    }
    return cycles;
}

bool cycles_genus(int64_t *genus, const stallings_subgroup *h)
{
    buffer scratch = {0};
    coset_action a = action_of(h);
    int64_t cycles = cycles_passport(NULL, &scratch, &a);
    buffer_clear(&scratch);
    *genus = cycles_euler(&a, cycles);
    return cycles != 0;
}

/* Counts the cycles of `image` by length, using it up. Returns the greatest length. */
static int32_t count_lengths(int32_t *count, int64_t *total, int32_t *image, int32_t degree)
{
    int32_t longest = 0;
    for (int32_t start = 0, left = degree; left; start++) {
        int32_t size = 0;
        for (int32_t v = start, next = 0; (next = image[v]) >= 0; v = next, size++)
            image[v] = -1;
        count[size]++;
        *total += size > 0;
        left -= size;
        longest = size > longest ? size : longest;
    }
    return longest;
}

/* Writes the counted lengths as a list and a comma, unless `end` is NULL, and zeroes the counts. */
static char *spell_lengths(char *end, int32_t *count, int32_t longest)
{
    if (!end) {
        memset(count, 0, ((size_t)longest + 1) * sizeof *count);
        return NULL;
    }
    *end++ = '[';
    for (int32_t size = longest; size > 0; size--) {
        for (; count[size]; count[size]--) {
            end = decimal_spell(end, (uint32_t)size);
            *end++ = ',';
        }
    }
    count[0] = 0;
    end[-1] = ']';
    *end++ = ',';
    return end;
}

int64_t cycles_passport(buffer *out, buffer *scratch, const coset_action *a)
{
    size_t n = (size_t)a->degree;
    int32_t *count = scratch_zeros(scratch, 3 * n + 1, sizeof *count);
    char *end = out ? buffer_reserve(out, ((size_t)a->ambient_rank + 1) * (2 * n + 2) + 1) : NULL;
    if (!count || (out && !end))
        return 0;
    int32_t *image = count + n + 1;
    int32_t *product = image + n;
    int64_t total = 0;
    if (end)
        *end++ = '[';
    for (size_t x = 0; x < action_letters(a); x += 2) {
        for (int32_t v = 0; v < a->degree; v++) {
            image[v] = action_step(a, v, x);
            product[v] = action_step(a, x ? product[v] : v, x);
        }
        end = spell_lengths(end, count, count_lengths(count, &total, image, a->degree));
    }
    end = spell_lengths(end, count, count_lengths(count, &total, product, a->degree));
    if (end) {
        end[-1] = ']';
        out->size = (size_t)(end - out->data);
    }
    return total;
}

size_t cycles_root(const letter *word, size_t length)
{
    size_t root = length;
    for (size_t rest = length, p = 2; rest > 1; p++) {
        if (p * p > rest)
            p = rest;
        for (; rest % p == 0; rest /= p)
            if (memcmp(word, word + root / p, (root - root / p) * sizeof *word) == 0)
                root /= p;
    }
    return root;
}

stallings_status cycles_check_relators(const stallings_subgroup *h, const stallings_words *relators,
                                       stallings_error *error)
{
    if (!graph_is_cover(h))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the subgroup has infinite index, and this needs a finite one");
    if (relators && graph_check_ranks(h->ambient_rank, relators->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    for (size_t i = 0; relators && i < relators->count; i++) {
        size_t length = words_length(relators, i);
        size_t root = cycles_root(words_at(relators, i), length);
        int32_t *cycles = cycles_count(h, words_at(relators, i), root);
        if (!cycles)
            return error_no_memory(error);
        bool fixed = true;
        for (size_t size = 2; size <= (size_t)h->vertices; size++)
            fixed = fixed && (!cycles[size] || length % (root * size) == 0);
        free(cycles);
        if (!fixed)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "relator %zu moves a coset: the subgroup is not one of that group",
                             i + 1);
    }
    return STALLINGS_OK;
}
