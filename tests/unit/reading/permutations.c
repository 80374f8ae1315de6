/* Subgroups given as permutations. */
#include "core/group/cosets/permutations.h"

#include "tests/support/subgroups.h"

#include <string.h>

/* The graph, or the place and the message of the error. */
static const char *read_as(const char *source, int64_t base, int rank, const char *relators)
{
    test_note("%s", source);
    stallings_words *words = relators ? words_from(relators, 2) : NULL;
    stallings_subgroup *h = NULL;
    stallings_error error;
    stallings_status status =
        permutations_parse(&h, source, strlen(source), base, rank, words, &error);
    const char *result = status
                             ? text("%d:%d: %s", (int)error.line, (int)error.column, error.message)
                             : subgroup_text(stallings_subgroup_write_graph, h);
    stallings_subgroup_free(h);
    stallings_words_free(words);
    return result;
}

static const char *read_plainly(const char *source)
{
    return read_as(source, STALLINGS_LEAST_POINT, 0, NULL);
}

TEST(spellings)
{
    static const char *const same[] = {
        "(1,2),(1,2,3)",
        "(1 2), (1 2 3)",
        "(0,1);(0,1,2)",
        "(1,2)\n(1,2,3)\n",
        "(1,2)\t(1,2,3)",
        "\"(1,2)\",\"(1,2,3)\",,",
        "\"(1,2)\" \"(1,2,3)\"",
        "\"(1,2),(1,2,3)\"",
        "PermutationGroup(['(1,2)', '(1,2,3)'])",
        "(2,1)(3),(3,1,2).",
        "[ (1,2), (1,2,3) ]",
        "Group([ (1,2), (1,\n  2,3) ]);",
        "Group((1,2),(1,2,3))",
        "⟨(1,2), (1,2,3)⟩",
        "{(1,2),(1,2,3)}",
        "(1,2)\n(7,8),(1,2,3)",
        "(10,2000000000),(10,2000000000,2000000001)",
        "[[1,0,2],[1,2,0]]",
        "[[2,1,3],[2,3,1]]",
        "[2,1],[2,3,1]",
        "[1 0 2]\n[1 2 0]",
        "([1, 0, 2], [1, 2, 0])",
        "[[(1,2)],[(1,2,3),(4,5)]]",
        "[2,1,3],(1,2,3)",
        "PermutationGroup([\n    (2)(0 1),\n    (0 1 2)])",
        "u := (1,2);\nv := (1,2,3);",
        "s = (1 2)\nt = (1 2 3)",
        "b := (1,2,3);; a := (1,2);;",
        "x_2 = [2,3,1], x_1 = [2,1,3]",
        "gap> u := (1,2);\n(1,2)\ngap> v := PermList([2,3,1]); # three\n(1,2,3)",
        "G := Group((1,2),(1,2,3));",
        "S := Sym(3); σ := S!(1,2); τ := S!(1,2,3);",
        "u := (1,2);; v := (1,2,3);; G := Group(u, v);",
        "gens := [ (1,2), (1,2,3) ];",
        "[ Sym(3) | (1,2), (1,2,3) ]",
        "[ Sym(3) ! (1,2), S![2,3,1] ] // two",
        "G := sub< Sym(3) | (1,2), /* and */ (1,2,3) >;",
        "PermutationGroup<3 | \\[ 2, 1, 3 ], \\[ 2, 3, 1 ]: Order := 6 >",
        "s`P := [ PermutationGroup<3 |\n\\[3,2,1]:\n Order := 2 > |\n[2,1,3],\n[2,3,1]\n];",
        "Permutation group acting on a set of cardinality 3\nOrder = 6 = 2 * 3\n (1, 2)\n (1,2,3)",
        "[Permutation(2)(0, 1), Permutation([1, 2, 0])]",
    };
    for (size_t i = 0; i < sizeof same / sizeof *same; i++)
        CHECK_TEXT(read_plainly(same[i]), "[[1,0,2],[1,2,0]]");
    CHECK_TEXT(read_plainly("[ (1,2), Id($) ]"), "[[1,0],[0,1]]");
    CHECK_HAS(read_plainly("u := (1,2); (1,2,3)"), "a name to every permutation");
    CHECK_HAS(read_plainly("u := (1,2); v := (2,3); G := Group(u);"), "in their order");
    CHECK_TEXT(read_plainly("(),()"), "[[0],[0]]");
    CHECK_TEXT(read_plainly("[[0],[0]]"), "[[0],[0]]");
    CHECK_TEXT(read_plainly("[[],[2,1]]"), "[[0,1],[1,0]]");
    CHECK_TEXT(read_plainly("(1,2) (3,4)"), "[[1,0]]");
    CHECK_TEXT(read_plainly("(1,2)\t(3,4)"), "[[1,0],[0,1]]");
    CHECK_TEXT(read_plainly("[[1,0]]"), "[[1,0]]");
}

