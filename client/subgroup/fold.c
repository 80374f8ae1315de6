/* fold, intersect, join, normalizer and core, and the entries of kernel and presentation. */
#include "client/common/families.h"
#include "client/picture/picture.h"
#include "client/picture/steps.h"
#include "client/subgroup/describe.h"
#include "client/subgroup/kernel.h"
#include "client/subgroup/operands.h"
#include "client/subgroup/present.h"
#include "client/subgroup/progress.h"
#include "core/group/cosets/enumerate.h"

#include <limits.h>
#include <stdio.h>

static stallings_status print_steps(const operand_set *o, bool as_dot, stallings_error *error)
{
    buffer dot = {0};
    buffer svg = {0};
    const stallings_subgroup *h = o->subgroups[0];
    stallings_status status = o->words[0] ? steps_of_words(&dot, o->words[0], h, error)
                                          : steps_of_graph(&dot, &o->graph, h, error);
    if (!status && !as_dot)
        status = picture_render(&svg, &dot, error);
    if (!status)
        fputs(buffer_text(as_dot ? &dot : &svg), stdout);
    buffer_clear(&dot);
    buffer_clear(&svg);
    return status;
}

/* Words need not become a whole graph for an outline. */
static int print_outline(operand_set *o, const description *d)
{
    const stallings_words *relators = o->ambient.group.relators;
    outline counts;
    stallings_error error;
    stallings_status status = STALLINGS_OK;
    if (relators) {
        int exit_status = operands_fold_first(o, 1);
        if (exit_status)
            return exit_status;
        progress_line line;
        progress_start(&line, o->ambient.max_cosets);
        status = outline_enumerate(&counts, o->subgroups[0], relators, &line.limits, &error);
        progress_end();
    } else {
        status = outline_fold(&counts, o->words[0], &error);
    }
    if (!status)
        describe_outline(d, &counts);
    return conclude(status, &error);
}

static int print_fold(operand_set *o, const description *d, bool steps)
{
    if (o->words[0] && description_is_outline(d))
        return print_outline(o, d);
    int status = operands_fold_first(o, 1);
    if (status || (status = operands_enumerate(o)))
        return status;
    stallings_error error;
    return conclude(steps ? print_steps(o, d->format == FORMAT_DOT, &error)
                          : describe(d, o->subgroups[0], &error),
                    &error);
}

static int check_fold_options(const description *d, const arguments *args)
{
    bool graph = options_flag(args, "graph");
    if (graph && args->operand_count)
        return complain(EXIT_USAGE, "give either words or --graph, not both");
    if (!graph && !args->operand_count)
        return complain(EXIT_USAGE, "nothing to fold: give words, as in 'stallings fold aa,b,abA', "
                                    "or @FILE, or --graph FILE");
    if (graph && options_flag(args, "permutations"))
        return complain(EXIT_USAGE, "give either --permutations or --graph, not both");
    if (!graph && !options_flag(args, "permutations") && options_flag(args, "base"))
        return complain(EXIT_USAGE,
                        "--base names a vertex of --graph FILE, or a point of --permutations");
    if (!options_flag(args, "steps"))
        return EXIT_OK;
    if (options_flag(args, "format") && d->format < FORMAT_DOT)
        return complain(EXIT_USAGE, "--steps draws a picture: its --format is svg or dot");
    if (d->brief || d->transversal || d->up_to_conjugacy)
        return complain(EXIT_USAGE, "--steps draws the folding itself, so it takes no --brief, "
                                    "--transversal or --up-to-conjugacy");
    if (d->invariants || options_flag(args, "relators") || options_flag(args, "permutations"))
        return complain(EXIT_USAGE,
                        "--steps draws the folding of words or a graph in a free group, "
                        "so it takes no --relators, --permutations or --invariants");
    return EXIT_OK;
}

static int run_fold(const arguments *args)
{
    description d;
    int status = description_choose(&d, args);
    if (status || (status = check_fold_options(&d, args)))
        return status;
    operand_set o;
    status = operands_parse(&o, args, ALL_ONE_SUBGROUP);
    description_place(&d, &o.ambient);
    if (!status)
        status = print_fold(&o, &d, options_flag(args, "steps"));
    operands_clear(&o);
    return status;
}

typedef stallings_status (*construction)(stallings_subgroup **result, const operand_set *o,
                                         stallings_error *error);

