/* Random subgroups of finite presented groups, beside GAP, which works in a permutation group. */
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/support/subgroups.h"

/* W reads a word into the free group F, and S a list of words into the permutation group P. Table
 * numbers the cosets of H as the canonical form does. */
static const char prelude[] =
    "W := w -> Product(Filtered(w, c -> c <> '1'), c -> F.(Position(\"abc\", LowercaseChar(c)))"
    " ^ (1 - 2 * Number(\"ABC\", x -> x = c)), One(F));;\n"
    "Words := list -> List(SplitString(list, \",\"), W);;\n"
    "Map := w -> MappedWord(w, GeneratorsOfGroup(F), images);;\n"
    "S := list -> Subgroup(P, List(Words(list), Map));;\n"
    "Table := function(H) local cosets, table;\n"
    "  cosets := RightTransversal(P, H);\n"
    "  table := Concatenation(List(images, g -> List([g, g^-1], x ->"
    " List(cosets, c -> PositionCanonical(cosets, c * x)))));\n"
    "  StandardizeTable(table, \"lenlex\");\n"
    "  return table{[1, 3 .. Length(table) - 1]} - 1; end;;\n"
    "Primary := factors -> AbelianInvariants(AbelianGroup(factors));;\n"
    "checked := 0;;\n"
    "Check := function(what, held) checked := checked + 1;"
    " if not held then Print(what, \"\\n\"); fi; end;;\n";

typedef struct {
    int rank;
    const char *relators;
    buffer program;
    int checks;
} comparison;

/* `condition` is GAP, and calls our answer `ours`. */
static void compare(comparison *c, const char *command, const char *key, const char *condition)
{
    const char *whole = text("stallings %s --rank %d --relators %s", command, c->rank, c->relators);
    const char *ours = json_get(output("%s --format json", whole), key);
    buffer_printf(&c->program, "ours := %s;; Check(\"%s\", %s);\n", ours ? ours : "fail", whole,
                  condition);
    c->checks++;
}

static const char *random_subgroup(rng *r, int rank)
{
    const char *list = random_word(r, rank, 1 + rng_below(r, 9));
    return rng_below(r, 2)
               ? list
               : text("%s,%s", list,
                      conjugated(text("%c", 'a' + (int)rng_below(r, 2)), random_word(r, rank, 4)));
}

/* As bare letters, which are all that the shell and W take. */
static const char *spelled(const char *list, int rank)
{
    stallings_words *words = words_from(list, rank);
    const char *letters = words_text(words);
    stallings_words_free(words);
    return letters;
}

static void compare_pair(comparison *c, rng *r)
{
    const char *h = random_subgroup(r, c->rank);
    const char *k =
        rng_below(r, 3) ? random_subgroup(r, c->rank) : conjugated(h, random_word(r, c->rank, 5));
    const char *word = random_word(r, c->rank, 6);
    h = spelled(h, c->rank);
    k = spelled(k, c->rank);
    buffer_printf(&c->program, "H := S(\"%s\");; K := S(\"%s\");;\n", h, k);
    compare(c, text("fold %s", h), "graph", "ours = Table(H)");
    compare(c, text("fold %s --brief", h), "is_normal", "ours = IsNormal(P, H)");
    compare(c, text("fold %s --invariants homology", h), "homology",
            "Primary(ours) = AbelianInvariants(H)");
    compare(c, text("core %s", h), "graph", "ours = Table(Core(P, H))");
    compare(c, text("normalizer %s", h), "graph", "ours = Table(Normalizer(P, H))");
    compare(c, text("intersect %s %s", h, k), "graph", "ours = Table(Intersection(H, K))");
    compare(c, text("join %s %s", h, k), "graph", "ours = Table(ClosureGroup(H, K))");
    compare(c, text("conjugate %s %s", h, k), "conjugate", "ours = IsConjugate(P, H, K)");
    compare(c, text("contains %s %s", h, k), "contains", "ours = IsSubgroup(H, K)");
    compare(c, text("member %s %s", h, word), "member", text("ours = (Map(W(\"%s\")) in H)", word));
    compare(c, text("presentation %s", h), "generators",
            "Subgroup(P, List(ours, w -> Map(W(w)))) = H");
}

LONG_TEST(random_subgroups_agree_with_gap)
{
    static const struct {
        int rank;
        const char *relators;
    } groups[] = {
        {2, "aa,bbb,(ab)^7,(ABab)^4"}, {3, "aa,bb,cc,(ab)^5,(bc)^3,(ac)^2"},
        {2, "a^40,b^4,BabA^3"},        {2, "a^4,b^4,(ab)^4,(Ab)^4,(aab)^4,(abb)^2"},
        {2, "aaaBBBBB,aaaBABA"},       {3, "aa,bb,cc,(ab)^36,(bc)^2,(ac)^2"},
        {2, "a^6,b^10,ABab"},          {3, "a^3,b^3,c^3,ABabC,ACac,BCbc"},
    };
    rng r = test_rng();
    comparison c = {0};
    buffer_add_text(&c.program, "F := fail;; P := fail;; images := fail;;\n");
    buffer_add_text(&c.program, prelude);
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        stallings_words *relators = words_from(groups[i].relators, groups[i].rank);
        c.rank = groups[i].rank;
        c.relators = words_text(relators);
        stallings_words_free(relators);
        buffer_printf(
            &c.program,
            "F := FreeGroup(%d);; G := F / Words(\"%s\");; iso := IsomorphismPermGroup(G);;\n"
            "images := List(GeneratorsOfGroup(G), g -> g ^ iso);; P := Group(images);;\n",
            c.rank, c.relators);
        for (int pair = 0; pair < 25; pair++)
            compare_pair(&c, &r);
    }
    buffer_add_text(&c.program, "Display(checked); QUIT_GAP();\n");
    file_write("check.g", buffer_text(&c.program));
    CHECK_TEXT(output("gap -q -A --quitonbreak check.g </dev/null"), text("%d", c.checks));
    buffer_clear(&c.program);
}
