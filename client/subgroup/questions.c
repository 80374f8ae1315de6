/* contains, conjugate and malnormal. A "no" is an answer, and exits with 0. */
#include "client/common/answer.h"
#include "client/common/families.h"
#include "client/subgroup/operands.h"

#include <stdio.h>

typedef stallings_status (*question)(answer *a, const operand_set *o, stallings_error *error);

static int run_question(const arguments *args, question ask)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    answer a = {.json = format == FORMAT_JSON};
    operand_set o;
    stallings_error error;
    int status = operands_take(&o, args, EACH_A_SUBGROUP);
    if (!status)
        status = conclude(ask(&a, &o, &error), &error);
    if (!status)
        operands_answer_end(&a, &o);
    operands_clear(&o);
    return status;
}

static stallings_status ask_contains(answer *a, const operand_set *o, stallings_error *error)
{
    bool contains = false;
    int64_t index = 0;
    stallings_status status =
        stallings_subgroup_contains(&contains, &index, o->subgroups[0], o->subgroups[1], error);
    if (!status)
        answer_flag(a, "contains", "contains", contains);
    if (contains)
        answer_count(a, "index", "index", index);
    return status;
}

/* Prints the word, if there is one, and frees it. */
static stallings_status print_word(answer *a, const operand_set *o, const char *key,
                                   stallings_words *word, stallings_error *error)
{
    if (!word)
        return STALLINGS_OK;
    answer_field(a, key, key);
    answer_mark(a, "\"");
    stallings_status status = stallings_words_write(file_sink, stdout, word, error);
    answer_mark(a, "\"");
    if (!status)
        status = ambient_answer_words(a, &o->ambient, word, error);
    stallings_words_free(word);
    return status;
}

static stallings_status ask_conjugate(answer *a, const operand_set *o, stallings_error *error)
{
    bool conjugate = false;
    stallings_words *conjugator = NULL;
    stallings_status status = stallings_subgroup_conjugate(&conjugate, &conjugator, o->subgroups[0],
                                                           o->subgroups[1], error);
    if (status)
        return status;
    answer_flag(a, "conjugate", "conjugate", conjugate);
    return print_word(a, o, "conjugator", conjugator, error);
}

static stallings_status ask_malnormal(answer *a, const operand_set *o, stallings_error *error)
{
    bool malnormal = false;
    stallings_words *witness = NULL;
    stallings_status status =
        stallings_subgroup_malnormal(&malnormal, &witness, o->subgroups[0], error);
    if (status)
        return status;
    answer_flag(a, "malnormal", "malnormal", malnormal);
    return print_word(a, o, "witness", witness, error);
}

static int run_contains(const arguments *args)
{
    return run_question(args, ask_contains);
}

static int run_conjugate(const arguments *args)
{
    return run_question(args, ask_conjugate);
}

static int run_malnormal(const arguments *args)
{
    return run_question(args, ask_malnormal);
}

const command question_commands[] = {
    {{"stallings contains",
      "H K",
      2,
      2,
      "Say whether H contains K, and with what index",
      PRESENTED_HELP,
      "stallings contains a,b aa,b,abA",
      {ambient_options, presented_options, format_option}},
     run_contains},
    {{"stallings conjugate",
      "H K",
      2,
      2,
      "Say whether two subgroups are conjugate",
      "If so, the conjugator is a word w with w^-1 H w = K.\n\n" PRESENTED_HELP,
      "stallings conjugate aab aba",
      {ambient_options, presented_options, format_option}},
     run_conjugate},
    {{"stallings malnormal",
      "H",
      1,
      1,
      "Say whether a subgroup is malnormal",
      "If not, the witness is a word w outside H such that H meets w^-1 H w "
      "non-trivially.\n\n" SUBGROUP_HELP,
      "stallings malnormal aa,b",
      {ambient_options, format_option}},
     run_malnormal},
    {.run = NULL},
};
