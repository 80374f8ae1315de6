#include "core/search/problem/problem.h"

#include <stdlib.h>

census_spec index_spec_of_group(const census_spec *spec, int64_t ambient_rank, const char *relators)
{
    census_spec one = *spec;
    one.ambient_rank = ambient_rank ? ambient_rank : spec->ambient_rank;
    one.relators = relators && *relators ? (char *)relators : NULL;
    one.shard = one.shards = 0;
    return one;
}

static stallings_status read_group(index_problem *p, const census_spec *spec,
                                   stallings_error *error)
{
    /* With no relators to say, the passport gives the rank. */
    int ambient_rank = (int)spec->ambient_rank;
    if (!ambient_rank && !spec->relators && !spec->alphabet)
        ambient_rank = p->passport.types > 1 ? p->passport.types - 1 : 2;
    span text = span_of_text(spec->relators ? spec->relators : "1");
    stallings_status status = STALLINGS_OK;
    /* Among many groups, the alphabet is for those that declare no generators. */
    if (spec->has_groups && spec->alphabet)
        presentation_parse(&p->group, text.data, text.size, ambient_rank, NULL, NULL);
    if (!p->group.declares_generators) {
        presentation_clear(&p->group);
        status = (spec->format == 1 ? presentation_parse_format_1 : presentation_parse)(
            &p->group, text.data, text.size, ambient_rank, spec->alphabet, error);
    }
    if (status == STALLINGS_OK)
        p->ambient_rank = p->group.relators->ambient_rank;
    return status;
}

static stallings_status read_words(stallings_words **words, const index_problem *p,
                                   const char *text, buffer *notes, stallings_error *error)
{
    if (!text) {
        *words = words_new(p->ambient_rank);
        return *words ? STALLINGS_OK : error_no_memory(error);
    }
    return presentation_parse_words(words, &(parse_text){text, strlen(text)}, 1, NULL, notes,
                                    &p->group, error);
}

static stallings_status fit_passport(index_problem *p, stallings_error *error)
{
    int degree = p->passport.degree;
    if (p->passport.types != p->ambient_rank + 1)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "it has %d cycle types, but a group of rank %d needs %d: one for each "
                         "generator, and one for their product",
                         p->passport.types, p->ambient_rank, p->ambient_rank + 1);
    if (degree < p->min_index || (p->max_index && degree > p->max_index))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "it is of index %d, which is outside the job's range", degree);
    p->min_index = p->max_index = degree;
    return STALLINGS_OK;
}

static bool add_all(stallings_words *to, const stallings_words *from)
{
    bool ok = true;
    for (size_t i = 0; ok && i < from->count; i++)
        ok = words_add(to, words_at(from, i), words_length(from, i));
    return ok;
}

/* The order of a permutation with these cycles, or 0 if that is above its degree: so long a relator
 * would force nothing. */
static int short_order(const int *cycles, int degree)
{
    int order = 1;
    for (int n = 2; n <= degree; n++)
        for (int step = order; cycles[n] && order % n != 0 && order <= degree;)
            order += step;
    return order <= degree ? order : 0;
}

static bool add_passport_powers(index_problem *p)
{
    bool ok = true;
    for (int type = 0; ok && type < p->passport.types; type++) {
        const int *cycles = passport_cycles(&p->passport, type);
        int period = type < p->ambient_rank ? 1 : p->ambient_rank;
        int length = cycles ? period * short_order(cycles, p->passport.degree) : 0;
        letter *word = malloc(((size_t)length + 1) * sizeof *word);
        for (int i = 0; word && i < length; i++)
            word[i] = (letter)(2 * (type < p->ambient_rank ? type : i % period));
        ok = word && (!length || words_add(p->relators, word, (size_t)length));
        free(word);
    }
    return ok;
}

static stallings_status gather_relators(index_problem *p, const census_spec *spec,
                                        stallings_error *error)
{
    p->relators = words_new(p->ambient_rank);
    bool ok = p->relators && add_all(p->relators, p->group.relators) && add_passport_powers(p) &&
              (!spec->normal_only || add_all(p->relators, p->containing));
    return ok ? STALLINGS_OK : error_no_memory(error);
}

stallings_status index_problem_read(index_problem *p, const census_spec *spec, buffer *notes,
                                    const char **column, stallings_error *error)
{
    *p = (index_problem){.min_index = spec->min_index ? (int)spec->min_index : 1,
                         .max_index = (int)spec->max_index,
                         .is_normal = spec->normal_only};
    const char *reading = "passport";
    stallings_status status =
        spec->passport ? passport_parse(&p->passport, spec->passport, error) : STALLINGS_OK;
    if (status == STALLINGS_OK) {
        reading = spec->relators ? "relators" : "alphabet";
        status = read_group(p, spec, error);
    }
    if (status == STALLINGS_OK && notes && spec->relators && p->group.notes)
        buffer_add_text(notes, p->group.notes);
    if (status == STALLINGS_OK) {
        reading = "containing";
        status = read_words(&p->containing, p, spec->containing, notes, error);
    }
    if (status == STALLINGS_OK) {
        reading = "excluding";
        status = read_words(&p->excluding, p, spec->excluding, notes, error);
    }
    if (status == STALLINGS_OK && spec->passport) {
        reading = "passport";
        status = fit_passport(p, error);
    }
    if (status == STALLINGS_OK && spec->invariants) {
        reading = "invariants";
        status = invariants_parse(&p->invariants, spec->invariants, error);
    }
    if (column)
        *column = reading;
    return status == STALLINGS_OK ? gather_relators(p, spec, error) : status;
}

stallings_status index_problem_complete(index_problem *p, const census_spec *spec,
                                        stallings_error *error)
{
    stallings_status status = p->passport.degree ? fit_passport(p, error) : STALLINGS_OK;
    return status == STALLINGS_OK ? gather_relators(p, spec, error) : status;
}

void index_problem_clear(index_problem *p)
{
    presentation_clear(&p->group);
    stallings_words_free(p->containing);
    stallings_words_free(p->excluding);
    stallings_words_free(p->relators);
    passport_clear(&p->passport);
    *p = (index_problem){0};
}
