/* From the command line to subgroups. */
#include "client/subgroup/operands.h"

#include "client/subgroup/progress.h"
#include "core/base/pages.h"
#include "core/subgroup/fold/folding.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { HEAP_SIZE = 30 << 20, HEAP_MARGIN = 1 << 16 };

const option ambient_options[] = {
    {"rank", "R", "the free group's rank (default: the highest generator used)"},
    {"alphabet", "NAMES", "the generators' names, as in s,t; results call them a, b, ..."},
    {0},
};

const option presented_options[] = {
    {"relators", "TEXT", "work in this presented group, as in '<a,b | a^2, b^3>', or @FILE"},
    {"max-cosets", "N", "give up at N cosets (default: what fits in memory, up to 10^8)"},
    {"permutations", NULL, "a subgroup is one permutation for each generator: (1,2),(1,2,3)"},
    {"base", "POINT", "the point that the subgroup fixes (default: the least)"},
    {0},
};

/* A long word is read, parsed and folded through many arrays too small to ask for large pages one
 * by one, and a third of the time would go to page faults. So they come from one stretch that has.
 * A growing coset table would leave its old copies there.
 */
static void prepare_heap(void)
{
    mallopt(M_MMAP_THRESHOLD, HEAP_SIZE + HEAP_MARGIN);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_SIZE);
    free(pages_large(malloc(HEAP_SIZE), HEAP_SIZE));
}

/* The ambient rank that the texts would have without the relators, or 0 if they cannot be read. */
static int rank_alone(stallings_words **lists, const operand_texts *t)
{
    bool read = !parse_together(lists, t->texts, t->count, NULL, 0, NULL, NULL);
    int ambient_rank = read ? lists[0]->ambient_rank : 0;
    for (size_t i = 0; i < t->count; i++) {
        stallings_words_free(lists[i]);
        lists[i] = NULL;
    }
    return ambient_rank;
}

/* `t` holds the last operands. Where nothing declares the generators, the words may use more of
 * them than the relators do. */
static int parse_words(stallings_words **lists, ambient_group *g, buffer *notes,
                       const operand_texts *t, const arguments *args)
{
    size_t failed = 0;
    stallings_error error;
    stallings_status status =
        g->group.relators
            ? presentation_parse_words(lists, t->texts, t->count, &failed, notes, &g->group, &error)
            : parse_together(lists, t->texts, t->count, &failed, g->ambient_rank, g->alphabet,
                             &error);
    if (!status)
        return ambient_set_rank(g, lists[0]->ambient_rank, args);
    int wider = g->group.relators && !g->ambient_rank ? rank_alone(lists, t) : 0;
    if (!wider || wider <= g->group.relators->ambient_rank)
        return operand_refuse(status, args, (size_t)args->operand_count - t->count + failed,
                              &error);
    buffer_reset(notes);
    buffer_printf(
        notes, "reading the group with %d generators: the arguments use more than the relators\n",
        wider);
    int exit_status = ambient_set_rank(g, wider, args);
    return exit_status ? exit_status : parse_words(lists, g, notes, t, args);
}

/* Moves the words of all the lists into the first. */
static int gather(stallings_words **lists, size_t count)
{
    int status = EXIT_OK;
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 0; !status && j < lists[i]->count; j++)
            if (!words_add(lists[0], words_at(lists[i], j), words_length(lists[i], j)))
                status = complain(EXIT_FAILED, "out of memory");
        stallings_words_free(lists[i]);
        lists[i] = NULL;
    }
    return status;
}

/* Reads the operands from `first` on. */
static int read_words(operand_set *o, buffer *notes, const arguments *args, int first,
                      operand_shape shape)
{
    operand_texts t;
    int status = operand_texts_load(&t, args, first);
    stallings_words **lists = calloc(t.count + 2, sizeof(stallings_words *));
    if (!status && lists) {
        t.texts[t.count - 1].single_word = shape == SUBGROUP_AND_WORD;
        status = parse_words(lists, &o->ambient, notes, &t, args);
        if (!status && shape == ALL_ONE_SUBGROUP)
            status = gather(lists, t.count);
        for (int i = first; i < 2; i++)
            o->words[i] = lists[i - first];
    } else if (!status) {
        status = complain(EXIT_FAILED, "out of memory");
    }
    free(lists);
    operand_texts_clear(&t);
    return status;
}

/* Lets --alphabet fix the ambient rank, as it does for words. */
static int count_alphabet(ambient_group *g)
{
    if (!g->alphabet || g->group.relators)
        return EXIT_OK;
    stallings_words *none = NULL;
    stallings_error error;
    stallings_status status =
        stallings_words_parse(&none, "1", 1, g->ambient_rank, g->alphabet, &error);
    g->ambient_rank = none ? none->ambient_rank : 0;
    stallings_words_free(none);
    return conclude(status, &error);
}

