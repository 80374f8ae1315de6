/* minimize: a least image of a subgroup under the automorphisms of the free group. */
#include "client/common/families.h"
#include "client/subgroup/describe.h"
#include "client/subgroup/operands.h"
#include "core/stallings.h"
#include "core/subgroup/graph/basis.h"
#include "core/word/stream.h"

#include <stdio.h>

typedef struct {
    stallings_subgroup *image;
    stallings_words *automorphism; /* NULL if it is not wanted */
} minimum;

/* Replaces each image u by w^-1 u w. */
static stallings_status conjugate_images(minimum *m, const letter *w, size_t length,
                                         stallings_error *error)
{
    const stallings_words *images = m->automorphism;
    if (words_start(images, images->count) + 2 * length * images->count > STALLINGS_MAX_LETTERS)
        return error_set(error, STALLINGS_LIMIT,
                         "the automorphism is over the limit of 2^30 letters");
    stallings_words *conjugates = words_new(images->ambient_rank);
    buffer word = {0};
    bool ok = conjugates != NULL;
    for (size_t i = length; i > 0; i--)
        buffer_add(&word, &(letter){letter_inverse(w[i - 1])}, sizeof *w);
    for (size_t g = 0; ok && g < images->count; g++) {
        word.size = length * sizeof *w;
        buffer_add(&word, words_at(images, g), words_length(images, g) * sizeof *w);
        buffer_add(&word, w, length * sizeof *w);
        ok = !word.failed && words_add(conjugates, (letter *)word.data, word.size / sizeof *w);
    }
    buffer_clear(&word);
    stallings_words_free(m->automorphism);
    m->automorphism = conjugates;
    return ok ? STALLINGS_OK : error_no_memory(error);
}

/* Moves on to the representative of the image's class, and takes the automorphism along. */
static stallings_status move_to_class_rep(minimum *m, stallings_error *error)
{
    stallings_subgroup *rep = NULL;
    stallings_words *w = NULL;
    bool conjugate = false;
    stallings_status status = stallings_subgroup_class_rep(&rep, m->image, error);
    if (!status && m->automorphism)
        status = stallings_subgroup_conjugate(&conjugate, &w, m->image, rep, error);
    if (w)
        status = conjugate_images(m, words_at(w, 0), words_length(w, 0), error);
    stallings_words_free(w);
    stallings_subgroup_free(m->image);
    m->image = rep;
    return status;
}

static stallings_status print_minimum(answer *a, const minimum *m, stallings_error *error)
{
    answer_flag(a, "free_factor", "free factor", stallings_subgroup_vertices(m->image) == 1);
    const stallings_words *images = m->automorphism;
    if (!images)
        return STALLINGS_OK;
    answer_field(a, "automorphism", "automorphism");
    stream out;
    stream_open(&out, file_sink, stdout);
    for (size_t g = 0; g < images->count; g++) {
        if (a->json) {
            stream_add(&out, g ? "\",\"" : "[\"");
        } else {
            stream_add(&out, g ? ", " : "");
            stream_add_word(&out, &(letter){(letter)(2 * g)}, 1, images->ambient_rank);
            stream_add(&out, " -> ");
        }
        stream_add_word(&out, words_at(images, g), words_length(images, g), images->ambient_rank);
    }
    stream_add(&out, a->json ? "\"]" : "");
    return stream_close(&out, error);
}

static stallings_status print_long_fields(answer *a, const stallings_subgroup *h,
                                          stallings_error *error)
{
    int64_t conjugates = 0;
    stallings_status status = stallings_subgroup_conjugates(&conjugates, h, error);
    if (!status) {
        answer_count(a, "conjugates", "conjugates", conjugates);
        fputs(",\"canonical\":\"", stdout);
        status = stallings_subgroup_write_canonical(file_sink, stdout, h, error);
    }
    if (!status)
        fputs("\",\"graph\":", stdout);
    return status ? status : stallings_subgroup_write_graph(file_sink, stdout, h, error);
}

/* The fields of `fold`, in an object that is left open. */
static stallings_status start_json(answer *a, const description *d, const stallings_subgroup *h,
                                   stallings_error *error)
{
    answer_ambient_rank(a, h->ambient_rank, false);
    answer_number(a, "rank", "", stallings_subgroup_rank(h));
    answer_count(a, "finite_index", "", stallings_subgroup_index(h));
    answer_number(a, "vertices", "", h->vertices);
    answer_number(a, "edges", "", stallings_subgroup_edges(h));
    answer_flag(a, "is_normal", "", h->normal);
    stallings_status status = d->brief ? STALLINGS_OK : print_long_fields(a, h, error);
    if (status || !d->transversal)
        return status;
    answer_field(a, "transversal", "");
    return basis_write_transversal_json(file_sink, stdout, h, error);
}

static stallings_status describe_minimum(const description *d, const minimum *m,
                                         stallings_error *error)
{
    answer a = {.json = d->format == FORMAT_JSON};
    stallings_status status =
        a.json ? start_json(&a, d, m->image, error) : describe(d, m->image, error);
    if (status || d->format > FORMAT_JSON)
        return status;
    status = print_minimum(&a, m, error);
    if (!status && m->automorphism)
        status = ambient_answer_words(&a, d->ambient, m->automorphism, error);
    if (!status)
        answer_end(&a);
    return status;
}

static stallings_status answer_minimize(description d, const stallings_subgroup *h,
                                        bool with_automorphism, stallings_error *error)
{
    minimum m = {0};
    stallings_status status =
        stallings_subgroup_minimize(&m.image, with_automorphism ? &m.automorphism : NULL, h, error);
    if (status == STALLINGS_LIMIT)
        error_format(error, "%s; --no-automorphism leaves it out", error->message);
    if (!status && d.up_to_conjugacy)
        status = move_to_class_rep(&m, error);
    d.up_to_conjugacy = false;
    if (!status)
        status = describe_minimum(&d, &m, error);
    stallings_subgroup_free(m.image);
    stallings_words_free(m.automorphism);
    return status;
}

static int run_minimize(const arguments *args)
{
    description d;
    if (description_choose(&d, args))
        return EXIT_USAGE;
    if (d.invariants)
        return complain(EXIT_USAGE, "--invariants goes with 'fold': minimize leaves a subgroup of "
                                    "finite index as it is");
    bool with_automorphism = d.format <= FORMAT_JSON && !options_flag(args, "no-automorphism");
    operand_set o;
    stallings_error error;
    int status = operands_take(&o, args, EACH_A_SUBGROUP);
    description_place(&d, &o.ambient);
    if (!status)
        status = conclude(answer_minimize(d, o.subgroups[0], with_automorphism, &error), &error);
    operands_clear(&o);
    return status;
}

static const option minimize_options[] = {
    {"no-automorphism", NULL, "leave out the automorphism, which can be far longer than H"},
    {0},
};

const command minimize_commands[] = {
    {{"stallings minimize",
      "H",
      1,
      1,
      "Describe a least image under automorphisms; test for a free factor",
      "The image has the fewest vertices. That is one just when a basis of H extends to a\n"
      "basis of the free group; for one word, when it is primitive.\n\n" SUBGROUP_HELP,
      "stallings minimize ababb",
      {ambient_options, describe_options, minimize_options}},
     run_minimize},
    {.run = NULL},
};
