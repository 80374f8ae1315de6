/* Real GAP, with its package FGA, reads what the commands print and confirms it. */
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/support/subgroups.h"

#include <string.h>

static const char *run_gap(const char *program)
{
    file_write("check.g", text("LoadPackage(\"fga\", false);;\n%s\nQUIT_GAP();\n", program));
    return output("gap -q -A --quitonbreak check.g </dev/null");
}

TEST(gap_reads_a_subgroup)
{
    output("stallings fold aa,b,abA --format gap >small.g && stallings fold 1 --format gap >one.g");
    output("stallings fold '(aB)^300*c' --format gap >long.g");
    output("stallings join x30^2 X1 --format gap >wide.g");
    CHECK_TEXT(run_gap("Read(\"small.g\"); Print(Index(F, H), GeneratorsOfGroup(H), \"\\n\");"
                       "Read(\"one.g\"); Display(IsTrivial(subgroups[1]));"
                       "Read(\"long.g\"); Display(H.1 = (F.1 / F.2)^300 * F.3);"
                       "Read(\"wide.g\"); Print(Rank(F), GeneratorsOfGroup(H), \"\\n\");"),
               "2[ b, a^2, a*b*a^-1 ]\ntrue\ntrue\n30[ x1, x30^2 ]");
}

/* S reads a list of words in letters. */
static const char prelude[] =
    "W := w -> Product(Filtered(w, c -> c <> '1'), c -> [F.1, F.1^-1, F.2, F.2^-1, F.(Rank(F)),"
    " F.(Rank(F))^-1][Position(\"aAbBcC\", c)], One(F));;\n"
    "S := list -> Subgroup(F, List(SplitString(list, \",\"), W));;\n"
    "Same := function(G, K) return IsSubgroup(G, K) and IsSubgroup(K, G); end;;\n"
    "null := infinity;; checked := 0;;\n"
    "Check := function(what, held) checked := checked + 1;"
    " if not held then Print(what, \" \", H, K, \"\\n\"); fi; end;;\n";

enum { CHECKS_A_PAIR = 8 };

static const char *answer(const char *command, int rank, const char *operands, const char *key)
{
    return json_get(output("stallings %s --format json --rank %d %s", command, rank, operands),
                    key);
}

static void add_checks(buffer *program, int rank, const char *h, const char *k)
{
    const char *both = text("%s %s", h, k);
    const char *meet = answer("intersect", rank, both, "canonical");
    const char *index = answer("contains", rank, both, "index");
    buffer_printf(program, "F := FreeGroup(%d);; H := S(\"%s\");; K := S(\"%s\");;\n", rank, h, k);
    buffer_printf(program, "Check(\"rank\", Rank(H) = %s);\n", answer("fold", rank, h, "rank"));
    buffer_printf(program, "Check(\"index\", Index(F, H) = %s);\n",
                  answer("fold", rank, h, "finite_index"));
    buffer_printf(program, "Check(\"meet\", Same(Intersection(H, K), S(\"%s\")));\n", meet);
    buffer_printf(program, "Check(\"join\", Same(S(\"%s,%s\"), S(\"%s\")));\n", h, k,
                  answer("join", rank, both, "canonical"));
    buffer_printf(program, "Check(\"normalizer\", Same(Normalizer(F, H), S(\"%s\")));\n",
                  answer("normalizer", rank, h, "canonical"));
    buffer_printf(program, "Check(\"conjugate\", IsConjugate(F, H, K) = %s);\n",
                  answer("conjugate", rank, both, "conjugate"));
    buffer_printf(program, "Check(\"member\", (K.1 in H) = %s);\n",
                  answer("member", rank, text("%s %.*s", h, (int)strcspn(k, ","), k), "member"));
    if (index)
        buffer_printf(program, "Check(\"contains\", Index(H, K) = %s);\n", index);
    else
        buffer_add_text(program, "Check(\"contains\", not IsSubgroup(H, K));\n");
}

/* Reduced words that generate a subgroup other than the trivial one, which FGA mishandles. */
static const char *reduced_or_a(const char *source, int rank)
{
    stallings_words *words = words_from(source, rank);
    const char *list = words_length(words, 0) ? words_text(words) : "a";
    stallings_words_free(words);
    return list;
}

LONG_TEST(random_pairs_agree_with_fga)
{
    enum { PAIRS = 600 };
    rng r = test_rng();
    buffer program = {0};
    buffer_add_text(&program, prelude);
    for (int i = 0; i < PAIRS; i++) {
        int rank = 2 + i % 2;
        const char *h = reduced_or_a(random_generators(&r, rank, 4 + rng_below(&r, 20)), rank);
        const char *k = reduced_or_a(random_generators(&r, rank, 4 + rng_below(&r, 12)), rank);
        if (i % 3 == 1)
            k = conjugated(h, random_word(&r, rank, 5));
        else if (i % 3 == 2)
            k = answer("intersect", rank, text("%s %s", h, k), "canonical");
        add_checks(&program, rank, h, reduced_or_a(k, rank));
    }
    buffer_add_text(&program, "Display(checked);");
    CHECK_TEXT(run_gap(buffer_text(&program)), text("%d", CHECKS_A_PAIR * PAIRS));
    buffer_clear(&program);
}
