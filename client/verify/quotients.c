/* Checking `quotients`: each row is a quotient of its group, of the order that it says. */
#include "client/verify/rows.h"
#include "client/verify/values.h"
#include "core/base/json.h"
#include "core/group/quotient/relators.h"
#include "core/search/membership.h"
#include "schema/store/covers.h"

#include <inttypes.h>

/* Above this order, two kernels are seen to be the same only if their images are. */
enum { MOST_ORDER_COMPARED = 100000 };

/* Appends the images of one permutation after another, and returns their degree, or 0. */
static size_t read_images(buffer *images, span text, int count)
{
    json_reader in = {text.data, text.data + text.size};
    size_t degree = 0;
    for (int g = 0; g < count; g++) {
        if (!json_take(&in, g ? ',' : '[') || !json_take(&in, '['))
            return 0;
        do
            buffer_push(images, &(point){(point)json_take_digits(&in, INT32_MAX / 10)},
                        sizeof(point));
        while (json_take(&in, ','));
        degree = g ? degree : images->size / sizeof(point);
        if (!json_take(&in, ']') || images->size != (size_t)(g + 1) * degree * sizeof(point))
            return 0;
    }
    return json_take(&in, ']') && json_ends(&in) ? degree : 0;
}

/* False unless they are permutations. */
static bool fill_action(int32_t *to, const permutation_group *g)
{
    size_t letters = 2 * g->count;
    memset(to, 0xff, g->degree * letters * sizeof *to);
    for (size_t x = 0; x < letters; x += 2) {
        for (size_t v = 0; v < g->degree; v++) {
            point u = g->images[x / 2 * g->degree + v];
            if ((size_t)u >= g->degree || to[(size_t)u * letters + x + 1] >= 0)
                return false;
            to[v * letters + x] = u;
            to[(size_t)u * letters + x + 1] = (int32_t)v;
        }
    }
    return true;
}

static bool examine_kernel(examiner *e, const sql_value *values, kernel k, const char *target)
{
    census_spec spec = e->group.spec;
    spec.up_to = NULL; /* group_keeps walks the orbit */
    return quotients_admit(&spec, &k.action, k.order, &e->fault) &&
           group_keeps(&e->group, k, target, &e->fault) && values_agree(e, values, "quotients");
}

static uint64_t hash_action(const coset_action *a)
{
    return span_hash(0, (span){(const char *)a->to,
                               (size_t)a->degree * action_letters(a) * sizeof *a->to}) |
           1;
}

static bool take_fingerprint(examiner *e, const kernel *k, const target_name *target)
{
    index_results *r = &e->group.results;
    coset_action regular = k->action;
    if (!r->kernels && !(r->kernels = kernel_open()))
        return error_false(&e->fault, "out of memory");
    if (target->order <= MOST_ORDER_COMPARED &&
        kernel_regular_action(&regular, r->kernels, k, &e->fault) != STALLINGS_OK)
        return false;
    e->fingerprint = hash_action(&regular);
    return true;
}

static bool has_order(examiner *e, const permutation_group *g, int64_t order)
{
    uint64_t found = 0;
    buffer scratch = {0};
    stallings_status status = order_up_to(&found, g, (uint64_t)order + 1, UINT64_MAX, &scratch);
    buffer_clear(&scratch);
    if (status != STALLINGS_OK)
        return error_false(&e->fault, "the order of its images could not be found");
    return found == (uint64_t)order ||
           error_false(&e->fault, "its images generate a group of %s order than %" PRId64,
                       found < (uint64_t)order ? "lesser" : "greater", order);
}

static bool examine_images(examiner *e, const sql_value *values, int64_t order)
{
    const index_problem *p = &e->group.problem;
    const target_name *target =
        target_named(&e->group, values[COVER_INVARIANTS + COLUMN_QUOTIENT].bytes, order, &e->fault);
    if (!target)
        return false;
    buffer images = {0};
    permutation_group g = {read_images(&images, values[STORED_GRAPH].bytes, p->ambient_rank),
                           (size_t)p->ambient_rank, (const void *)images.data};
    buffer_reset(&e->scratch);
    int32_t *to = (void *)buffer_reserve(&e->scratch, 2 * images.size + 1);
    kernel k = {{p->ambient_rank, (int32_t)g.degree, to}, order};
    bool sound = ((to && !images.failed) || error_false(&e->fault, "out of memory")) &&
                 ((g.degree && fill_action(to, &g)) ||
                  error_false(&e->fault, "its images are not a permutation for each generator")) &&
                 has_order(e, &g, order) && examine_kernel(e, values, k, target->text) &&
                 take_fingerprint(e, &k, target);
    buffer_clear(&images);
    return sound;
}

static bool examine_relators(examiner *e, const sql_value *values, int64_t order)
{
    span text = values[STORED_CANONICAL].bytes;
    buffer_reset(&e->scratch);
    buffer_add(&e->scratch, text.data, text.size);
    stallings_subgroup *h = NULL;
    if (quotient_relators_kernel(&h, buffer_text(&e->scratch), e->group.problem.group.relators,
                                 order, NULL, &e->fault) != STALLINGS_OK)
        return false;
    kernel k = {action_of(h), order};
    e->fingerprint = hash_action(&k.action);
    bool sound = examine_kernel(e, values, k, NULL);
    stallings_subgroup_free(h);
    return sound;
}

static bool examine_quotient(examiner *e, const sql_value *values)
{
    const known_group *g = &e->group;
    int64_t order = values[COVER_INDEX].integer;
    int64_t rank = order <= INT32_MAX ? 1 + order * (g->problem.ambient_rank - 1) : 0;
    bool has_targets = census_has_targets(&g->spec);
    if (!index_is_in_range(g, order))
        return error_false(&e->fault, "its order is outside the job's range");
    tally_add(&e->totals, (uint32_t)rank, (uint32_t)order, 1, 1);
    if (values[STORED_GRAPH].type != (has_targets ? SQLITE_TEXT : SQLITE_NULL) ||
        values[STORED_CANONICAL].type != (has_targets ? SQLITE_NULL : SQLITE_TEXT))
        return error_false(&e->fault, "it should have %s",
                           has_targets ? "images and no relators" : "relators and no images");
    return (has_targets ? examine_images : examine_relators)(e, values, order);
}

void audit_quotients(audit *a, tally *totals)
{
    const job *j = a->job;
    sweep s = {"quotient", examine_quotient, STORED_ID, .has_group = true,
               .line_column = COVER_LINE};
    int64_t rows = sweep_rows(a, totals, quotients_query(a->db, j->id), &s);
    a->subgroups += rows;
    if (a->db->failed)
        return;
    if (!j->spec.count_only && j->found != rows)
        AUDIT_NOTE(a, "found is %" PRId64 ", but quotients holds %" PRId64, j->found, rows);
    else if (check_numbers_used(a->db, j->id, rows) != rows)
        AUDIT_NOTE(a, "its quotients are not numbered from 1 to %" PRId64, rows);
    if (!j->spec.count_only &&
        covers_signature(a->db, quotients_query(a->db, j->id), COVER_CELL) !=
            covers_signature(a->db, cover_counts_query(a->db, j->id), 0) &&
        !a->db->failed)
        AUDIT_NOTE(a, "cover_counts is not what its rows in quotients add up to");
}
