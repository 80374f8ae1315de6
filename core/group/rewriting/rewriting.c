/* The moves of tietze.h leave generators that are edges of the coset graph. Only a presentation
 * that comes out small has its generators changed further. */
#include "core/group/rewriting/rewriting.h"

#include "core/group/invariants/cycles.h"
#include "core/group/rewriting/explore.h"

#include <stdlib.h>
#include <string.h>

/* For each coset but the first, the letter that leads back along the spanning tree. */
static void find_parents(letter *back, const coset_action *a)
{
    int32_t met = 1;
    for (int32_t v = 0; v < a->degree; v++)
        for (unsigned x = 0; x < action_letters(a); x++)
            if (action_step(a, v, x) == met)
                back[met++] = letter_inverse(x);
}

/* Appends the loop that leaves the tree at v by the letter x. `word` has room for it. */
static bool add_loop(stallings_words *words, letter *word, const letter *back,
                     const coset_action *a, int32_t v, letter x)
{
    letter *first = word + a->degree;
    letter *end = first;
    for (int32_t u = v; u; u = action_step(a, u, back[u]))
        *--first = letter_inverse(back[u]);
    *end++ = x;
    for (int32_t u = action_step(a, v, x); u; u = action_step(a, u, back[u]))
        *end++ = back[u];
    return words_add(words, first, (size_t)(end - first));
}

/* Lists the generators that are left, and gives each its new number. */
static stallings_status list_generators(subgroup_presentation *p, int32_t *number, const tietze *t,
                                        const coset_action *a)
{
    size_t letters = action_letters(a);
    size_t n = (size_t)a->degree;
    schreier_letter *label = malloc(n * letters * sizeof *label);
    letter *back = calloc(3 * n, sizeof *back);
    p->generators = words_new(a->ambient_rank);
    p->kept = calloc(t->left + 1, sizeof *p->kept);
    stallings_status status =
        label && back && p->generators && p->kept ? STALLINGS_OK : STALLINGS_NO_MEMORY;
    if (!status) {
        schreier_label(label, a);
        find_parents(back, a);
    }
    for (size_t i = 0; !status && i < n * letters; i += 2) {
        if (label[i] == SCHREIER_TREE || t->generators[label[i] / 2].dropped)
            continue;
        p->kept[p->rank] = label[i] / 2;
        number[label[i] / 2] = (int32_t)p->rank++;
        if (!add_loop(p->generators, back + n, back, a, (int32_t)(i / letters),
                      (letter)(i % letters)))
            status = STALLINGS_NO_MEMORY;
        else if (words_start(p->generators, p->rank) > STALLINGS_MAX_LETTERS)
            status = STALLINGS_LIMIT;
    }
    free(label);
    free(back);
    return status;
}

/* Copies a relator in the new numbers, inverted if that leaves fewer inverses. */
static void copy_relator(schreier_letter *out, const tietze *t, const tietze_relator *r,
                         const int32_t *number)
{
    size_t inverses = 0;
    size_t invertible = 0;
    for (size_t k = 0; k < r->length; k++) {
        inverses += r->letters[k] & 1;
        invertible += !t->generators[r->letters[k] / 2].involution;
    }
    bool invert = 2 * inverses > invertible;
    for (size_t k = 0; k < r->length; k++) {
        schreier_letter x =
            invert ? tietze_inverse(t, r->letters[r->length - 1 - k]) : r->letters[k];
        out[k] = 2 * number[x / 2] + x % 2;
    }
}

static stallings_status list_relators(subgroup_presentation *p, const int32_t *number,
                                      const tietze *t)
{
    p->letters = calloc(t->letters + 1, sizeof *p->letters);
    p->starts = calloc(t->count + 1, sizeof *p->starts);
    if (!p->letters || !p->starts)
        return STALLINGS_NO_MEMORY;
    for (; p->count < t->count; p->count++) {
        copy_relator(p->letters + p->starts[p->count], t, &t->relators[p->count], number);
        p->starts[p->count + 1] = p->starts[p->count] + t->relators[p->count].length;
    }
    return STALLINGS_OK;
}

