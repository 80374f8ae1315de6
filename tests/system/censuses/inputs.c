/* The list and random jobs. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#define INPUTS                                                                                     \
    "SELECT line, generators, canonical FROM job_inputs LEFT JOIN subgroups ON id = subgroup_id "  \
    "WHERE job_id = %d ORDER BY line"

TEST(a_list_tells_which_lines_are_the_same)
{
    file_write("mine.txt", "# from the paper\naa, b, abA\n\n<b, a^2, a*b*a>  # again\nab\nba\n1\n");
    output("for flag in '' --up-to-conjugacy --finite-index --count-only; do stallings submit list "
           "mine.txt $flag; done; rm mine.txt; stallingsd --exit-when-idle");
    CHECK_TEXT(ask(INPUTS, 1),
               "2|aa, b, abA|b,aa,abA\n4|<b, a^2, a*b*a>|b,aa,abA\n5|ab|ab\n6|ba|AB\n7|1|1");
    CHECK_TEXT(ask("SELECT count(DISTINCT subgroup_id) FROM job_inputs WHERE job_id = 2 AND line "
                   "IN (5, 6)"),
               "1");
    CHECK_TEXT(ask("SELECT line FROM job_inputs WHERE job_id = 3 AND subgroup_id"), "2\n4");
    CHECK_TEXT(
        ask("SELECT state, found, (SELECT sum(count) FROM job_counts WHERE job_id = id) FROM jobs"),
        "done|4|5\ndone|3|5\ndone|1|2\ndone||5");
}

TEST(a_bad_line_refuses_the_whole_list)
{
    output("stallings init; seq 5000 | sed 's/.*/a^&, b/' >list.txt; echo 'a, b^' >>list.txt");
    outcome o = shell("stallings submit list list.txt");
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, "list.txt:5001:");
    CHECK_TEXT(ask("SELECT count(*) FROM jobs UNION ALL SELECT count(*) FROM job_inputs"), "0\n0");
}

TEST(lists_read_as_people_save_them)
{
    output("printf 'a,bb\\nbab\\n' | stallings run list - &&"
           "printf '\\xef\\xbb\\xbf\"a\",\"bb\",\\r\\n\"bab\",,\\r\\n' >sheet.csv && stallings run "
           "list sheet.csv &&"
           "printf 's\\tt^2\\r\\nt*s*t' | iconv -t UTF-16 >wide.txt && stallings run list wide.txt "
           "--alphabet s,t");
    CHECK_TEXT(ask("SELECT ambient_rank, found, added FROM jobs"), "2|2|2\n2|2|0\n2|2|0");
}

TEST(run_resumes_only_the_same_list)
{
    output("echo a,bb >one; echo b,aa >two; stallings submit list one && stallings pause 1 && "
           "stallings run list two && "
           "stallings run list one");
    CHECK_TEXT(ask("SELECT id, state FROM jobs"), "1|done\n2|done");
}

TEST(a_long_list_and_a_long_line)
{
    output("{ seq 60000 | awk '{ print \"a^\" $1 %% 20 + 1 \", b^\" $1 %% 7 + 1 }'; head -c "
           "1000000 /dev/zero | tr '\\0' a; } >list.txt;"
           "stallings run list list.txt --workers 3");
    CHECK_TEXT(ask("SELECT found FROM jobs"), "141");
    CHECK_TEXT(ask("SELECT count(*) FROM job_inputs JOIN subgroups ON id = subgroup_id WHERE "
                   "vertices = line %% 20 + line %% 7 + 1"),
               "60000");
    CHECK_TEXT(ask("SELECT vertices FROM job_inputs JOIN subgroups ON id = subgroup_id WHERE line "
                   "= 60001"),
               "1000000");
}

LONG_TEST(ten_million_lines_in_bounded_memory)
{
    output("seq 10000000 | awk '{ print \"a^\" $1 %% 20 + 1 \", b^\" $1 %% 7 + 1 }' >list.txt; "
           "ulimit -d 300000; stallings run list list.txt --workers 2");
    CHECK_TEXT(ask("SELECT found, (SELECT count(subgroup_id) FROM job_inputs) FROM jobs"),
               "140|10000000");
}

TEST(samples_depend_on_the_seed_alone)
{
    const char *job = "stallings run random --generators 2 --length 6 --samples 20000";
    output("%s --seed 5 --workers 1 && %s --seed 5 --workers 7 && %s --seed 6 && for i in 0 1 2; "
           "do %s --seed 5 --shard $i/3; done",
           job, job, job, job);
    const char *same = "SELECT count(*) FROM job_inputs AS a JOIN job_inputs AS b USING (line, "
                       "generators, subgroup_id) WHERE a.job_id = 1 AND b.job_id";
    CHECK_TEXT(ask("%s = 2", same), "20000");
    CHECK_TEXT(ask("%s = 3", same), "0");
    CHECK_TEXT(ask("%s IN (4, 5, 6)", same), "20000");
    CHECK_TEXT(ask("SELECT count(*), count(DISTINCT line) FROM job_inputs WHERE job_id > 3"),
               "20000|20000");
}

