/* find, and distinguish beyond the homology of covers. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#define FIND "stallings find g.tsv --format json "

static void take_manifolds(int count)
{
    output("gzip -dc \"$SOURCE/tests/data/manifolds.tsv.gz\" | awk 'NR > 1 && ++n <= %d' >g.tsv",
           count);
}

/* Each witness, as the commands on one subgroup see it. */
static void check_witnesses(const char *json, const char *holds)
{
    file_write("found.json", json);
    CHECK_TEXT(
        output("jq -r '.found[] | \"\\(.line) \\(.finite_index) \\(if .graph then \"fold\" else "
               "\"core\" end) \\(.graph // .images)\"' found.json |"
               " while read -r line index command action; do stallings $command --permutations "
               "\"$action\" --relators \"$(sed -n ${line}p g.tsv | cut -f 2)\""
               " --invariants betti_number --format json | jq \".finite_index == $index and %s\"; "
               "done | sort -u",
               holds),
        "true");
}

TEST(find_gives_the_least_index)
{
    take_manifolds(40);
    output("stallings run index --groups g.tsv --max-index 6 --invariants betti_number");
    static const char *const expressions[] = {
        "betti > 0", "finite_index > 2 AND json_extract(graph, '$[1][0]') = 0"};
    for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++) {
        file_write("found.json", output(FIND "--max-index 6 --where %s", quoted(expressions[i])));
        CHECK_TEXT(output("jq -r '.found[] | \"\\(.name)|\\(.finite_index)\"' found.json"),
                   ask("SELECT name, min(finite_index) FROM covers JOIN job_groups USING (job_id, "
                       "line) JOIN (SELECT id, graph FROM subgroups)"
                       " ON id = subgroup_id WHERE job_id = 1 AND %s GROUP BY line",
                       expressions[i]));
        CHECK_TEXT(output("jq -c '[(.found + .missing | length), (.missing | length > 0), "
                          ".undecided]' found.json"),
                   "[40,true,[]]");
    }
}

TEST(find_widens_to_kernels_and_into_subgroups)
{
    take_manifolds(8);
    const char *json = output(FIND "--where 'betti > 0' --max-index 2 --max-order 660");
    CHECK_HAS(json, "\"images\"");
    check_witnesses(json, ".betti > 0");
    const char *jobs = ask("SELECT count(*) FROM jobs");
    CHECK_TEXT(output(FIND "--where 'betti > 0' --max-index 2 --max-order 660"), json);
    CHECK_TEXT(ask("SELECT count(*) FROM jobs"), jobs);

    file_write("g.tsv", "metacyclic\t<a,b | a^7, b^3, Bab = aa>\n");
    check_witnesses(output(FIND "--where 'finite_index > 20' --max-index 2 --max-order 6072"),
                    ".finite_index == 21");

    file_write(
        "g.tsv",
        "Z\t<a | >\ntrefoil\t<a,b | aba=bab>\ntrivial\t<a | a>\nfigure eight\t<a,b | aaabABBAb>\n");
    json = output(FIND "--where 'betti > 3' --max-index 4 --depth 2");
    CHECK_TEXT(json_get(json, "missing"), "[\"Z\",\"trivial\"]");
    check_witnesses(json, ".betti > 3");
    json = output(FIND "--where 'finite_index = 6 AND is_normal' --max-index 3 --depth 2");
    CHECK_TEXT(json_get(json, "missing"), "[\"trivial\"]");
    check_witnesses(json, ".is_normal and .finite_index == 6");
    CHECK_HAS(shell("stallings find g.tsv --max-index 2").err, "--where");
}

TEST(quotients_part_groups_that_small_covers_do_not)
{
    file_write(
        "g.tsv",
        "7\t<a,b | a^2,b^3,(ab)^7>\n11\t<a,b | a^2,b^3,(ab)^11>\nagain\t<x,y | x^3,y^7,(xy)^2>\n");
    CHECK_TEXT(json_get(output("stallings distinguish g.tsv --max-index 3 --format json"), "tied"),
               "[[\"7\",\"11\",\"again\"]]");
    CHECK_TEXT(
        json_get(output("stallings distinguish g.tsv --max-index 3 --max-order 1100 --format json"),
                 "tied"),
        "[[\"7\",\"again\"]]");
    ask("DELETE FROM internal_cover_counts WHERE job_id = 1 AND line = 3");
    CHECK_HAS(shell("stallings distinguish g.tsv --max-index 3").err,
              "totals of job 1 have changed");
}

TEST(a_group_that_is_not_finished_is_undecided)
{
    file_write("g.tsv", "bad\t<a,b | abababab>\nlike it\t<a,b | bbbb>\nZ\t<a | >\nA5 * C4 * "
                        "Z\t<a,b,c,d | a^4,b^2,c^3,(bc)^5>\n");
    outcome o =
        shell("%s stallings distinguish g.tsv --max-index 5 --format json", with_fault("poison"));
    CHECK_INT(o.status, 1);
    CHECK_TEXT(json_get(o.out, "undecided"), "[\"bad\"]");
    CHECK_TEXT(json_get(o.out, "tied"),
               "[[\"bad\",\"like it\"],[\"bad\",\"Z\"],[\"bad\",\"A5 * C4 * Z\"]]");
    o = shell("%s " FIND "--where 'betti > 0' --max-index 3", with_fault("poison"));
    CHECK_INT(o.status, 1);
    CHECK_TEXT(text("%s %s", json_get(o.out, "undecided"), json_get(o.out, "missing")),
               "[\"bad\"] [\"bad\"]");
    CHECK_TEXT(json_get(output(FIND "--where 'betti > 0' --max-index 3"), "missing"), "[]");
}

TEST(a_group_that_rejoins_is_searched_alone)
{
    take_manifolds(20);
    output("sed -i '5i bad\\t<a,b | abababab, a^5, b^7, abAB>' g.tsv");
    CHECK_INT(shell("%s " FIND "--where 'betti > 0' --max-index 3", with_fault("poison")).status,
              1);
    const char *json = output(FIND "--where 'betti > 0' --max-index 3");
    CHECK_TEXT(ask("SELECT group_concat(job_id || name) FROM job_groups WHERE job_id > 3"),
               "4bad,5bad");
    CHECK_TEXT(json_get(json, "missing"),
               json_get(output(FIND "--where 'betti > 0' --max-index 3 --db clean.db"), "missing"));
}
