/* fold, intersect, join and normalizer. */
#include "client/command/families.h"
#include "client/picture/picture.h"
#include "client/picture/steps.h"
#include "client/subgroup/describe.h"
#include "client/subgroup/operands.h"
#include "core/subgroup/fold/folding.h"

#include <limits.h>
#include <stdio.h>

/* What `fold` was given: words, or else a graph. */
typedef struct {
    stallings_words *words;
    labelled_graph graph;
} source;

static stallings_status fold_source(stallings_subgroup **h, const source *s, stallings_error *error)
{
    if (s->words)
        return stallings_fold(h, s->words, error);
    const labelled_graph *g = &s->graph;
    folding f;
    folding_init(&f, g->ambient_rank, g->vertices);
    for (size_t i = 0; i < g->edge_count; i++)
        folding_add_edge(&f, (vertex)g->edges[i].from, g->edges[i].label, (vertex)g->edges[i].to);
    return folding_finish(h, &f, (vertex)g->base, error);
}

static stallings_status print_steps(const source *s, const stallings_subgroup *h, bool as_dot,
                                    stallings_error *error)
{
    buffer dot = {0};
    buffer svg = {0};
    stallings_status status = s->words ? steps_of_words(&dot, s->words, h, error)
                                       : steps_of_graph(&dot, &s->graph, h, error);
    if (!status && !as_dot)
        status = picture_render(&svg, &dot, error);
    if (!status)
        fputs(buffer_text(as_dot ? &dot : &svg), stdout);
    buffer_clear(&dot);
    buffer_clear(&svg);
    return status;
}

static stallings_status print_fold(const source *s, const description *d, bool steps,
                                   stallings_error *error)
{
    if (s->words && description_is_outline(d)) {
        outline o;
        stallings_status status = outline_fold(&o, s->words, error);
        if (!status)
            describe_outline(d, &o);
        return status;
    }
    stallings_subgroup *h = NULL;
    stallings_status status = fold_source(&h, s, error);
    if (!status)
        status = steps ? print_steps(s, h, d->format == FORMAT_DOT, error) : describe(d, h, error);
    stallings_subgroup_free(h);
    return status;
}

static int check_fold_options(const description *d, const arguments *args)
{
    bool graph = options_flag(args, "graph");
    if (graph && args->operand_count)
        return complain(EXIT_USAGE, "give either words or --graph, not both");
    if (!graph && !args->operand_count)
        return complain(EXIT_USAGE, "nothing to fold: give words, as in 'stallings fold aa,b,abA', "
                                    "or @FILE, or --graph FILE");
    if (!graph && options_flag(args, "base"))
        return complain(EXIT_USAGE, "--base names a vertex of --graph FILE");
    if (!options_flag(args, "steps"))
        return EXIT_OK;
    if (options_flag(args, "format") && d->format < FORMAT_DOT)
        return complain(EXIT_USAGE, "--steps draws a picture: its --format is svg or dot");
    if (d->brief || d->transversal || d->up_to_conjugacy)
        return complain(EXIT_USAGE, "--steps draws the folding itself, so it takes no --brief, "
                                    "--transversal or --up-to-conjugacy");
    return EXIT_OK;
}

static int run_fold(const arguments *args)
{
    description d;
    int status = description_choose(&d, args);
    if (status || (status = check_fold_options(&d, args)))
        return status;
    source s = {0};
    status = args->operand_count ? operands_read_together(&s.words, args)
                                 : operands_read_graph(&s.graph, args);
    stallings_error error;
    if (!status)
        status = conclude(print_fold(&s, &d, options_flag(args, "steps"), &error), &error);
    stallings_words_free(s.words);
    labelled_graph_clear(&s.graph);
    return status;
}

typedef stallings_status (*construction)(stallings_subgroup **result, const stallings_subgroup *h,
                                         const stallings_subgroup *k, stallings_error *error);

static int run_construction(const arguments *args, construction construct)
{
    description d;
    if (description_choose(&d, args))
        return EXIT_USAGE;
    stallings_subgroup *given[2];
    stallings_subgroup *result = NULL;
    stallings_error error;
    int status = operands_fold(given, args);
    if (!status)
        status = conclude(construct(&result, given[0], given[1], &error), &error);
    stallings_subgroup_free(given[0]);
    stallings_subgroup_free(given[1]);
    if (!status)
        status = conclude(describe(&d, result, &error), &error);
    stallings_subgroup_free(result);
    return status;
}

static int run_intersect(const arguments *args)
{
    return run_construction(args, stallings_subgroup_intersect);
}

static int run_join(const arguments *args)
{
    return run_construction(args, stallings_subgroup_join);
}

static stallings_status normalize(stallings_subgroup **result, const stallings_subgroup *h,
                                  const stallings_subgroup *unused, stallings_error *error)
{
    (void)unused;
    return stallings_subgroup_normalizer(result, h, error);
}

static int run_normalizer(const arguments *args)
{
    return run_construction(args, normalize);
}

static const option fold_options[] = {
    {"graph", "FILE", "fold a labelled graph: lines of 'from letter to'"},
    {"base", "V", "the graph's base (default: the first vertex named)"},
    {"steps", NULL, "draw a small folding step by step, as svg (default) or dot"},
    {0},
};

const command fold_commands[] = {
    {{"stallings fold",
      "H...",
      0,
      INT_MAX,
      "Describe the subgroup that some words generate",
      SUBGROUP_HELP "\nSeveral arguments together generate one subgroup.",
      "stallings fold aa,b,abA",
      {ambient_options, describe_options, fold_options}},
     run_fold},
    {{"stallings intersect",
      "H K",
      2,
      2,
      "Describe the intersection of two subgroups",
      SUBGROUP_HELP,
      "stallings intersect aa,b aaa,b",
      {ambient_options, describe_options}},
     run_intersect},
    {{"stallings join",
      "H K",
      2,
      2,
      "Describe the subgroup that two subgroups generate",
      SUBGROUP_HELP,
      "stallings join aa,b aaa",
      {ambient_options, describe_options}},
     run_join},
    {{"stallings normalizer",
      "H",
      1,
      1,
      "Describe the normalizer of a subgroup",
      SUBGROUP_HELP,
      "stallings normalizer abab",
      {ambient_options, describe_options}},
     run_normalizer},
    {.run = NULL},
};
