#include "core/group/rewriting/simplify.h"

#include "core/group/rewriting/explore.h"
#include "core/group/rewriting/tietze.h"

#include <stdlib.h>

/* A chain of generators that are each the square of the last leaves no relator, but vast images. */
enum { MOST_IMAGE_LETTERS = 50000 };

void simplify_clear(simplified *s)
{
    stallings_words_free(s->relators);
    stallings_words_free(s->images);
    stallings_words_free(s->originals);
    *s = (simplified){0};
}

bool simplify_nothing(simplified *s, const stallings_words *relators)
{
    *s = (simplified){NULL, substitute_identity(relators->ambient_rank),
                      substitute_identity(relators->ambient_rank)};
    s->relators = s->images ? substitute(relators, s->images, true) : NULL;
    return s->relators && s->originals;
}

bool simplify_follow(simplified *s, simplified *step)
{
    simplified both = {step->relators, substitute(s->images, step->images, false),
                       substitute(step->originals, s->originals, false)};
    step->relators = NULL;
    simplify_clear(step);
    simplify_clear(s);
    *s = both;
    return s->relators && s->images && s->originals;
}

static bool load(tietze *t, const stallings_words *relators)
{
    schreier_letter *wide = malloc((letters_in(relators) + 1) * sizeof *wide);
    bool ok = tietze_init(t, (size_t)relators->ambient_rank) && wide;
    for (size_t k = 0; ok && k < letters_in(relators); k++)
        wide[k] = relators->letters[k];
    for (size_t i = 0; ok && i < relators->count; i++)
        ok = tietze_add(t, wide + words_start(relators, i), words_length(relators, i), 1);
    free(wide);
    return ok;
}

/* Appends a word in the old generators, of which g has the place[g]-th of `values`. It is left out,
 * and so are all later ones, if the words would pass `most` letters. */
static bool add_value(stallings_words *out, const schreier_letter *word, size_t length,
                      const stallings_words *values, const size_t *place, size_t most)
{
    letter *narrow = calloc(length + 1, sizeof *narrow);
    size_t letters = letters_in(out);
    for (size_t k = 0; narrow && k < length; k++) {
        narrow[k] = (letter)(2 * place[word[k] / 2] + (size_t)word[k] % 2);
        letters += words_length(values, narrow[k] / 2U);
    }
    if (!narrow || letters > most) {
        free(narrow);
        return letters > most;
    }
    stallings_words one = {.count = 1, .letters = narrow, .ends = &length};
    stallings_words *value = substitute(&one, values, false);
    bool ok = value && words_add(out, value->letters, letters_in(value));
    stallings_words_free(value);
    free(narrow);
    return ok;
}

/* Reads off the outcome. `images` is left NULL if they are too long. */
static bool unload(simplified *s, const tietze *t)
{
    size_t place[STALLINGS_MAX_RANK] = {0};
    stallings_words *values = substitute_identity((int)t->left);
    *s = (simplified){words_new((int)t->left), NULL, words_new((int)t->rank)};
    bool ok = values && s->relators && s->originals;
    for (size_t g = 0; ok && g < t->rank; g++) {
        place[g] = s->originals->count;
        ok = t->generators[g].dropped || words_add(s->originals, &(letter){(letter)(2 * g)}, 1);
    }
    bool fits = true;
    for (size_t end = t->dropped.size / sizeof(schreier_letter); ok && fits && end;) {
        tietze_definition d = tietze_definition_before(&t->dropped, &end);
        place[d.generator] = values->count;
        ok = add_value(values, d.word, d.length, values, place, MOST_IMAGE_LETTERS);
        fits = values->count > place[d.generator];
    }
    for (size_t i = 0; ok && i < t->count; i++)
        ok = add_value(s->relators, t->relators[i].letters, t->relators[i].length, values, place,
                       SIZE_MAX);
    if (ok && fits)
        ok = (s->images = words_new((int)t->left)) != NULL;
    for (size_t g = 0; ok && fits && g < t->rank; g++)
        ok = words_add(s->images, words_at(values, place[g]), words_length(values, place[g]));
    stallings_words_free(values);
    return ok;
}

static bool drop_and_shorten(simplified *s)
{
    size_t rank = (size_t)s->relators->ambient_rank;
    size_t letters = letters_in(s->relators);
    for (size_t fewest = 1; letters;) {
        tietze t;
        simplified step = {0};
        bool ok = load(&t, s->relators);
        t.fewest = fewest;
        ok = ok && tietze_simplify(&t);
        bool gains = t.left < rank || 4 * t.letters <= 3 * letters;
        ok = ok && (!gains || unload(&step, &t));
        fewest = (t.left + rank + 1) / 2;
        tietze_clear(&t);
        if (ok && step.images)
            return simplify_follow(s, &step);
        simplify_clear(&step);
        if (!ok || !gains)
            return ok;
    }
    return true;
}

bool simplify(simplified *s, const stallings_words *relators)
{
    return simplify_nothing(s, relators) && drop_and_shorten(s);
}

bool simplify_further(simplified *s, const search_cost *goal)
{
    bool ok = true;
    for (int before = INT32_MAX; ok && s->relators->ambient_rank < before;) {
        before = s->relators->ambient_rank;
        bool frees = false;
        ok = explore(s, &frees, goal) && (!frees || drop_and_shorten(s));
    }
    return ok;
}
