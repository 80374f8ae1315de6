/* The kernel of permutations or matrices. A brief description needs only the group's order, so the
 * coset table is made only for a longer one. */
#include "client/subgroup/kernel.h"

#include "client/subgroup/describe.h"
#include "client/subgroup/sources.h"
#include "core/finite/given.h"
#include "core/finite/matrix_group.h"
#include "core/finite/order/chain.h"
#include "core/finite/table.h"
#include "core/group/cosets/reach.h"
#include "core/group/kernel/regular.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_IMAGES =
        1 << 26, /* of points under the generators, and entries of the rows that they are */
    FEW_POINTS = 64,
    BYTES_TO_AN_ARC = 12,
    BYTES_TO_A_VERTEX = 64
};

static const int64_t most_order = INT64_C(1000000000000000);

const option kernel_options[] = {
    {"modulus", "M",
     "take a square matrix modulo M for each generator: [[1,1],[0,1]],[[1,0],[5,1]]"},
    {"relators", "TEXT", "work in this presented group, as in '<a,b | a^2, b^3>', or @FILE"},
    {"max-cosets", "N", "give up past index N (default: what fits in memory; 10^15 with --brief)"},
    {0},
};

typedef struct {
    ambient_group ambient;
    matrix_group matrices; /* with no modulus, permutations were given */
    permutation_group g;
    kernel k;
    buffer table, scratch;
} kernel_request;

static stallings_status parse_images(kernel_request *r, const buffer *text, stallings_error *error)
{
    matrix_group *m = &r->matrices;
    if (!m->modulus)
        return given_permutations(&r->g, text->data, text->size, r->ambient.alphabet, MOST_IMAGES,
                                  error);
    stallings_status status = matrix_group_parse(m, text->data, text->size, m->modulus, error);
    return status
               ? status
               : matrix_group_act(&r->g, m, false, MOST_IMAGES / (m->count + m->side) / 2, error);
}

