/* presentation: a subgroup's own generators and relators. */
#include "client/subgroup/present.h"

#include "client/subgroup/operands.h"
#include "core/group/rewriting/rewriting.h"

#include <stdio.h>

typedef void (*word_speller)(buffer *out, const subgroup_presentation *p, size_t i);

static void spell_generator(buffer *out, const subgroup_presentation *p, size_t i)
{
    const stallings_words *words = p->generators;
    word_spell(out, words_at(words, i), words_length(words, i), words->ambient_rank);
}

/* The table has "1" for a list with no words, which reads back the same. */
static bool print_list(answer *a, const char *key, const subgroup_presentation *p, size_t count,
                       word_speller spell)
{
    buffer word = {0};
    answer_field(a, key, key);
    fputs(a->json ? "[" : count ? "" : "1", stdout);
    for (size_t i = 0; i < count && !word.failed; i++) {
        buffer_reset(&word);
        spell(&word, p, i);
        printf(a->json ? "%s\"%s\"" : "%s%s", i ? "," : "", buffer_text(&word));
    }
    answer_mark(a, "]");
    bool printed = !word.failed;
    buffer_clear(&word);
    return printed;
}

static stallings_status print_presentation(answer *a, const subgroup_presentation *p,
                                           const operand_set *o, stallings_error *error)
{
    answer_number(a, "rank", "rank", (int64_t)p->rank);
    if (!print_list(a, "relators", p, p->count, rewriting_spell) ||
        !print_list(a, "generators", p, p->rank, spell_generator))
        return error_no_memory(error);
    stallings_status status =
        p->rank ? ambient_answer_words(a, &o->ambient, p->generators, error) : STALLINGS_OK;
    answer_count(a, "finite_index", "index", stallings_subgroup_index(o->subgroups[0]));
    return status;
}

/* A subgroup of a free group is free on its basis, whatever its index. */
static stallings_status present(subgroup_presentation *p, const operand_set *o,
                                stallings_error *error)
{
    const stallings_subgroup *h = o->subgroups[0];
    if (o->ambient.group.relators)
        return rewriting_present(p, h, o->ambient.group.relators, error);
    p->rank = (size_t)stallings_subgroup_rank(h);
    return stallings_subgroup_basis(&p->generators, h, error);
}

int run_presentation(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    answer a = {.json = format == FORMAT_JSON};
    operand_set o;
    subgroup_presentation p = {0};
    stallings_error error;
    int status = operands_take(&o, args, EACH_A_SUBGROUP);
    if (!status)
        status = conclude(present(&p, &o, &error), &error);
    if (!status)
        status = conclude(print_presentation(&a, &p, &o, &error), &error);
    if (!status)
        operands_answer_end(&a, &o);
    rewriting_clear(&p);
    operands_clear(&o);
    return status;
}
