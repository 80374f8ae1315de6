/* Real GAP and SnapPy confirm the invariants and presentations of seeded cases. */
#include "core/group/invariants/cycles.h"
#include "core/group/invariants/homology.h"
#include "core/group/rewriting/rewriting.h"
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>
#include <string.h>

/* Load sets G, its action P and the stabilizer H, from a graph and relators in letters. */
static const char prelude[] =
    "G := 0;; P := 0;; H := 0;; maps := 0;; checked := 0;;\n"
    "Words := function(gens, list) return List(SplitString(list, \",\"), w ->"
    "  Product(Filtered(w, c -> c <> '1'), c -> gens[IntChar(c) mod 32]^SignInt(IntChar(c) - 96),"
    "  One(gens[1]))); end;;\n"
    "Presented := function(rank, list) local F; F := FreeGroup(rank);"
    "  return F / Words(GeneratorsOfGroup(F), list); end;;\n"
    "Load := function(graph, list) G := Presented(Length(graph), list);"
    "  maps := List(graph, images -> PermList(images + 1)); P := Group(maps);"
    "  H := SubgroupOfWholeGroupByCosetTable(FamilyObj(G), Concatenation(List(maps, g ->"
    "    List([g, g^-1], x -> OnTuples([1 .. Length(graph[1])], x))))); end;;\n"
    "Check := function(what, held) checked := checked + 1;"
    "  if not held then Print(what, \" \", maps, RelatorsOfFpGroup(G), \"\\n\"); fi; end;;\n"
    "Type := function(n) if Size(P) > n then return \"irregular\"; fi;"
    "  if IsCyclic(P) then return \"cyclic\"; fi; return \"regular\"; end;;\n"
    "Passport := n -> List(Concatenation(maps, [Product(maps)]),"
    "  g -> Reversed(SortedList(CycleLengths(g, [1 .. n]))));;\n"
    "Counts := K -> Collected(List(LowIndexSubgroupsFpGroup(K, 4), S -> Index(K, S)));;\n";

static void add_load(buffer *program, const stallings_subgroup *h, const char *relators)
{
    buffer_printf(program, "Load(%s, \"%s\");\n", subgroup_text(stallings_subgroup_write_graph, h),
                  relators);
}

/* Clears the program. */
static void run_checks(buffer *program, int count)
{
    file_write("check.g",
               text("%s%sDisplay(checked); QUIT_GAP();\n", prelude, buffer_text(program)));
    CHECK_TEXT(output("gap -q -A --quitonbreak check.g </dev/null"), text("%d", count));
    buffer_clear(program);
}

LONG_TEST(gap_has_the_same_invariants)
{
    enum { CASES = 300 };
    rng r = test_rng();
    buffer program = {0};
    for (int i = 0; i < CASES; i++) {
        bool large = i % 4 == 0;
        stallings_subgroup *h = random_tower(&r, 2 + i % 3 / 2, large ? 80 : 2 + i % 19);
        stallings_words *relators = random_relators(&r, h, large ? 0 : 1 + i % 5, 50);
        add_load(&program, h, words_text(relators));
        buffer_printf(&program,
                      "Check(\"homology\", AbelianInvariants(H) = AbelianInvariantsOfList(%s));\n",
                      invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY));
        buffer_printf(&program, "Check(\"passport\", Passport(%d) = %s);\n", h->vertices,
                      invariants_text(h, NULL, 1 << INVARIANT_PASSPORT));
        buffer_printf(&program, "Check(\"order\", Size(P) = %s);\n",
                      invariants_text(h, NULL, 1 << INVARIANT_MONODROMY_ORDER));
        buffer_printf(&program, "Check(\"type\", Type(%d) = \"%s\");\n", h->vertices,
                      invariants_text(h, NULL, 1 << INVARIANT_COVER_TYPE));
        buffer_printf(&program, "Check(\"primitive\", (%d > 1 and IsPrimitive(P)) = (%s = 1));\n",
                      h->vertices, invariants_text(h, NULL, 1 << INVARIANT_PRIMITIVE));
        stallings_words_free(relators);
        stallings_subgroup_free(h);
    }
    run_checks(&program, 5 * CASES);
}

