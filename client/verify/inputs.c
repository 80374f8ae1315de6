/* Checking job_inputs: each line is folded again, and must name the subgroup that it gives. */
#include "core/search/inputs/inputs.h"
#include "client/verify/rows.h"
#include "client/verify/sweep.h"
#include "core/word/words.h"

#include <inttypes.h>

/* h is NULL if the job stores nothing for this line. */
static bool names_its_subgroup(examiner *e, const sql_value *values, const stallings_subgroup *h)
{
    int64_t id = values[INPUT_SUBGROUP_ID].integer;
    if (values[INPUT_SUBGROUP_ID].type == SQLITE_NULL)
        return !h || error_false(&e->fault, "subgroup_id is NULL, but the job keeps its subgroup");
    if (!h)
        return error_false(&e->fault, "it has a subgroup_id, but the job stores nothing for it");
    if (!values[INPUT_IS_MEMBER].integer)
        return error_false(&e->fault, "subgroup_id %" PRId64 " is not among the job's subgroups",
                           id);
    buffer_reset(&e->scratch);
    if (stallings_subgroup_write_canonical(buffer_sink, &e->scratch, h, NULL) != STALLINGS_OK)
        return error_false(&e->fault, "out of memory");
    return span_compare(values[INPUT_CANONICAL].bytes, span_of(&e->scratch)) == 0 ||
           error_false(&e->fault, "subgroup_id %" PRId64 " is not what its generators give", id);
}

static bool compute_again(examiner *e, stallings_subgroup **h, census_line input)
{
    const census_spec *spec = &e->audit->job->spec;
    bool is_sample = !census_kinds[spec->kind].reads_inputs;
    if (is_sample && (input.line > spec->samples || !input_is_dealt(spec, input.line - 1)))
        return error_false(&e->fault, "the job has no sample of this number");
    buffer_reset(&e->scratch);
    if (inputs_compute(h, &e->scratch, &(size_t){0}, spec, input, &e->fault) != STALLINGS_OK)
        return error_false(&e->fault, "its generators cannot be read: %s", e->fault.message);
    return !is_sample || span_compare(input.text, span_of(&e->scratch)) == 0 ||
           error_false(&e->fault, "its generators are not the sample that the seed gives");
}

static bool examine_input(examiner *e, const sql_value *values)
{
    stallings_subgroup *h = NULL;
    bool sound = compute_again(
        e, &h,
        (census_line){.line = values[INPUT_LINE].integer, .text = values[INPUT_GENERATORS].bytes});
    if (h)
        tally_add(&e->totals, (uint32_t)stallings_subgroup_rank(h),
                  (uint32_t)stallings_subgroup_index(h), 1, 1);
    sound = sound && names_its_subgroup(e, values, e->audit->job->spec.count_only ? NULL : h);
    stallings_subgroup_free(h);
    return sound;
}

void audit_inputs(audit *a, tally *totals)
{
    const job *j = a->job;
    a->inputs += sweep_rows(a, totals, check_list_inputs(a->db, j),
                            &(sweep){"line", examine_input, INPUT_LINE});
    int64_t named = check_named_by_inputs(a->db, j->id);
    if (named < a->subgroups && !a->db->failed)
        findings_note(a->findings, j->id,
                      "it has %" PRId64 " subgroups, but job_inputs names only %" PRId64,
                      a->subgroups, named);
}
