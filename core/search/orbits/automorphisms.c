#include "core/search/orbits/automorphisms.h"

#include "core/base/json.h"

#include <stdlib.h>

/* So many are the generators of a free group, in which an orbit's stabilizer lies. */
enum { MOST_AUTOMORPHISMS = STALLINGS_MAX_RANK };

static bool add_mirror(stallings_words *images)
{
    bool ok = true;
    for (int x = 1; ok && x < 2 * images->ambient_rank; x += 2)
        ok = words_add(images, &(letter){(letter)x}, 1);
    return ok;
}

static bool add_sl2z(stallings_words *images)
{
    static const letter ab[] = {0, 2};
    return words_add(images, ab, 1) && words_add(images, ab, 2) && words_add(images, ab, 2) &&
           words_add(images, ab + 1, 1);
}

/* Neighbours x, y go to x y x^-1, x. */
static bool add_braid(stallings_words *images)
{
    bool ok = true;
    for (letter x = 0; x + 2 < 2 * images->ambient_rank; x += 2) {
        const letter conjugate[] = {x, (letter)(x + 2), letter_inverse(x)};
        for (letter y = 0; ok && y < 2 * images->ambient_rank; y += 2)
            ok = y == x || y == x + 2 ? words_add(images, conjugate, y == x ? 3 : 1)
                                      : words_add(images, &y, 1);
    }
    return ok;
}

static const struct {
    const char *name;
    int rank; /* or 0 for any */
    bool (*add)(stallings_words *images);
} named_lists[] = {{"mirror", 0, add_mirror}, {"sl2z", 2, add_sl2z}, {"braid", 0, add_braid}};

/* As many words as the rank that generate a free group are a basis of it. */
static stallings_status check_basis(const stallings_words *words, stallings_error *error)
{
    if (words->count != (size_t)words->ambient_rank)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "it needs %d words, an image for each generator, and has %zu; ';' starts "
                         "the next automorphism",
                         words->ambient_rank, words->count);
    stallings_subgroup *image = NULL;
    stallings_status status = stallings_fold(&image, words, error);
    if (!status && stallings_subgroup_index(image) != 1)
        status = error_set(error, STALLINGS_BAD_INPUT,
                           "its words do not generate the free group, so it is no automorphism");
    stallings_subgroup_free(image);
    return status;
}

static stallings_status add_entry(stallings_words *images, json_reader in,
                                  const presentation *group, buffer *notes, stallings_error *error)
{
    for (size_t i = 0; i < sizeof named_lists / sizeof *named_lists; i++) {
        json_reader rest = in;
        if (!json_take_word(&rest, named_lists[i].name) || !json_ends(&rest))
            continue;
        if (named_lists[i].rank && named_lists[i].rank != images->ambient_rank)
            return error_set(error, STALLINGS_BAD_INPUT,
                             "%s is for %d generators, and there are %d", named_lists[i].name,
                             named_lists[i].rank, images->ambient_rank);
        return named_lists[i].add(images) ? STALLINGS_OK : error_no_memory(error);
    }
    stallings_words *words = NULL;
    parse_text text = {in.at, (size_t)(in.end - in.at)};
    stallings_status status = presentation_parse_words(&words, &text, 1, NULL, notes, group, error);
    if (status == STALLINGS_BAD_INPUT && error && !memchr(text.text, ',', text.size))
        error_format(error, "%s; the named lists are mirror, sl2z and braid", error->message);
    if (!status)
        status = check_basis(words, error);
    for (size_t i = 0; !status && i < words->count; i++)
        if (!words_add(images, words_at(words, i), words_length(words, i)))
            status = error_no_memory(error);
    stallings_words_free(words);
    return status;
}

stallings_status automorphisms_parse(automorphism_list **list, const char *text,
                                     const presentation *group, buffer *notes,
                                     stallings_error *error)
{
    int rank = group->relators->ambient_rank;
    automorphism_list *m = *list = calloc(1, sizeof *m);
    if (!m || !(m->images = words_new(rank)) ||
        !relator_set_init(&m->relators, group->relators, NULL))
        return error_no_memory(error);
    int entries = 0;
    for (const char *at = text; *at;) {
        json_reader in = {at, at + strcspn(at, ";")};
        at = in.end + (*in.end == ';');
        if (json_ends(&in))
            continue;
        entries++;
        stallings_status status = add_entry(m->images, in, group, notes, error);
        if (status && error && strchr(text, ';'))
            error_format(error, "entry %d: %s", entries, error->message);
        if (status)
            return status;
        m->count = (int)(m->images->count / (size_t)rank);
        if (m->count > MOST_AUTOMORPHISMS)
            return error_set(error, STALLINGS_LIMIT, "it is over the limit of %d automorphisms",
                             MOST_AUTOMORPHISMS);
    }
    return entries ? STALLINGS_OK
                   : error_set(error, STALLINGS_BAD_INPUT,
                               "it is empty; write it as in 'A,B; b,a', or mirror, sl2z or braid");
}

void automorphisms_free(automorphism_list *list)
{
    if (!list)
        return;
    stallings_words_free(list->images);
    relator_set_clear(&list->relators);
    free(list);
}