static stallings_status find_core(stallings_subgroup **result, const operand_set *o,
                                  stallings_error *error)
{
    if (o->traits.has_other_orbits)
        complain(EXIT_OK, "reading only the orbit of the base; `stallings kernel` gives the kernel "
                          "on all the points");
    progress_line line;
    progress_start(&line, o->ambient.max_cosets);
    stallings_status status = stallings_subgroup_core(result, o->subgroups[0], &line.limits, error);
    progress_end();
    return status;
}

static int run_construction(const arguments *args, construction construct)
{
    description d;
    if (description_choose(&d, args))
        return EXIT_USAGE;
    operand_set o;
    stallings_subgroup *result = NULL;
    stallings_error error;
    int status = operands_take(&o, args, EACH_A_SUBGROUP);
    description_place(&d, &o.ambient);
    if (!status)
        status = conclude(construct(&result, &o, &error), &error);
    kernel core;
    if (!status && construct == find_core && graph_is_cover(o.subgroups[0])) {
        core = (kernel){action_of(o.subgroups[0]), result->vertices};
        d.kernel = &core;
    } else {
        operands_release(&o);
    }
    if (!status)
        status = conclude(describe(&d, result, &error), &error);
    stallings_subgroup_free(result);
    operands_clear(&o);
    return status;
}

static stallings_status intersect(stallings_subgroup **result, const operand_set *o,
                                  stallings_error *error)
{
    return progress_intersect(result, o->subgroups[0], o->subgroups[1], error);
}

static stallings_status join(stallings_subgroup **result, const operand_set *o,
                             stallings_error *error)
{
    return stallings_subgroup_join(result, o->subgroups[0], o->subgroups[1], error);
}

static stallings_status normalize(stallings_subgroup **result, const operand_set *o,
                                  stallings_error *error)
{
    return stallings_subgroup_normalizer(result, o->subgroups[0], error);
}

static int run_intersect(const arguments *args)
{
    return run_construction(args, intersect);
}

static int run_join(const arguments *args)
{
    return run_construction(args, join);
}

static int run_normalizer(const arguments *args)
{
    return run_construction(args, normalize);
}

static int run_core(const arguments *args)
{
    return run_construction(args, find_core);
}

static const option fold_options[] = {
    {"graph", "FILE", "fold lines of 'from letter to'; --base names a vertex (default: the first)"},
    {"steps", NULL, "draw a small folding step by step, as svg (default) or dot"},
    {0},
};

const command fold_commands[] = {
    {{"stallings fold",
      "H...",
      0,
      INT_MAX,
      "Describe the subgroup that some words generate",
      PRESENTED_HELP "\nSeveral arguments together generate one subgroup.",
      "stallings fold aa,b,abA",
      {ambient_options, presented_options, describe_options, fold_options}},
     run_fold},
    {{"stallings intersect",
      "H K",
      2,
      2,
      "Describe the intersection of two subgroups",
      PRESENTED_HELP,
      "stallings intersect aa,b aaa,b",
      {ambient_options, presented_options, describe_options}},
     run_intersect},
    {{"stallings join",
      "H K",
      2,
      2,
      "Describe the subgroup that two subgroups generate",
      PRESENTED_HELP,
      "stallings join aa,b aaa",
      {ambient_options, presented_options, describe_options}},
     run_join},
    {{"stallings normalizer",
      "H",
      1,
      1,
      "Describe the normalizer of a subgroup",
      PRESENTED_HELP,
      "stallings normalizer abab",
      {ambient_options, presented_options, describe_options}},
     run_normalizer},
    {{"stallings core",
      "H",
      1,
      1,
      "Describe the largest normal subgroup inside a subgroup",
      "With --permutations, that is the kernel of the action on the base's "
      "orbit.\n\n" PRESENTED_HELP,
      "stallings core --permutations '(1,2),(1,2,3)'",
      {ambient_options, presented_options, describe_options}},
     run_core},
    {{"stallings kernel",
      "PERMUTATIONS...",
      1,
      INT_MAX,
      "Describe the kernel of permutations, or of matrices modulo a number",
      "There is one permutation for each generator, and they need not be transitive. @FILE\n"
      "reads them from a file, and @- from standard input. With --brief no coset table is\n"
      "made, so the index may be far larger.",
      "stallings kernel '(1,2),(3,4,5)'",
      {ambient_options, kernel_options, describe_options}},
     run_kernel},
    {{"stallings presentation",
      "H",
      1,
      1,
      "Give generators and relators for a subgroup",
      "The generators are words of the whole group. The relators call them a, b, "
      "...\n\n" PRESENTED_HELP,
      "stallings presentation 'a,bab' --relators 'a^2,b^3,(ab)^5'",
      {ambient_options, presented_options, format_option}},
     run_presentation},
    {.run = NULL},
};
