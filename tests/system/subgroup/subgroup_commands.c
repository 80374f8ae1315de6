/* The commands on single subgroups: their options, corner cases, refusals and pictures. */
#include "tests/support/cases.h"
#include "tests/support/process.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *field(const char *key, const char *command)
{
    test_note("%s", command);
    const char *value = json_get(output("stallings %s --format json", command), key);
    return value ? value : "absent";
}

TEST(corner_cases)
{
    static const char *const cases[][3] = {
        /* The trivial subgroup. */
        {"member 1 1", "in_basis", "[]"},
        {"member 1 a", "member", "false"},
        {"contains 1 1", "index", "1"},
        {"contains a 1", "index", "null"},
        {"contains 1 a", "index", "absent"},
        {"conjugate 1 1", "conjugator", "1"},
        {"conjugate 1 a", "conjugate", "false"},
        {"normalizer 1 --rank 3", "canonical", "a,b,c"},
        {"malnormal 1", "malnormal", "true"},
        {"intersect a b", "canonical", "1"},
        {"join 1 1", "canonical", "1"},
        /* Generators that are not cyclically reduced. */
        {"normalizer baaaB", "canonical", "baB"},
        {"contains baB baaaB", "index", "3"},
        {"conjugate baaB caaC", "conjugator", "bC"},
        {"malnormal baaB", "witness", "baB"},
        {"fold baaB --up-to-conjugacy", "canonical", "aa"},
        /* Conjugate into, but not onto. */
        {"conjugate a baaB", "conjugate", "false"},
        {"conjugate aa,b a,b", "conjugate", "false"},
        {"conjugate a,b aa,b", "conjugator", "absent"},
        /* One free group holds all the arguments. */
        {"contains a,c a", "index", "null"},
        {"member aa c", "ambient_rank", "3"},
        {"fold aa b abA", "canonical", "b,aa,abA"},
        {"join s^2 t --alphabet s,t", "canonical", "b,aa"},
        {"member aa,b,abA aBAB", "in_basis", "[-3,-1]"},
        {"malnormal a,b", "malnormal", "true"},
        {"malnormal abAB", "malnormal", "true"},
        {"malnormal a,bab", "malnormal", "false"},
        {"malnormal a,baB", "malnormal", "false"},
        {"intersect aa aaa", "finite_index", "6"},
        {"normalizer x27x27", "canonical", "x27"},
        {"fold aab --brief --transversal", "transversal", "[\"1\",\"a\",\"B\"]"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_TEXT(field(cases[i][1], cases[i][0]), cases[i][2]);
}

TEST(brief_leaves_out_the_long_fields)
{
    CHECK_TEXT(output("stallings fold aa,b,abA --brief --format json"),
               "{\"ambient_rank\":2,\"rank\":3,\"finite_index\":2,\"vertices\":2,\"edges\":4,"
               "\"is_normal\":true}");
}

TEST(text_says_where_the_ambient_rank_came_from)
{
    CHECK_HAS(output("stallings fold aa"), "ambient rank  1 (from the generators used");
    CHECK_HAS(output("stallings fold aa --rank 2"), "ambient rank  2\n");
    CHECK_HAS(output("stallings fold aa --rank 2"), "index         infinite\n");
    CHECK_TEXT(output("stallings member aa a --rank 2"), "member        no\nambient rank  2");
}

TEST(files_and_standard_input)
{
    file_write("h", "# two lines\r\naa\r\nb\r\n");
    CHECK_TEXT(field("canonical", "fold @h abA"), "b,aa,abA");
    CHECK_TEXT(field("contains", "contains @h @- <<<aab"), "true");
    CHECK_TEXT(field("member", "member @h @<(echo ab)"), "false");
    output("for i in {1..300}; do printf '%%s\\n' $(printf 'aaaa%%.0s' {1..100})b; done >long");
    CHECK_TEXT(field("vertices", "fold --brief @long"), "401");
    CHECK_TEXT(field("vertices", "fold --brief @<(cat long)"), "401");
}

TEST(labelled_graphs)
{
    file_write("g", "p a q\np a q\nq a p\nq b q\nq b r\nr c leaf\n");
    CHECK_TEXT(field("canonical", "fold --graph g"), "aa,abA");
    CHECK_TEXT(field("canonical", "fold --graph g --base r"), "b,aa");
    CHECK_TEXT(field("canonical", "fold --graph - --base leaf <g"), "Cbc,Caac");
    CHECK_TEXT(field("ambient_rank", "fold --graph g --brief"), "3");
}

TEST(refusals)
{
    static const char *const cases[][2] = {
        {"fold", "nothing to fold"},
        {"fold a '(b'", "argument 2, column 1: "},
        {"fold @bad", "bad:2:"},
        {"fold @missing", "cannot read 'missing'"},
        {"fold @.", "cannot read '.'"},
        {"join @- @- <<<a", "only once"},
        {"fold a --rank 0", "--rank"},
        {"fold a --rank 1025", "1024"},
        {"fold a --format png", "png"},
        {"fold a --format gap --brief", "--brief goes with"},
        {"fold a --base 0", "--graph"},
        {"fold a --graph apart", "not both"},
        {"fold --graph apart", "not connected"},
        {"fold --graph apart --base 9", "9"},
        {"fold a --steps --format json", "svg or dot"},
        {"fold a --steps --brief", "takes no --brief"},
        {"fold a^41 --steps", "too large to draw"},
        {"fold a^201 --format svg", "too large to draw"},
        {"fold a^2001 --format dot", "too large to draw"},
        {"member a a,b", "word"},
        {"contains a", "H K"},
        {"malnormal a --format svg", "svg"},
    };
    file_write("bad", "ab\na^\n");
    file_write("apart", "0 a 0\n1 a 1\n");
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_note("%s", cases[i][0]);
        outcome o = shell("stallings %s", cases[i][0]);
        CHECK_INT(o.status, 2);
        CHECK_TEXT(o.out, "");
        CHECK_HAS(o.err, cases[i][1]);
    }
}

TEST(output_that_cannot_be_written)
{
    outcome o = shell("stallings fold a^100000 >/dev/full");
    CHECK_INT(o.status, 1);
    CHECK_HAS(o.err, "No space left");
    /* This transversal has 10^10 letters. */
    CHECK_TEXT(output("stallings fold a^200000 --brief --transversal | head -c 7"), "ambient");
}

TEST(each_help_has_an_example_that_runs)
{
    static const char *const names[] = {"fold", "member",      "contains",   "intersect",
                                        "join", "conjugate",   "normalizer", "malnormal",
                                        "core", "presentation"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *example =
            output("stallings %s --help | grep '^  stallings %s '", names[i], names[i]);
        CHECK_HAS(output("%s", example), "ambient rank");
    }
}

TEST(pictures)
{
    const char *dot = output("stallings fold aa,b,abA --format dot | tee g.dot");
    CHECK_HAS(dot, "0 [label=\"0\", shape=doublecircle");
    CHECK_TEXT(output("grep -c -e '->.*dashed' g.dot"), "3");
    CHECK_HAS(output("grep -e '->' g.dot | grep -v dashed"), "0 -> 1 [label=\"a\"");
    output("stallings fold a,b,c,d,e,f,g,h,ii --format dot >g.dot");
    CHECK_TEXT(output("grep -o 'label=\"[a-i]\", color=\"[^\"]*' g.dot | sort -u | wc -l"), "9");
    CHECK_TEXT(output("grep -o ' color=\"[^\"]*' g.dot | sort -u | wc -l"), "9");
    outcome svg = shell("stallings fold a,b,c,d,e,f,g,h,ii --format svg");
    CHECK(strncmp(svg.out, "<svg", 4) == 0);
    CHECK_TEXT(svg.err, "");
    outcome without = shell("PATH=/nowhere \"$BUILD/stallings\" fold a --format svg");
    CHECK_INT(without.status, 1);
    CHECK_HAS(without.err, "apt install graphviz");
}

/* Ten edges fold to two, one at a time. */
TEST(steps)
{
    output("stallings fold abba,Aba,aaa --steps --format dot >steps.dot");
    CHECK_TEXT(output("awk '/->/ { n++ } /^}/ && n { printf \"%%d \", n; n = 0 }' steps.dot"),
               "10 9 8 7 6 5 4 3 2 ");
    CHECK_HAS(output("stallings fold abba,Aba,aaa --steps"), "9. folded");
    CHECK_HAS(output("stallings fold --graph - --steps <<<$'0 a 0\\n0 b 1'"), "hanging trees");
    CHECK_HAS(output("stallings fold a^19,a^21 --steps"), "40. folded");
    CHECK_HAS(output("stallings fold 1 --steps"), "1. folded");
}

TEST(the_client_starts_without_heavy_libraries)
{
    const char *libraries = output("ldd \"$BUILD/stallings\"");
    CHECK_HAS(libraries, "libc.");
    CHECK(!strstr(libraries, "zmq") && !strstr(libraries, "libgvc"));
}

TEST(the_library_example)
{
    CHECK_TEXT(output("\"$BUILD/example\" aa,b,abA a,bb,baB"),
               "rank 5, index 4, basis aa,bb,abaB,abAB,abbA\nabAB is a member");
    CHECK_TEXT(output("\"$BUILD/example\" aa aaa"), "rank 1, basis aaaaaa\nabAB is not a member");
    CHECK_INT(shell("\"$BUILD/example\" a c").status, 1);
}
