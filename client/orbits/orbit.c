/* orbit: a conjugacy class under automorphisms. */
#include "client/common/families.h"
#include "client/subgroup/operands.h"
#include "core/search/orbits/leader.h"

#include <limits.h>
#include <stdio.h>

static const option up_to_option[] = {
    {"up-to", "LIST", "automorphisms, as in 'A,B; b,a'; or mirror, sl2z or braid"},
    {0},
};

/* A free group is read as one with no relators. */
static stallings_status read_moves(automorphism_list **moves, const ambient_group *g,
                                   const char *text, stallings_error *error)
{
    presentation free_group = {0};
    buffer notes = {0};
    stallings_status status =
        g->group.relators
            ? STALLINGS_OK
            : presentation_parse(&free_group, "1", 1, g->ambient_rank, g->alphabet, error);
    if (!status)
        status = automorphisms_parse(moves, text, g->group.relators ? &g->group : &free_group,
                                     &notes, error);
    if (!status && (*moves)->count == 0)
        status = error_set(error, STALLINGS_BAD_INPUT, "one generator has no braid moves");
    if (status)
        error_format(error, "--up-to: %s", error->message);
    else
        ambient_print_notes(&(ambient_group){0}, buffer_text(&notes));
    presentation_clear(&free_group);
    buffer_clear(&notes);
    return status;
}

static stallings_status answer_orbit(answer *a, const operand_set *o, const char *text,
                                     stallings_error *error)
{
    if (!graph_is_cover(o->subgroups[0]))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "the subgroup has infinite index, and this needs a finite one");
    automorphism_list *moves = NULL;
    stallings_subgroup *stabilizer = NULL;
    stallings_status status = read_moves(&moves, &o->ambient, text, error);
    if (!status)
        status = orbit_stabilizer(&stabilizer, moves, o->subgroups[0], NULL, error);
    if (!status) {
        answer_number(a, "orbit_size", "orbit size", stallings_subgroup_index(stabilizer));
        answer_field(a, "stabilizer", "stabilizer");
        status = stallings_subgroup_write_graph(file_sink, stdout, stabilizer, error);
    }
    stallings_subgroup_free(stabilizer);
    automorphisms_free(moves);
    return status;
}

static int run_orbit(const arguments *args)
{
    int format = choose_format(args, text_or_json);
    if (format < 0)
        return EXIT_USAGE;
    const char *text = options_text(args, "up-to");
    if (!text)
        return complain(EXIT_USAGE, "orbit needs --up-to, as in --up-to sl2z");
    answer a = {.json = format == FORMAT_JSON};
    operand_set o;
    stallings_error error;
    int status = operands_take(&o, args, ALL_ONE_SUBGROUP);
    if (!status)
        status = conclude(answer_orbit(&a, &o, text, &error), &error);
    if (!status)
        operands_answer_end(&a, &o);
    operands_clear(&o);
    return status;
}

const command orbit_commands[] = {
    {{"stallings orbit",
      "H...",
      1,
      INT_MAX,
      "Find the orbit of a conjugacy class under automorphisms",
      "H has finite index. The stabilizer is the graph of the automorphisms' action on the\n"
      "orbit; for an origami and sl2z it is the Veech group.\n\n" PRESENTED_HELP,
      "stallings orbit --permutations '(1,2),(1,3)' --up-to sl2z",
      {up_to_option, ambient_options, presented_options, format_option}},
     run_orbit},
    {.run = NULL},
};