TEST(samples_are_uniform_reduced_words)
{
    output("stallings run random --generators 1 --length 3 --samples 36000 --seed 1");
    /* There are 36 reduced words. Chi-squared on 35 degrees of freedom passes 75 once in 10,000. */
    CHECK_TEXT(ask("SELECT count(*), min(length(generators)), sum((n - 1000) * (n - 1000)) / 1000 "
                   "BETWEEN 10 AND 75 "
                   "FROM (SELECT generators, count(*) AS n FROM job_inputs GROUP BY 1)"),
               "36|3|1");
}

TEST(graphs_depend_on_the_seed_alone_and_their_bases_are_kept)
{
    const char *job = "stallings run random --vertices 30 --rank 3 --samples 900";
    output("%s --seed 5 --workers 1 && %s --seed 6 && for i in 0 1 2; do %s --seed 5 --shard $i/3; "
           "done && stallings verify",
           job, job, job);
    const char *same = "SELECT count(*) FROM job_inputs AS a JOIN job_inputs AS b USING (line, "
                       "generators, subgroup_id) WHERE a.job_id = 1 AND b.job_id";
    CHECK_TEXT(ask("%s = 2", same), "0");
    CHECK_TEXT(ask("%s > 2", same), "900");
    CHECK_TEXT(ask("SELECT count(*) FROM job_inputs JOIN subgroups ON id = subgroup_id WHERE "
                   "vertices = 30 AND ambient_rank = 3 AND generators = canonical"),
               "2700");
}

/* Whether job 1 met that many subgroups, each about 200 times, by a bound on chi-squared. */
static void check_uniform(int subgroups, int bound)
{
    CHECK_TEXT(
        ask("SELECT count(*), sum((n - 200) * (n - 200)) / 200 < %d FROM (SELECT count(*) AS "
            "n FROM job_inputs WHERE job_id = 1 GROUP BY subgroup_id)",
            bound),
        text("%d|1", subgroups));
}

TEST(graphs_are_uniform)
{
    /* Each generator of a graph of two vertices has 7 partial injections. Of the 49 pairs, 33 are
     * connected, and 8 of those have a leaf that is not the base. */
    output("stallings run random --vertices 2 --samples 5000 --seed 1");
    check_uniform(25, 60);
}

TEST(graphs_of_finite_index_are_uniform_and_queue_by_sql)
{
    output("stallings init");
    ask("INSERT INTO jobs (kind, vertices, finite_index_only, samples) VALUES ('random', 4, 1, "
        "14200)");
    output("stallingsd --exit-when-idle && stallings run index --min-index 4 --max-index 4");
    check_uniform(71, 125);
    CHECK_TEXT(ask("SELECT found, added FROM jobs"), "71|71\n71|0");
}

static void check_refused(const char *job, const char *message)
{
    outcome o = shell("stallings submit %s", job);
    CHECK_INT(o.status, 2);
    CHECK_HAS(o.err, message);
    CHECK_TEXT(ask("SELECT count(*) FROM jobs"), "0");
}

TEST(bad_graph_samples_and_bad_permutations_are_refused)
{
    output("stallings init; printf '(1,2),(1,3)\\n(1,2),(),()\\n' >three; head -n 1 three >good;"
           "printf '(1,2),(1,3)\\n(1,2),(1,x)\\n' >letter");
    check_refused("random --vertices 1000001 --samples 1", "limit of 1000000");
    check_refused("random --vertices 5 --length 3 --samples 1", "neither --length");
    check_refused("list three --permutations", "three:2: 3 permutations for 2 generators");
    check_refused("list letter --permutations", "letter:2:10: a point is needed");
    check_refused("list good --permutations --base 4", "good:1: the base 4");
    check_refused("list good --permutations --rank 3", "2 permutations for 3 generators");
}

TEST(exported_permutations_read_back)
{
    output("stallings run index --max-index 5 && stallings export 1 --format permutations | "
           "stallings run list - --permutations && stallings export 1 --format permutations | "
           "stallings run list - --permutations --up-to-conjugacy && stallings verify");
    CHECK_TEXT(ask("SELECT found, added FROM jobs"), "549|549\n549|0\n134|0");
}

TEST(permutations_read_as_people_save_them_and_take_a_base)
{
    file_write("sheet",
               "\xef\xbb\xbf# S3\r\n\"(1,2)\",\"(1,2,3)\",\r\n,,\r\n(1,2)\t(1,2,3) # again\r\n"
               "[[2,1,3],[2,3,1]]\r\n(1,3),()\r\n");
    output(
        "stallings submit list sheet --permutations && stallings submit list sheet "
        "--permutations --base 3 && rm sheet && stallingsd --exit-when-idle && stallings verify");
    const char *found = "SELECT group_concat(line || ':' || graph, ' ') FROM job_inputs JOIN "
                        "subgroups ON id = subgroup_id WHERE job_id =";
    CHECK_TEXT(ask("%s 1", found),
               "2:[[1,0,2],[1,2,0]] 4:[[1,0,2],[1,2,0]] 5:[[1,0,2],[1,2,0]] 6:[[1,0],[0,1]]");
    CHECK_TEXT(ask("%s 2", found),
               "2:[[0,2,1],[1,2,0]] 4:[[0,2,1],[1,2,0]] 5:[[0,2,1],[1,2,0]] 6:[[1,0],[0,1]]");
}