/* Makes subgroup i from `count` operands, the first of which is operand i. */
static int read_permutations(operand_set *o, const arguments *args, int i, int count)
{
    ambient_group *g = &o->ambient;
    int64_t base = STALLINGS_LEAST_POINT;
    stallings_error error;
    if (!options_integer(&base, args, "base", 0, INT32_MAX, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    buffer text = {0};
    int status = count_alphabet(g);
    for (int j = i; !status && j < i + count; j++) {
        buffer_add_text(&text, j > i ? "," : "");
        status = source_read_long_text(&text, args->operands[j]);
    }
    stallings_status parsed =
        status ? STALLINGS_OK
               : permutations_parse_named(&o->subgroups[i], &o->traits, text.data, text.size, base,
                                          g->ambient_rank, g->alphabet, g->group.relators, &error);
    buffer_clear(&text);
    if (parsed)
        return count > 1 ? conclude(parsed, &error)
                         : operand_refuse(parsed, args, (size_t)i, &error);
    g->rank_inferred = false;
    return status ? status : ambient_set_rank(g, o->subgroups[i]->ambient_rank, args);
}

static int read_graph(operand_set *o, const arguments *args)
{
    ambient_group *g = &o->ambient;
    const char *path = options_text(args, "graph");
    path += path[0] == '@';
    buffer file = {0};
    int exit_status = source_read(&file, path);
    stallings_error error;
    stallings_status status =
        exit_status ? STALLINGS_OK
                    : parse_graph_file(&o->graph, file.data, file.size, options_text(args, "base"),
                                       g->ambient_rank, g->alphabet, &error);
    buffer_clear(&file);
    if (status || exit_status)
        return status ? source_refuse(status, path, &error) : exit_status;
    if (g->group.relators && g->group.relators->ambient_rank > o->graph.ambient_rank)
        o->graph.ambient_rank = g->group.relators->ambient_rank;
    return ambient_set_rank(g, o->graph.ambient_rank, args);
}

static int read_all(operand_set *o, buffer *notes, const arguments *args, operand_shape shape)
{
    if (options_flag(args, "graph"))
        return read_graph(o, args);
    if (!options_flag(args, "permutations")) {
        if (options_flag(args, "base"))
            return complain(EXIT_USAGE, "--base names a point of --permutations");
        return read_words(o, notes, args, 0, shape);
    }
    int status = read_permutations(o, args, 0, shape == ALL_ONE_SUBGROUP ? args->operand_count : 1);
    if (o->traits.is_triple && shape == ALL_ONE_SUBGROUP)
        buffer_add_text(notes, PERMUTATIONS_TRIPLE_NOTE);
    if (status || shape == ALL_ONE_SUBGROUP || args->operand_count == 1)
        return status;
    return shape == SUBGROUP_AND_WORD ? read_words(o, notes, args, 1, shape)
                                      : read_permutations(o, args, 1, 1);
}

int operands_parse(operand_set *o, const arguments *args, operand_shape shape)
{
    *o = (operand_set){0};
    if (!options_flag(args, "relators"))
        prepare_heap();
    buffer notes = {0};
    int status = ambient_read(&o->ambient, args);
    if (!status && !(status = read_all(o, &notes, args, shape)))
        ambient_print_notes(&o->ambient, buffer_text(&notes));
    buffer_clear(&notes);
    return status;
}

static stallings_status fold_graph(stallings_subgroup **h, const labelled_graph *g,
                                   stallings_error *error)
{
    folding f;
    folding_init(&f, g->ambient_rank, g->vertices);
    for (size_t i = 0; i < g->edge_count; i++)
        folding_add_edge(&f, (vertex)g->edges[i].from, g->edges[i].label, (vertex)g->edges[i].to);
    return folding_finish(h, &f, (vertex)g->base, error);
}

int operands_fold_first(operand_set *o, size_t count)
{
    stallings_error error;
    stallings_status status = STALLINGS_OK;
    if (o->graph.vertices)
        status = fold_graph(&o->subgroups[0], &o->graph, &error);
    for (size_t i = 0; !status && i < count; i++)
        if (o->words[i])
            status = stallings_fold(&o->subgroups[i], o->words[i], &error);
    return conclude(status, &error);
}

/* Permutations have been checked against the relators already. */
int operands_enumerate(operand_set *o)
{
    const stallings_words *relators = o->ambient.group.relators;
    stallings_error error;
    stallings_status status = STALLINGS_OK;
    for (size_t i = 0; relators && !status && i < 2; i++) {
        stallings_subgroup *folded = o->subgroups[i];
        if (!folded || !(o->words[i] || o->graph.vertices))
            continue;
        progress_line line;
        progress_start(&line, o->ambient.max_cosets);
        status =
            stallings_subgroup_enumerate(&o->subgroups[i], folded, relators, &line.limits, &error);
        progress_end();
        stallings_subgroup_free(folded);
    }
    return conclude(status, &error);
}

int operands_take(operand_set *o, const arguments *args, operand_shape shape)
{
    int status = operands_parse(o, args, shape);
    if (!status)
        status = operands_fold_first(o, shape == EACH_A_SUBGROUP ? 2 : 1);
    return status ? status : operands_enumerate(o);
}

void operands_release(operand_set *o)
{
    for (size_t i = 0; i < 2; i++) {
        stallings_words_free(o->words[i]);
        stallings_subgroup_free(o->subgroups[i]);
    }
    labelled_graph_clear(&o->graph);
    *o = (operand_set){.ambient = o->ambient};
}

void operands_clear(operand_set *o)
{
    operands_release(o);
    ambient_clear(&o->ambient);
}

void operands_answer_end(answer *a, const operand_set *o)
{
    answer_ambient_rank(a, o->ambient.ambient_rank, o->ambient.rank_inferred);
    ambient_answer_group(a, &o->ambient);
    answer_end(a);
}
