/* Checking job_inputs: each line is folded again, and must name the subgroup that it gives. */
#include "client/verify/verify.h"

#include "core/search/inputs/inputs.h"
#include "core/word/words.h"

#include <inttypes.h>

enum { LINE, GENERATORS, SUBGROUP_ID, CANONICAL, IS_MEMBER };

static bool read_line(examiner *e, stallings_words **words, span text)
{
    const census_spec *spec = &e->audit->job->spec;
    stallings_status status = stallings_words_parse(
        words, text.data, text.size, (int)spec->ambient_rank, spec->alphabet, &e->fault);
    return status == STALLINGS_OK ||
           error_false(&e->fault, "its generators cannot be read: %s", e->fault.message);
}

static bool redraw_sample(examiner *e, stallings_words **words, int64_t line, span text)
{
    const census_spec *spec = &e->audit->job->spec;
    if (line > spec->samples || !input_is_dealt(spec, line - 1))
        return error_false(&e->fault, "the job has no sample of this number");
    *words = inputs_random_sample(spec, line);
    buffer_reset(&e->scratch);
    if (*words)
        words_spell(&e->scratch, *words);
    if (!*words || e->scratch.failed)
        return error_false(&e->fault, "out of memory");
    return span_compare(text, span_of(&e->scratch)) == 0 ||
           error_false(&e->fault, "its generators are not the sample that the seed gives");
}

/* h is NULL if the job stores nothing for this line. */
static bool names_its_subgroup(examiner *e, const sql_value *values, const stallings_subgroup *h)
{
    int64_t id = values[SUBGROUP_ID].integer;
    if (values[SUBGROUP_ID].type == SQLITE_NULL)
        return !h || error_false(&e->fault, "subgroup_id is NULL, but the job keeps its subgroup");
    if (!h)
        return error_false(&e->fault, "it has a subgroup_id, but the job stores nothing for it");
    if (!values[IS_MEMBER].integer)
        return error_false(&e->fault, "subgroup_id %" PRId64 " is not among the job's subgroups",
                           id);
    buffer_reset(&e->scratch);
    if (stallings_subgroup_write_canonical(buffer_sink, &e->scratch, h, NULL) != STALLINGS_OK)
        return error_false(&e->fault, "out of memory");
    return span_compare(values[CANONICAL].bytes, span_of(&e->scratch)) == 0 ||
           error_false(&e->fault, "subgroup_id %" PRId64 " is not what its generators give", id);
}

static bool examine_input(examiner *e, const sql_value *values)
{
    const job *j = e->audit->job;
    stallings_words *words = NULL;
    stallings_subgroup *h = NULL;
    span text = values[GENERATORS].bytes;
    bool sound = (census_kinds[j->spec.kind].reads_inputs
                      ? read_line(e, &words, text)
                      : redraw_sample(e, &words, values[LINE].integer, text)) &&
                 inputs_fold(&h, &j->spec, words, &e->fault) == STALLINGS_OK;
    if (h)
        tally_add(&e->totals, (uint32_t)stallings_subgroup_rank(h),
                  (uint32_t)stallings_subgroup_index(h), 1, 1);
    sound = sound && names_its_subgroup(e, values, j->spec.count_only ? NULL : h);
    stallings_subgroup_free(h);
    stallings_words_free(words);
    return sound;
}

/* Until the last shard is in, a merged list has no summary of the lines that it holds. */
static void check_list(audit *a)
{
    const job *j = a->job;
    if (!j->has_list || (j->merged_from && j->state != JOB_DONE))
        return;
    job held = {.id = j->id};
    job_measure_list(&held, a->db);
    if (held.spec.input_count != j->spec.input_count)
        findings_note(a->findings, j->id,
                      "its list has %" PRId64 " lines, but job_inputs holds %" PRId64,
                      j->spec.input_count, held.spec.input_count);
    else if (held.spec.last_line != j->spec.last_line ||
             held.spec.input_size != j->spec.input_size ||
             (j->spec.shards <= 1 && held.list_digest != j->list_digest))
        findings_note(a->findings, j->id, "job_inputs no longer holds the list as it was given");
}

void audit_inputs(audit *a, tally *totals)
{
    const job *j = a->job;
    check_list(a);
    /* In an unfinished job, a line with no subgroup_id may not have been folded yet. */
    sqlite3_stmt *lines =
        sql_query(a->db,
                  "SELECT line, generators, subgroup_id, canonical,"
                  " (SELECT (bits >> (s.id & 63)) & 1 FROM internal_members"
                  "  WHERE job_id = ?1 AND block = s.id >> 6) "
                  "FROM job_inputs LEFT JOIN subgroups AS s ON s.id = subgroup_id "
                  "WHERE job_id = ?1 AND (?2 OR subgroup_id IS NOT NULL)",
                  SQL_INT(j->id), SQL_INT(j->state == JOB_DONE));
    a->inputs += sweep_rows(a, totals, lines, "line", examine_input);
    int64_t named =
        sql_integer(a->db, "SELECT count(DISTINCT subgroup_id) FROM job_inputs WHERE job_id = ?",
                    SQL_INT(j->id));
    if (named < a->subgroups && !a->db->failed)
        findings_note(a->findings, j->id,
                      "it has %" PRId64 " subgroups, but job_inputs names only %" PRId64,
                      a->subgroups, named);
}
