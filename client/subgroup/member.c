/* member: whether a word lies in a subgroup. A "no" is an answer, and exits with 0. */
#include "client/common/answer.h"
#include "client/common/families.h"
#include "client/subgroup/operands.h"
#include "core/stallings.h"
#include "core/word/stream.h"

#include <stdio.h>
#include <stdlib.h>

static stallings_status print_positions(const int32_t *positions, size_t count,
                                        stallings_error *error)
{
    stream out;
    stream_open(&out, file_sink, stdout);
    stream_add(&out, "[");
    for (size_t i = 0; i < count; i++) {
        char *end = stream_room(&out);
        *end = ',';
        end += i > 0;
        *end = '-';
        end += positions[i] < 0;
        out.end = decimal_spell(end, (uint32_t)abs(positions[i]));
    }
    stream_add(&out, "]");
    return stream_close(&out, error);
}

static stallings_status print_in_basis(answer *a, const stallings_subgroup *h,
                                       const stallings_words *word, stallings_error *error)
{
    int32_t *positions = calloc(words_length(word, 0) + 1, sizeof *positions);
    if (!positions)
        return error_no_memory(error);
    size_t count = 0;
    stallings_status status = stallings_subgroup_in_basis(positions, &count, h, word, 0, error);
    if (!status) {
        answer_field(a, "in_basis", "in basis");
        status = print_positions(positions, count, error);
    }
    free(positions);
    return status;
}

/* The product of the generators is found before anything is printed, since it can be refused. */
static stallings_status ask_member(answer *a, const operand_set *o, bool in_generators,
                                   stallings_error *error)
{
    const stallings_subgroup *h = o->subgroups[0];
    bool member = false;
    int32_t *positions = NULL;
    size_t count = 0;
    stallings_status status = stallings_subgroup_member(&member, h, o->words[1], 0, error);
    if (member && in_generators)
        status =
            stallings_words_in_generators(&positions, &count, o->words[0], o->words[1], 0, error);
    if (!status)
        answer_flag(a, "member", "member", member);
    if (!status && member)
        status = print_in_basis(a, h, o->words[1], error);
    if (!status && positions) {
        answer_field(a, "in_generators", "in generators");
        status = print_positions(positions, count, error);
    }
    free(positions);
    return status;
}

static int run_member(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    bool in_generators = options_flag(args, "in-generators");
    if (in_generators && options_flag(args, "permutations"))
        return complain(EXIT_USAGE, "--in-generators needs H as words, not as --permutations");
    if (in_generators && options_flag(args, "relators"))
        return complain(EXIT_USAGE, "--in-generators works in a free group, not with --relators");
    answer a = {.json = format == FORMAT_JSON};
    operand_set o;
    stallings_error error;
    int status = operands_take(&o, args, SUBGROUP_AND_WORD);
    if (!status)
        status = conclude(ask_member(&a, &o, in_generators, &error), &error);
    if (!status)
        operands_answer_end(&a, &o);
    operands_clear(&o);
    return status;
}

static const option member_options[] = {
    {"in-generators", NULL, "also write the word as signed positions in H as it was typed"},
    {0},
};

const command member_commands[] = {
    {{"stallings member",
      "H WORD",
      2,
      2,
      "Say whether a word lies in a subgroup",
      "If so, it is written in H's canonical basis, as signed positions from 1.\n\n" PRESENTED_HELP,
      "stallings member aa,b,abA abab",
      {ambient_options, presented_options, format_option, member_options}},
     run_member},
    {.run = NULL},
};