stallings_words *rewriting_relators(const subgroup_presentation *p)
{
    size_t size = p->count ? p->starts[p->count] : 0;
    letter *letters = calloc(size + 1, sizeof *letters);
    stallings_words *words = words_new(p->rank ? (int)p->rank : 1);
    bool ok = letters && words && (p->rank || words_add(words, letters, 1));
    for (size_t i = 0; ok && i < size; i++)
        letters[i] = (letter)p->letters[i];
    for (size_t i = 0; ok && i < p->count; i++)
        ok = words_add(words, letters + p->starts[i], p->starts[i + 1] - p->starts[i]);
    free(letters);
    if (ok)
        return words;
    stallings_words_free(words);
    return NULL;
}

/* Takes over a presentation in other generators, which get numbers of their own. */
static bool adopt(subgroup_presentation *p, const simplified *s)
{
    size_t letters = letters_in(s->relators);
    size_t room = letters + letters_in(s->images) + 1;
    stallings_words *generators = substitute(s->originals, p->generators, false);
    stallings_words_free(p->generators);
    free(p->letters);
    p->generators = generators;
    if (!(p->letters = malloc(room * sizeof *p->letters)) || !generators)
        return false;
    for (size_t g = 0; g < p->rank; g++) {
        size_t length = words_length(s->images, g);
        for (size_t k = 0; k < length; k++)
            p->letters[k] = (schreier_letter)(2 * p->numbers + words_at(s->images, g)[k]);
        tietze_define(&p->dropped, (tietze_definition){p->letters, length, (size_t)p->kept[g]});
    }
    p->rank = generators->count;
    for (size_t g = 0; g < p->rank; g++)
        p->kept[g] = (int32_t)p->numbers++;
    for (size_t k = 0; k < letters; k++)
        p->letters[k] = s->relators->letters[k];
    p->count = s->relators->count;
    memcpy(p->starts + 1, s->relators->ends, p->count * sizeof *p->starts);
    return !p->dropped.failed;
}

static bool change_generators(subgroup_presentation *p)
{
    if (p->rank < 2 || p->rank > EXPLORE_MOST_RANK || !p->count ||
        p->starts[p->count] > EXPLORE_MOST_LETTERS)
        return true;
    stallings_words *relators = rewriting_relators(p);
    simplified s = {0};
    bool ok = relators && simplify_nothing(&s, relators) && simplify_further(&s, NULL);
    /* A letter or two is not worth the shape that the user knows, such as Coxeter's. */
    if (ok &&
        (s.originals->count < p->rank || 8 * letters_in(s.relators) <= 7 * letters_in(relators)))
        ok = adopt(p, &s);
    simplify_clear(&s);
    stallings_words_free(relators);
    return ok;
}

stallings_status rewriting_present(subgroup_presentation *p, const stallings_subgroup *h,
                                   const stallings_words *relators, stallings_error *error)
{
    *p = (subgroup_presentation){0};
    stallings_status status = cycles_check_relators(h, relators, error);
    if (status)
        return status;
    coset_action a = action_of(h);
    tietze t;
    buffer scratch = {0};
    int32_t *number = calloc(schreier_rank(&a), sizeof *number);
    if (!tietze_init(&t, schreier_rank(&a)) || !number ||
        !schreier_trace(tietze_add, &t, &a, relators, &scratch) || !tietze_simplify(&t))
        status = t.letters > STALLINGS_MAX_LETTERS ? STALLINGS_LIMIT : STALLINGS_NO_MEMORY;
    if (!status)
        status = list_generators(p, number, &t, &a);
    if (!status)
        status = list_relators(p, number, &t);
    p->numbers = t.rank;
    p->dropped = t.dropped;
    t.dropped = (buffer){0};
    if (!status && !change_generators(p))
        status = STALLINGS_NO_MEMORY;
    tietze_clear(&t);
    buffer_clear(&scratch);
    free(number);
    if (!status)
        return status;
    rewriting_clear(p);
    if (status == STALLINGS_LIMIT)
        return error_set(error, status, "the presentation is over the limit of 2^30 letters");
    return error_no_memory(error);
}

void rewriting_spell(buffer *out, const subgroup_presentation *p, size_t i)
{
    for (size_t k = p->starts[i]; k < p->starts[i + 1]; k++) {
        char text[16];
        char *end = letter_spell(text, (unsigned)p->letters[k], (int)p->rank);
        buffer_add(out, text, (size_t)(end - text));
    }
}

void rewriting_clear(subgroup_presentation *p)
{
    stallings_words_free(p->generators);
    free(p->letters);
    free(p->starts);
    free(p->kept);
    buffer_clear(&p->dropped);
    *p = (subgroup_presentation){0};
}
