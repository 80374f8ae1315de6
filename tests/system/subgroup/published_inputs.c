/* Inputs as people have published them, inputs past the limits, and text that could steer a
 * terminal. */
#include "tests/support/cases.h"
#include "tests/support/process.h"

#include <string.h>

static bool holds(const char *out, const char *json)
{
    static const char *const keys[] = {"homology", "finite_index", "genus",    "monodromy_order",
                                       "total",    "rank",         "relators", "betti"};
    int checked = 0;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const char *wanted = json_get(json, text("answer.%s", keys[i]));
        const char *got = json_get(out, keys[i]);
        if (wanted && (!got || strcmp(got, wanted) != 0))
            return false;
        checked += wanted != NULL;
    }
    return checked > 0;
}

static void check_report(const char *json)
{
    static const char *const files[] = {"groups.txt", "groups.json", "groups.csv", "groups.tsv"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (json_get(json, text("files.\"%s\"", files[i])))
            file_write(files[i], json_get(json, text("files.\"%s\"", files[i])));
    const char *line = "rm -f census.db; stallings";
    for (int i = 0; json_get(json, text("args[%d]", i)); i++)
        line = text("%s %s", line, quoted(json_get(json, text("args[%d]", i))));
    outcome o = shell("%s --format json", line);
    bool is_noted = strstr(o.err, "stallings: reading");
    CHECK_INT(o.status, 0);
    CHECK(holds(o.out, json) || (is_noted && json_get(json, "or_noted")));
    CHECK(is_noted || !json_get(json, "note"));
}

TEST(reported_inputs)
{
    cases_each("published_inputs.jsonl", check_report);
}

TEST(a_printed_presentation_reads_back)
{
    static const char *const cases[][2] = {
        {"t,sts --relators '<s,t | ss, ttt, (st)^4>'", "12"},
        {"1 --relators aa,bbb,abab", "1"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        for (int json = 0; json < 2; json++)
            CHECK_TEXT(json_get(output("stallings presentation %s %s | stallings fold 1 --relators "
                                       "@- --brief --format json",
                                       cases[i][0], json ? "--format json" : ""),
                                "finite_index"),
                       cases[i][1]);
    CHECK_HAS(output("stallings presentation b,aba --relators aa,bbb --format json | "
                     "stallings run index --groups - --max-index 3 --count-only --format json"),
              "\"total\":5");
}

TEST(input_past_a_limit_is_refused_at_once)
{
    static const char *const cases[][2] = {
        {"stallings run index --max-index 3 --relators a^1000000000,b^2",
         "the relators are over the limit of 2^26 letters"},
        {"tr '\\0' a </dev/zero | stallings run index --max-index 3 --groups -",
         "1: the line is over the limit of 64 MiB"},
        {"tr '\\0' a </dev/zero | stallings run index --max-index 3 --relators @-",
         "over the limit of 64 MiB"},
        {"yes $(printf a%.0s {1..999}) | stallings fold a --relators @-",
         "the text is over the limit of 64 MiB"},
        {"stallings intersect a^30011 a^50021", "1501180231 edges, over the limit of 2^30"},
        {"stallings intersect 'b(ab)^30011B' 'b(ab)^50021B,aa'", "over the limit of 2^30"},
        {"stallings intersect a^10007 a^20011", "of memory available"},
        {"stallings fold a^1000000000", "of memory available"},
        {"stallings fold a^60000000,b", "of memory available"},
        {"(echo name,relators; head -c 20M /dev/zero | tr '\\0' ,; echo a) | stallings run index "
         "--max-index 3 --groups -",
         "more cells than the header"},
        {"stallings fold @/dev/zero", "of the memory available"},
    };
    if (shell("ulimit -v 400000; ASAN_OPTIONS= stallings --version").status) {
        test_skip("this build cannot start under a limit on memory");
        return;
    }
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i][0]);
        outcome o = shell("ulimit -v 400000 -t 10; %s", cases[i][0]);
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, cases[i][1]);
    }
}

TEST(no_message_can_steer_a_terminal)
{
    const char *name = "x\033[2J\xc2\x9b\xe2\x80\xa8\xe2\x80\xae\x9b\ny";
    CHECK_HAS(shell("stallings fold a --relators %s", quoted(text("@%s", name))).err,
              "x?[2J?????y");
    CHECK_HAS(shell("stallings fold a %s", quoted(text("--%s", name))).err, "x?[2J?????y");
    CHECK_HAS(shell("stallings %s", quoted(name)).err, "x?[2J?????y");
}
