#include "core/search/problem/problem.h"

#include <limits.h>
#include <stdlib.h>

enum { LONGEST_POWER = 1 << 20 };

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

static stallings_status fit_passport(index_problem *p, buffer *notes, stallings_error *error)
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
    if (notes && p->passport.names_group)
        buffer_add_text(notes, "reading only the passport's cycle types: the group named in front "
                               "is not a condition\n");
    return passport_add_types(&p->cycles, &p->passport) ? STALLINGS_OK : error_no_memory(error);
}

static bool add_all(stallings_words *to, const stallings_words *from)
{
    bool ok = true;
    for (size_t i = 0; ok && i < from->count; i++)
        ok = words_add(to, words_at(from, i), words_length(from, i));
    return ok;
}

/* A power above the number of points would force nothing, as a relator. */
static bool add_power(stallings_words *relators, const cycle_condition *type, int degree)
{
    size_t order =
        type->moved
            ? (size_t)cycle_condition_order(type, degree > type->moved ? degree : type->moved)
            : 1;
    if (!order || !type->length || (order > 1 && order * type->length > LONGEST_POWER))
        return true;
    letter *word = calloc(order * type->length, sizeof *word);
    for (size_t i = 0; word && i < order * type->length; i++)
        word[i] = type->word[i % type->length];
    bool ok = word && words_add(relators, word, order * type->length);
    free(word);
    return ok;
}

static bool gather_relators(index_problem *p)
{
    p->relators = words_new(p->ambient_rank);
    bool ok = p->relators && add_all(p->relators, p->group.relators);
    for (size_t i = 0; ok && i < p->cycles.count && !p->cycles.at[i].every; i++)
        ok = add_power(p->relators, &p->cycles.at[i], p->passport.degree);
    return ok && (!p->is_normal || add_all(p->relators, p->containing));
}

/* Never to an empty range. On the cosets of a normal subgroup a word moves all points or none. */
static void narrow_range(index_problem *p)
{
    for (size_t i = 0; p->is_normal && i < p->cycles.count; i++)
        if (p->cycles.at[i].moved >= p->min_index && p->cycles.at[i].moved < p->max_index)
            p->max_index = p->cycles.at[i].moved;
    int spare = p->torsion.divisor ? (int)(p->max_index % p->torsion.divisor) : 0;
    if (p->max_index - spare >= p->min_index)
        p->max_index -= spare;
}

/* Those within the bounds come first, and the others are still there to be cleared. */
static stallings_status read_targets(index_problem *p, const census_spec *spec, buffer *notes,
                                     stallings_error *error)
{
    if (!spec->onto)
        return target_list_simple(&p->targets, p->min_index, p->max_index, error);
    stallings_status status = target_list_parse(&p->targets, spec->onto, notes, error);
    target_name *items = p->targets.items;
    size_t kept = 0;
    for (size_t i = 0; i < p->targets.count; i++) {
        target_name next = items[i];
        if (next.order < (uint32_t)p->min_index ||
            (p->max_index && next.order > (uint32_t)p->max_index))
            continue;
        items[i] = items[kept];
        items[kept++] = next;
    }
    p->dropped_targets = p->targets.count - kept;
    p->targets.count = kept;
    return status;
}

/* Goes on from the passport's text and the lists of words. */
static stallings_status read_rest(index_problem *p, const census_spec *spec, buffer *notes,
                                  const char **column, stallings_error *error)
{
    stallings_status status = STALLINGS_OK;
    p->is_normal = spec->normal_only || spec->kind == CENSUS_QUOTIENTS;
    if (p->passport.degree) {
        *column = "passport";
        status = fit_passport(p, notes, error);
    }
    if (!status && spec->cycles) {
        *column = "cycles";
        status = cycle_conditions_parse(&p->cycles, spec->cycles, &p->group, notes, error);
    }
    if (!status && spec->torsion_free) {
        *column = "torsion_free";
        status = torsion_find(&p->torsion, &p->cycles, p->group.relators, p->max_index, error);
    }
    if (!status && spec->up_to) {
        *column = "up_to";
        status = automorphisms_parse(&p->automorphisms, spec->up_to, &p->group, notes, error);
    }
    if (!status)
        narrow_range(p);
    if (!status && census_has_targets(spec)) {
        *column = spec->onto ? "onto" : "simple";
        status = read_targets(p, spec, notes, error);
    }
    if (!status && spec->invariants) {
        *column = "invariants";
        status = invariants_parse(&p->invariants, spec->invariants, error);
    }
    if (!status && !gather_relators(p))
        return error_no_memory(error);
    return status;
}

stallings_status index_problem_read(index_problem *p, const census_spec *spec, buffer *notes,
                                    const char **column, stallings_error *error)
{
    bool has_orders = spec->kind == CENSUS_QUOTIENTS;
    int64_t least = has_orders ? spec->min_order : spec->min_index;
    int64_t most = has_orders ? spec->max_order : spec->max_index;
    *p = (index_problem){.min_index = least ? (int)(least < INT_MAX ? least : INT_MAX) : 1,
                         .max_index = (int)(most < INT_MAX ? most : INT_MAX)};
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
    if (status == STALLINGS_OK)
        status = read_rest(p, spec, notes, &reading, error);
    if (column)
        *column = reading;
    return status;
}

stallings_status index_problem_complete(index_problem *p, const census_spec *spec,
                                        stallings_error *error)
{
    return read_rest(p, spec, NULL, &(const char *){NULL}, error);
}

static void put_words(buffer *out, const stallings_words *words)
{
    put_u32(out, words ? (uint32_t)words->count + 1 : 0);
    if (words)
        words_spell(out, words);
}

void index_problem_put_meaning(buffer *out, const index_problem *p)
{
    words_spell(out, p->group.relators);
    put_words(out, p->containing);
    put_words(out, p->excluding);
    put_words(out, p->automorphisms ? p->automorphisms->images : NULL);
    put_u32(out, (uint32_t)p->passport.degree);
    put_u32(out, p->invariants);
    put_u32(out, (uint32_t)p->targets.count);
    for (size_t i = 0; i < p->targets.count; i++)
        put_span(out, span_of_text(p->targets.items[i].text));
    for (const cycle_condition *type = p->cycles.at; type && type < p->cycles.at + p->cycles.count;
         type++) {
        put_span(out, (span){(const char *)type->word, type->length * sizeof *type->word});
        put_span(out, (span){(const char *)type->counts, type->kinds * sizeof *type->counts});
        put_u32(out, (uint32_t)type->every);
    }
}

void index_problem_clear(index_problem *p)
{
    presentation_clear(&p->group);
    stallings_words_free(p->containing);
    stallings_words_free(p->excluding);
    stallings_words_free(p->relators);
    passport_clear(&p->passport);
    cycle_conditions_clear(&p->cycles);
    buffer_clear(&p->torsion.subgroups);
    p->targets.count += p->dropped_targets;
    target_list_clear(&p->targets);
    automorphisms_free(p->automorphisms);
    *p = (index_problem){0};
}