TEST(refusals)
{
    static const char *const cases[][2] = {
        {"", "1:1: a permutation is needed"},
        {"a,b", "1:1: a permutation is needed"},
        {"(1,2),,(1,3)", "1:7: a permutation is needed"},
        {"(1,2),\n(1,x)", "2:4: a point is needed"},
        {"(1,-2)", "1:4: a point is needed"},
        {"(1,2),(1,3", "not closed"},
        {"[(1,2),(1,3)", "closing bracket"},
        {"(1,2)(1,3)", "permutation 1 has the point 1 twice"},
        {"(),(1,2,1)", "permutation 2 has the point 1 twice"},
        {"[0,0,1]", "has the point 0 twice"},
        {"[1,2,4]", "no permutation"},
        {"[1,0],[2,1]", "1:7: some lists of images count from 0"},
        {"(12),(123)", "put commas or spaces"},
        {"(1,99999999999)", "too large"},
        {"[[1,0],[0,1]]\n[[0,1],[1,0]]", "2:1: the permutations have ended"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        CHECK_HAS(read_plainly(cases[i][0]), cases[i][1]);
    const char *many = "()";
    for (int i = 0; i < STALLINGS_MAX_RANK; i++)
        many = text("%s,()", many);
    CHECK_HAS(read_plainly(many), "limit of 1024");
    CHECK_HAS(read_plainly(many + 3), "[[0],[0],");
}

TEST(bases)
{
    CHECK_TEXT(read_as("(1,2),(1,2,3)", 3, 0, NULL), "[[0,2,1],[1,2,0]]");
    CHECK_TEXT(read_as("[[1,0,2],[1,2,0]]", 2, 0, NULL), "[[0,2,1],[1,2,0]]");
    CHECK_TEXT(read_as("(1,2),(5,9,70)", 9, 0, NULL), "[[0,1,2],[1,2,0]]");
    CHECK_TEXT(read_as("(1,2),(5,9,70)", 4, 0, NULL), "[[0],[0]]");
    CHECK_TEXT(read_as("(2,3),(2,3)", 1, 0, NULL), "[[0],[0]]");
    CHECK_HAS(read_as("(1,2),(1,2,3)", 0, 0, NULL), "from 1 to 3");
    CHECK_HAS(read_as("[[1,0,2],[1,2,0]]", 3, 0, NULL), "from 0 to 2");
}

TEST(ranks_and_relators)
{
    CHECK_TEXT(read_as("(1,2),(1,2,3)", 1, 2, "aa,bbb,abab"), "[[1,0,2],[1,2,0]]");
    CHECK_TEXT(read_as("(1,2),(),()", 1, 0, "aa,b"), "[[1,0],[0,1],[0,1]]");
    CHECK_HAS(read_as("(1,2),(1,2,3)", 1, 3, NULL), "2 permutations for 3 generators");
    CHECK_HAS(read_as("(1,2)", 1, 0, "aa,bb"), "1 permutation for 2 generators");
    CHECK_HAS(read_as("(1,2),(1,2,3)", 1, 2, "aa,ABab"), "break relator 2, ABab");
    CHECK_HAS(read_as("(1,2),(7,8,90)", 1, 2, "aa,bb"), "bb, which moves the point 7");
}
