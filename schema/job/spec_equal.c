/* Whether two definitions are of one job. */
#include "core/search/problem/problem.h"
#include "schema/job/spec.h"

/* Saying --min-index 1, --shard 0/1 or, for an index job, --finite-index changes nothing. */
static census_spec plainest(census_spec spec)
{
    spec.min_index = spec.min_index > 1 ? spec.min_index : 0;
    spec.shards = spec.shards > 1 ? spec.shards : 0;
    spec.min_order = spec.min_order > 1 ? spec.min_order : 0;
    spec.finite_index_only &= !census_takes_groups(&spec);
    spec.up_to_conjugacy &= spec.kind != CENSUS_QUOTIENTS;
    return spec;
}

/* What the texts of a job on one group mean, however they are spelled. */
static bool put_meaning(buffer *out, const census_spec *spec)
{
    index_problem p;
    bool is_read = index_problem_read(&p, spec, NULL, NULL, NULL) == STALLINGS_OK;
    if (is_read)
        index_problem_put_meaning(out, &p);
    put_span(out, span_of_text(spec->condition));
    put_span(out, span_of_text(spec->onto));
    index_problem_clear(&p);
    return is_read && !out->failed;
}

static bool mean_the_same(const census_spec *a, const census_spec *b)
{
    buffer meanings[2] = {0};
    bool same = put_meaning(&meanings[0], a) && put_meaning(&meanings[1], b) &&
                span_compare(span_of(&meanings[0]), span_of(&meanings[1])) == 0;
    buffer_clear(&meanings[0]);
    buffer_clear(&meanings[1]);
    return same;
}

bool spec_equal(const census_spec *a, const census_spec *b)
{
    census_spec left = plainest(*a);
    census_spec right = plainest(*b);
    if (a->kind != b->kind || a->has_groups != b->has_groups ||
        spec_invariants(a) != spec_invariants(b))
        return false;
    left.invariants = right.invariants = NULL;
    bool same_texts = true;
    for (const job_option *o = job_options; o->column; o++) {
        if (option_number(&left, o) != option_number(&right, o))
            return false;
        same_texts &= span_compare(span_of_text(option_text(&left, o)),
                                   span_of_text(option_text(&right, o))) == 0;
    }
    if (!census_takes_groups(a) || a->has_groups)
        return same_texts;
    /* Format 1 read a few texts in another way. */
    return (same_texts && (a->format == 1) == (b->format == 1)) || mean_the_same(a, b);
}
