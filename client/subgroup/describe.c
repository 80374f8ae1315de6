/* A subgroup in each format. The long fields are streamed. */
#include "client/subgroup/describe.h"

#include "client/common/answer.h"
#include "client/export/gap.h"
#include "client/picture/picture.h"
#include "client/subgroup/operands.h"
#include "client/subgroup/progress.h"
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/graph/dot.h"

#include <stdio.h>
#include <string.h>

const option describe_options[] = {
    {"format", "F", "text (default), json, gap, dot or svg"},
    {"brief", NULL, "leave out the canonical form, the graph and the conjugates"},
    {"transversal", NULL, "add the shortlex-least word to each vertex"},
    {"up-to-conjugacy", NULL, "describe the representative of the conjugacy class"},
    {"invariants", "LIST", "add " INVARIANT_NAMES},
    {0},
};

int description_choose(description *d, const arguments *args)
{
    static const char *const formats[] = {"text", "json", "gap", "dot", "svg", NULL};
    *d = (description){
        .format = choose_format(args, formats),
        .brief = options_flag(args, "brief"),
        .transversal = options_flag(args, "transversal"),
        .up_to_conjugacy = options_flag(args, "up-to-conjugacy"),
    };
    if (d->format < 0)
        return EXIT_USAGE;
    const char *invariants = options_text(args, "invariants");
    if (d->format > FORMAT_JSON && (d->brief || d->transversal || invariants))
        return complain(EXIT_USAGE, "--%s goes with --format text or json, not %s",
                        d->brief         ? "brief"
                        : d->transversal ? "transversal"
                                         : "invariants",
                        formats[d->format]);
    stallings_error error;
    return invariants ? conclude(invariants_parse(&d->invariants, invariants, &error), &error)
                      : EXIT_OK;
}

void description_place(description *d, const ambient_group *ambient)
{
    d->ambient = ambient;
}

bool description_is_outline(const description *d)
{
    return d->brief && !d->transversal && !d->up_to_conjugacy && !d->invariants;
}

static const stallings_words *relators_of(const description *d)
{
    return d->ambient->group.relators;
}

static answer start_answer(const description *d, const outline *o)
{
    answer a = {.json = d->format == FORMAT_JSON};
    answer_ambient_rank(&a, o->ambient_rank, d->ambient->rank_inferred);
    ambient_answer_group(&a, d->ambient);
    answer_number(&a, "rank", "rank", o->edges - o->vertices + 1);
    if (relators_of(d) && !a.json)
        fputs(" (of the preimage in the free group)", stdout);
    answer_count(&a, "finite_index", "index", o->index);
    answer_number(&a, "vertices", "vertices", o->vertices);
    answer_number(&a, "edges", "edges", o->edges);
    answer_flag(&a, "is_normal", "normal", o->normal);
    return a;
}

void describe_outline(const description *d, const outline *o)
{
    answer a = start_answer(d, o);
    answer_end(&a);
}

static stallings_status add_long_fields(answer *a, const stallings_subgroup *h,
                                        stallings_error *error)
{
    int64_t conjugates = 0;
    stallings_status status = stallings_subgroup_conjugates(&conjugates, h, error);
    if (status)
        return status;
    answer_count(a, "conjugates", "conjugates", conjugates);
    answer_field(a, "canonical", "canonical");
    answer_mark(a, "\"");
    status = stallings_subgroup_write_canonical(file_sink, stdout, h, error);
    if (status)
        return status;
    answer_mark(a, "\"");
    answer_field(a, "graph", "graph");
    return stallings_subgroup_write_graph(file_sink, stdout, h, error);
}

