/* --where keeps what the same expression selects afterwards, and can do nothing else. */
#include "tests/support/service.h"

TEST(it_keeps_what_a_query_would)
{
    static const char *const jobs[] = {"--relators aaabABBAb --max-index 6",
                                       "--relators aaabABBAb --max-index 7 --up-to-conjugacy"};
    static const char *const expressions[] = {
        "betti > 1 -- a comment", "finite_index > 3 AND cover_type = 'irregular' AND NOT is_normal",
        "json_extract(graph, '$[0][0]') = 0 OR monodromy_log10 < 1",
        "homology LIKE '%2%' AND is_primitive"};
    for (size_t j = 0; j < sizeof jobs / sizeof *jobs; j++) {
        output("rm -f census.db*; stallings run index %s --invariants all,is_primitive", jobs[j]);
        for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++) {
            const char *where = expressions[i];
            test_note("%s: %s", jobs[j], where);
            output(
                "for more in '' --count-only; do stallings submit index %s --where %s $more; done",
                jobs[j], quoted(where));
        }
        output("stallingsd --exit-when-idle && stallings verify");
        for (int i = 0; i < (int)(sizeof expressions / sizeof *expressions); i++) {
            const char *wanted =
                ask("SELECT count(*), sum(id) FROM (SELECT * FROM covers JOIN (SELECT id, graph, "
                    "is_normal FROM subgroups) ON id = subgroup_id)"
                    " WHERE job_id = 1 AND (%s\n)",
                    expressions[i]);
            CHECK(*wanted != '0');
            CHECK_TEXT(ask("SELECT (SELECT found FROM jobs WHERE id = %d), sum(subgroup_id) FROM "
                           "job_subgroups WHERE job_id = %d",
                           3 + 2 * i, 2 + 2 * i),
                       wanted);
        }
    }
}

TEST(it_sees_kernels_and_calls_our_functions)
{
    output("stallings run quotients --rank 2 --onto 'S3; A4; A5' --where \"quotient <> 'A4' AND "
           "stallings_member(graph, 'aa') AND betti = finite_index + 1\"");
    output("stallings run quotients --rank 2 --onto 'S3; A5' --containing aa");
    CHECK_TEXT(ask("SELECT group_concat(found), count(DISTINCT images) FROM jobs JOIN quotients ON "
                   "job_id = id AND number = 1"),
               "5,5|1");
}

TEST(whatever_reaches_beyond_one_result_is_refused)
{
    static const char *const cases[][2] = {
        {"(SELECT count(*) FROM jobs) > 0", "no such table"},
        {"EXISTS (SELECT 1)", "no subquery"},
        {"1 IN (WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n) SELECT i FROM n)",
         "no subquery"},
        {"'x' IN pragma_compile_options", "no subquery"},
        {"1) UNION SELECT (2", "syntax error"},
        {"1; DELETE FROM jobs", "one expression"},
        {"1 ORDER BY 1", "syntax error"},
        {"betti > ?", "no parameters"},
        {"random() > 0", "random()"},
        {"date('now') > '2000'", "date()"},
        {"load_extension('x')", "load_extension"},
        {"stallings_find(1, graph)", "stallings_find"},
        {"count(*) > 0", "count"},
        {"orbit_size > 1", "not known until"},
        {"\"bety\" > 0", "no such column"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i][0]);
        outcome o = shell("stallings submit index --max-index 2 --where %s", quoted(cases[i][0]));
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, cases[i][1]);
    }
    output("stallings init");
    ask("INSERT INTO jobs (kind, max_index, condition) VALUES ('index', 2, 'EXISTS (SELECT 1)'),"
        " ('index', 2, 'length(zeroblob(1e9) || graph) > 0'), ('index', 2, "
        "'stallings_member(graph, ''(a^60000)^60000'')')");
    output("stallingsd --exit-when-idle --workers 3");
    CHECK_TEXT(ask("SELECT group_concat(state) FROM jobs"), "failed,failed,failed");
    CHECK_HAS(ask("SELECT error FROM jobs WHERE id = 2"), "too big");
}