/* An alphabet alone fixes the ambient rank too, as reading a word in it shows. */
static int check_count(kernel_request *r, const arguments *args)
{
    ambient_group *g = &r->ambient;
    stallings_words *none = NULL;
    stallings_error error;
    if (g->alphabet && !g->group.relators &&
        stallings_words_parse(&none, "1", 1, g->ambient_rank, g->alphabet, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    int count = (int)r->g.count;
    int wanted = none ? none->ambient_rank : g->ambient_rank;
    stallings_words_free(none);
    if (!wanted && g->group.relators && g->group.relators->ambient_rank > count)
        wanted = g->group.relators->ambient_rank;
    if (wanted && wanted != count)
        return complain(EXIT_USAGE,
                        "give one %s for each generator, with commas between: %d, not %d",
                        r->matrices.modulus ? "matrix" : "permutation", wanted, count);
    g->rank_inferred = false;
    return ambient_set_rank(g, count, args);
}

static int read_images(kernel_request *r, const arguments *args)
{
    int64_t modulus = 0;
    stallings_error error;
    if (!options_integer(&modulus, args, "modulus", 1, INT32_MAX, &error))
        return conclude(STALLINGS_BAD_INPUT, &error);
    r->matrices.modulus = (uint32_t)modulus;
    buffer text = {0};
    int status = EXIT_OK;
    for (int i = 0; !status && i < args->operand_count; i++) {
        buffer_add_text(&text, i ? "," : "");
        status = source_read_text(&text, args->operands[i]);
    }
    buffer_text(&text);
    stallings_status parsed = status ? STALLINGS_OK : parse_images(r, &text, &error);
    bool has_rows = strstr(buffer_text(&text), "]],");
    buffer_clear(&text);
    if (parsed == STALLINGS_BAD_INPUT && !modulus && has_rows)
        error_format(&error, "%s; matrices need --modulus", error.message);
    if (parsed)
        return args->operand_count > 1 ? conclude(parsed, &error)
                                       : operand_refuse(parsed, args, 0, &error);
    return status ? status : check_count(r, args);
}

static stallings_status write_action(kernel_request *r, stallings_error *error)
{
    buffer_reset(&r->table);
    int32_t *to =
        (int32_t *)(void *)buffer_reserve(&r->table, 2 * r->g.count * r->g.degree * sizeof *to);
    if (!to)
        return error_no_memory(error);
    table_on_own_points(to, &r->g);
    r->k.action = (coset_action){(int)r->g.count, (int32_t)r->g.degree, to};
    return STALLINGS_OK;
}

static stallings_status check_relators(const kernel_request *r, stallings_error *error)
{
    const stallings_words *relators = r->ambient.group.relators;
    for (size_t i = 0; relators && i < relators->count; i++) {
        for (int32_t start = 0; start < r->k.action.degree; start++) {
            int32_t v = start;
            for (size_t j = 0; j < words_length(relators, i); j++)
                v = action_step(&r->k.action, v, words_at(relators, i)[j]);
            if (v != start)
                return error_set(error, STALLINGS_BAD_INPUT, "the %s break relator %zu",
                                 r->matrices.modulus ? "matrices" : "permutations", i + 1);
        }
    }
    return STALLINGS_OK;
}

static stallings_status find_order(kernel_request *r, bool needs_table, stallings_error *error)
{
    reach limit;
    size_t coset_size = BYTES_TO_A_VERTEX + 2 * r->g.count * BYTES_TO_AN_ARC;
    reach_init(&limit, &(stallings_limits){r->ambient.max_cosets}, (int)r->g.count, coset_size,
               NULL);
    if (!needs_table) {
        bool is_given = r->ambient.max_cosets && r->ambient.max_cosets < most_order;
        limit = (reach){.most = is_given ? r->ambient.max_cosets : most_order,
                        .because = is_given ? "the limit given" : "the limit"};
    }
    uint64_t order = 0;
    stallings_status status =
        order_up_to(&order, &r->g, (uint64_t)limit.most + 1, CHAIN_MOST_STEPS, &r->scratch);
    if (status == STALLINGS_NO_MEMORY)
        return error_no_memory(error);
    r->k.order = order > INT64_MAX ? INT64_MAX : (int64_t)order;
    if (status)
        return error_set(error, STALLINGS_OUT_OF_REACH, "the kernel's index is out of reach");
    if (reach_allow(&limit, r->k.order) < r->k.order)
        return error_set(error, STALLINGS_OUT_OF_REACH,
                         "the kernel is out of reach: its index is at least %" PRId64
                         ", and that is over %" PRId64 " cosets, %s%s",
                         r->k.order, limit.most, limit.because,
                         needs_table && !r->ambient.max_cosets ? "; --brief goes further" : "");
    return STALLINGS_OK;
}

/* The group's modules are found at a small degree, so rows are taken modulo scalars if that keeps
 * the order. */
static stallings_status lower_degree(kernel_request *r, stallings_error *error)
{
    permutation_group small;
    uint64_t order = 0;
    if (!matrix_group_act(&small, &r->matrices, true, r->g.degree - 1, NULL))
        order_up_to(&order, &small, (uint64_t)r->k.order, CHAIN_MOST_STEPS, &r->scratch);
    bool is_faithful = order == (uint64_t)r->k.order;
    free((point *)(is_faithful ? r->g.images : small.images));
    r->g = is_faithful ? small : r->g;
    return write_action(r, error);
}

static stallings_status print_kernel(kernel_request *r, description *d, stallings_error *error)
{
    bool needs_table = !d->brief || d->transversal;
    stallings_status status = write_action(r, error);
    status = status ? status : check_relators(r, error);
    status = status ? status : find_order(r, needs_table, error);
    if (!status && r->matrices.modulus && r->g.degree > FEW_POINTS &&
        d->invariants & 1 << INVARIANT_BETTI_NUMBER)
        status = lower_degree(r, error);
    stallings_subgroup *h = NULL;
    if (!status && needs_table && !(h = regular_subgroup(&r->g, r->k.order)))
        status = error_no_memory(error);
    d->kernel = &r->k;
    d->up_to_conjugacy = false;
    status = status ? status : describe(d, h, error);
    stallings_subgroup_free(h);
    return status;
}

int run_kernel(const arguments *args)
{
    description d;
    if (description_choose(&d, args))
        return EXIT_USAGE;
    kernel_request r = {0};
    stallings_error error;
    int status = ambient_read(&r.ambient, args);
    description_place(&d, &r.ambient);
    if (!status && !(status = read_images(&r, args))) {
        ambient_print_notes(&r.ambient, NULL);
        status = conclude(print_kernel(&r, &d, &error), &error);
    }
    ambient_clear(&r.ambient);
    buffer_clear(&r.matrices.entries);
    buffer_clear(&r.table);
    buffer_clear(&r.scratch);
    free((point *)r.g.images);
    return status;
}