/* `values` is what find_invariants wrote, and is cut up. */
static void add_invariants(answer *a, invariant_set set, char *values)
{
    const char *order = NULL;
    for (int i = 0; i < INVARIANT_COUNT; i++) {
        if (!(set & 1U << i))
            continue;
        const invariant *which = &invariant_table[i];
        const char *value = strsep(&values, "\t");
        const char *label = i == INVARIANT_MONODROMY_ORDER ? "monodromy"
                            : i == INVARIANT_COVER_TYPE    ? "cover type"
                            : i == INVARIANT_PRIMITIVE     ? "primitive"
                                                           : which->column;
        if (which->type == INVARIANT_IS_WORD) {
            answer_text(a, which->column, label, value);
        } else {
            answer_field(a, which->column, label);
            fputs(value, stdout);
        }
        if (i == INVARIANT_HOMOLOGY)
            answer_number(a, "betti", "betti", invariants_betti(value, strlen(value)));
        order = i == INVARIANT_MONODROMY_ORDER ? value : order;
    }
    if (order && a->json) {
        answer_field(a, "monodromy_log10", NULL);
        printf("%.15g", invariants_log10(order, strlen(order)));
    }
}

/* A kernel's limits do not bind its coset table. */
static stallings_status find_invariants(buffer *values, const description *d,
                                        const stallings_subgroup *h, stallings_error *error)
{
    progress_line line;
    progress_start(&line, 0);
    stallings_status status = STALLINGS_OK;
    if (d->kernel && (!h || !kernel_check_reach(d->kernel->order, d->invariants, NULL))) {
        kernel_calculator *c = kernel_open();
        if (c)
            status = kernel_append(values, c, d->kernel, relators_of(d), d->invariants, &line.watch,
                                   error);
        else
            status = error_no_memory(error);
        kernel_close(c);
    } else {
        status = invariants_watched(values, h, relators_of(d), d->invariants, &line.watch, error);
    }
    progress_end();
    return status;
}

static outline outline_of_kernel(const kernel *k)
{
    return (outline){k->action.ambient_rank, k->order, k->order * k->action.ambient_rank, k->order,
                     true};
}

static stallings_status print_fields(const description *d, const stallings_subgroup *h,
                                     stallings_error *error)
{
    buffer values = {0};
    stallings_status status = STALLINGS_OK;
    if (d->invariants)
        status = find_invariants(&values, d, h, error);
    buffer_add(&values, "", 1);
    if (!status && values.failed)
        status = error_no_memory(error);
    if (status) {
        buffer_clear(&values);
        return status;
    }
    outline o = h ? outline_of(h) : outline_of_kernel(d->kernel);
    answer a = start_answer(d, &o);
    add_invariants(&a, d->invariants, values.data);
    buffer_clear(&values);
    if (!d->brief)
        status = add_long_fields(&a, h, error);
    if (!status && d->transversal) {
        answer_field(&a, "transversal", "transversal");
        status = a.json ? basis_write_transversal_json(file_sink, stdout, h, error)
                        : stallings_subgroup_write_transversal(file_sink, stdout, h, error);
    }
    if (!status)
        answer_end(&a);
    return status;
}

/* Defines what `export --format gap` does, and H for short. */
static stallings_status write_gap(buffer *out, const stallings_subgroup *h, stallings_error *error)
{
    stallings_words *words = NULL;
    stallings_status status = stallings_subgroup_basis(&words, h, error);
    if (status)
        return status;
    gap_write_free_group(out, words->ambient_rank);
    buffer_add_text(out, "H := ");
    gap_write_subgroup(out, words);
    buffer_add_text(out, ";;\nsubgroups := [H];;\n");
    stallings_words_free(words);
    return out->failed ? error_no_memory(error) : STALLINGS_OK;
}

static stallings_status print(const description *d, const stallings_subgroup *h,
                              stallings_error *error)
{
    static stallings_status (*const writers[])(buffer *, const stallings_subgroup *,
                                               stallings_error *) = {
        [FORMAT_GAP] = write_gap, [FORMAT_DOT] = dot_write, [FORMAT_SVG] = picture_svg};
    if (d->format <= FORMAT_JSON)
        return print_fields(d, h, error);
    buffer out = {0};
    stallings_status status = writers[d->format](&out, h, error);
    if (!status)
        file_sink(stdout, out.data, out.size);
    buffer_clear(&out);
    return status;
}

stallings_status describe(const description *d, const stallings_subgroup *h, stallings_error *error)
{
    if (!d->up_to_conjugacy)
        return print(d, h, error);
    stallings_subgroup *rep = NULL;
    stallings_status status = stallings_subgroup_class_rep(&rep, h, error);
    if (!status)
        status = print(d, rep, error);
    stallings_subgroup_free(rep);
    return status;
}