static void add_presentation(buffer *program, const subgroup_presentation *p)
{
    buffer_printf(program,
                  "Check(\"generators\", Subgroup(G, Words(GeneratorsOfGroup(G), \"%s\")) = H);\n",
                  words_text(p->generators));
    buffer_printf(program, "Check(\"counts\", Counts(Presented(%zu, \"1", p->rank);
    for (size_t k = 0; k < p->count; k++) {
        buffer_add_text(program, ",");
        rewriting_spell(program, p, k);
    }
    buffer_add_text(program, "\")) = Counts(Image(IsomorphismFpGroup(H))));\n");
}

LONG_TEST(gap_counts_the_same_subgroups_in_a_presentation)
{
    enum { CASES = 150 };
    rng r = test_rng();
    buffer program = {0};
    for (int done = 0; done < CASES;) {
        stallings_subgroup *k = random_tower(&r, 2, 12);
        stallings_subgroup *h = graph_rebase(k, 0);
        k = random_cover(&r, k, 2, FIBRE_ANY);
        stallings_words *relators = random_relators(&r, k, 2 + done % 4, 16);
        subgroup_presentation p;
        REQUIRE(!rewriting_present(&p, h, relators, NULL));
        if (h->vertices > 2 && p.rank >= 1 && p.rank <= 3) {
            add_load(&program, h, words_text(relators));
            add_presentation(&program, &p);
            done++;
        }
        rewriting_clear(&p);
        stallings_words_free(relators);
        stallings_subgroup_free(h);
        stallings_subgroup_free(k);
    }
    run_checks(&program, 2 * CASES);
}

static void check_cusps(const char *json, const stallings_subgroup *h,
                        const stallings_words *relators)
{
    stallings_words *filled = words_from(json_get(json, "slope"), h->ambient_rank);
    stallings_words *peripheral = words_from(json_get(json, "peripheral"), h->ambient_rank);
    buffer out = {0};
    CHECK(!homology_append(&out, NULL, &(homology_problem){action_of(h), relators, filled}, NULL));
    CHECK_TEXT(buffer_text(&out), json_get(json, "filled"));
    buffer_reset(&out);
    CHECK(!cycles_append_orbits(&out, h, peripheral, NULL, NULL));
    int cusps = 1;
    for (size_t i = 0; i < out.size; i++)
        cusps += out.data[i] == ',';
    CHECK_INT(cusps, json_int(json, "cusps"));
    buffer_clear(&out);
    stallings_words_free(filled);
    stallings_words_free(peripheral);
}

static void check_cover(const char *json)
{
    test_note("%s", json);
    const char *graph = json_get(json, "graph");
    stallings_subgroup *h = NULL;
    REQUIRE(!stallings_subgroup_parse_graph(&h, graph, strlen(graph), NULL));
    stallings_words *relators = words_from(json_get(json, "relators"), h->ambient_rank);
    CHECK_TEXT(invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY | 1 << INVARIANT_COVER_TYPE),
               text("%s\t%s", json_get(json, "homology"), json_get(json, "cover_type")));
    if (json_get(json, "cusps"))
        check_cusps(json, h, relators);
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

LONG_TEST(snappy_has_the_same_homology_cover_types_fillings_and_cusps)
{
    if (!getenv("PEER_PYTHON")) {
        test_skip("it needs SnapPy in $PEER_PYTHON");
        return;
    }
    rng r = test_rng();
    const char *rest =
        output("\"$PEER_PYTHON\" \"$SOURCE/tests/unit/invariants/snappy_covers.py\" %u 40",
               rng_below(&r, 1000000));
    CHECK_HAS(rest, "cusps");
    int count = 0;
    for (size_t length = 0; *rest; rest += length + (rest[length] == '\n'), count++) {
        length = strcspn(rest, "\n");
        check_cover(text("%.*s", (int)length, rest));
    }
    CHECK(count > 200);
}
