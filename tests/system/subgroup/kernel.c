/* stallings kernel, and core's use of the same invariants. */
#include "tests/support/cases.h"
#include "tests/support/process.h"

#define FIGURE_EIGHT "'[[1,1],[0,1]],[[1,0],[5,1]]' --modulus 7 --relators AbaBabABaB"

static const char *ask(const char *key, const char *command)
{
    test_note("%s", command);
    return json_get(output("stallings %s --format json", command), key);
}

TEST(it_acts_on_all_the_points)
{
    CHECK_TEXT(ask("finite_index", "kernel '(1,2),(3,4,5)' --brief"), "6");
    CHECK_TEXT(
        output("stallings kernel '(1,2)' '(3,4,5)' --transversal --invariants all"),
        output("stallings fold --permutations '(1,4)(2,5)(3,6),(1,2,3)(4,5,6)' --transversal "
               "--invariants all"));
    CHECK_TEXT(ask("canonical", "kernel '(),()'"), "a,b");
    outcome o = shell("stallings core --permutations '(1,2),(3,4,5)' --brief");
    CHECK_HAS(o.err, "stallings kernel");
    CHECK_TEXT(shell("stallings core --permutations '(1,2),(1,2,3)' --brief").err, "");
}

TEST(a_brief_description_needs_no_table)
{
    const char *big = "kernel '(1,2),(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15)' --brief";
    CHECK_TEXT(ask("finite_index", big), "1307674368000");
    CHECK_TEXT(ask("genus", text("%s --invariants genus", big)), "236626790401");
    CHECK_TEXT(ask("monodromy_log10", "kernel '(1,2,3,4,5),(6,7)' --invariants monodromy_order"),
               "1");
}

TEST(matrices)
{
    CHECK_TEXT(ask("finite_index", "kernel " FIGURE_EIGHT " --brief"), "336");
    CHECK_TEXT(ask("betti", "kernel " FIGURE_EIGHT " --brief --invariants betti_number"), "48");
    CHECK_TEXT(ask("betti", "kernel " FIGURE_EIGHT " --invariants homology"), "48");
    CHECK_TEXT(
        ask("finite_index", "kernel '[ [[0,-1],[1,0]], [[1,1],[0,1]] ]' --modulus 12 --brief"),
        "1152");
    CHECK_TEXT(ask("finite_index", "kernel '[[1,1],[0,1]],[[1,0],[1,1]]' --modulus 101 --brief"),
               "1030200");
    CHECK_TEXT(
        ask("finite_index",
            "kernel '[[1,1,0],[0,1,0],[0,0,1]],[[0,1,0],[0,0,1],[1,0,0]]' --modulus 12 --brief"),
        "241532928");
    CHECK_TEXT(ask("finite_index", "kernel '[[3]]' --modulus 7"), "6");
    CHECK_TEXT(ask("finite_index", "kernel '[[3]]' --modulus 1"), "1");
    /* SL(2,13), whose rows are taken modulo scalars, and the kernel is a surface group. */
    CHECK_TEXT(ask("betti",
                   "kernel '[[0,-1],[1,0]],[[0,-1],[1,1]]' --modulus 13 --brief --relators "
                   "'a^4,b^6,(ab)^26' --invariants betti_number"),
               "1192");
}

TEST(core_has_the_same_betti_number)
{
    const char *klein = "'(1,2)(3,6),(2,3,5)(4,6,7)' --brief --invariants betti_number";
    const char *given = text("%s --relators 'a^2,b^3,(ab)^7'", klein);
    CHECK_TEXT(ask("betti", text("kernel %s", given)), "6");
    CHECK_TEXT(ask("betti", text("core --permutations %s", given)), "6");
}

TEST(refusals)
{
    static const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"'(1,2),(1,2,3,4,5,6,7,8,9,10,11,12,13)'", 1, "--brief goes further"},
        {"'(1,2),(1,2,3)' --brief --max-cosets 5", 1, "over 5 cosets"},
        {"'(1,2),(1,2,3,4,5,6,7,8,9)' --brief --invariants homology", 2, "the limit is 50000"},
        {"'(1,2),(3,4,5)' --relators 'aa,bb'", 2, "the permutations break relator 2"},
        {"'(1,2)' --relators 'aa,bb'", 2, "one permutation for each generator"},
        {"'(1,2)' --alphabet s,t", 2, "2, not 1"},
        {"'(1,2)(2,3)'", 2, "has the point 2 twice"},
        {"'[[1,1],[0,1]],[[1,0],[5,1]]'", 2, "matrices need --modulus"},
        {"'[[1,1],[0,1]],[[2,0],[0,1]]' --modulus 6", 2, "matrix 2 has no inverse modulo 6"},
        {"'[[1,1],[0,1]],[[1]]' --modulus 6", 2, "in matrix 2, the rows differ"},
        {"'[[1,1]]' --modulus 6", 2, "not square"},
        {"'[[1.5]]' --modulus 7", 2, "in matrix 1"},
        {"'[[1]]' --modulus 0", 2, "--modulus"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i].arguments);
        outcome o = shell("stallings kernel %s", cases[i].arguments);
        CHECK_INT(o.status, cases[i].status);
        CHECK_TEXT(o.out, "");
        CHECK_HAS(o.err, cases[i].message);
    }
}
