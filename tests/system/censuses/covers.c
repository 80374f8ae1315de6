/* Index jobs with invariants and conditions, against GAP's answers. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

#include <string.h>

#define ALL "homology,passport,genus,monodromy_order,cover_type"
#define VALUES "finite_index, homology, passport, genus, monodromy_order, cover_type"

static const char *flags_of(const char *json)
{
    return output("jq -r '.options | to_entries | map(\"--\\(.key | gsub(\"_\"; \"-\")) "
                  "\\(.value | tostring | @sh)\") | join(\" \")' <<<%s",
                  quoted(json));
}

static const char *sorted_rows(const char *query)
{
    return output("sqlite3 census.db %s | LC_ALL=C sort", quoted(query));
}

static void check_case(const char *json)
{
    const char *job = text("stallings run index %s", flags_of(json));
    output("rm -f census.db; %s --up-to-conjugacy --invariants " ALL " && "
           "%s --up-to-conjugacy --invariants " ALL " --count-only && %s --count-only && "
           "%s --invariants genus && stallings verify",
           job, job, job, job);
    const char *classes = output(
        "jq -r '.classes[] | map(tostring) | join(\"|\")' <<<%s | LC_ALL=C sort", quoted(json));
    CHECK_TEXT(
        sorted_rows("SELECT " VALUES ", count(*) FROM covers WHERE job_id = 1 GROUP BY " VALUES),
        classes);
    for (int id = 1; id <= 2; id++)
        CHECK_TEXT(
            sorted_rows(text("SELECT " VALUES ", count FROM cover_counts WHERE job_id = %d", id)),
            classes);
    const char *subgroups =
        output("jq -r '.subgroups[] | map(tostring) | join(\"|\")' <<<%s", quoted(json));
    CHECK_TEXT(ask("SELECT finite_index, count FROM job_counts WHERE job_id = 3 ORDER BY 1"),
               subgroups);
    CHECK_TEXT(ask("SELECT finite_index, count(*) FROM covers WHERE job_id = 4 AND line = 1 AND "
                   "homology IS NULL AND genus >= 0 GROUP BY 1"),
               subgroups);
    CHECK_TEXT(ask("SELECT count(*) FROM covers WHERE job_id = 1 AND betti IS NOT (SELECT count(*) "
                   "FROM json_each(homology) WHERE value = 0)"),
               "0");
}

TEST(reference_cases)
{
    cases_each("covers.jsonl", check_case);
}

static void check_report(const char *json)
{
    if (strcmp(json_get(json, "args[0]"), "run") != 0)
        return;
    const char *args = output("jq -r '.args | @sh' <<<%s", quoted(json));
    CHECK_INT(json_int(output("stallings %s --format json", args), "total"),
              json_int(json, "answer.total"));
}

TEST(questions_asked_in_public)
{
    cases_each("reports.jsonl", check_report);
}

TEST(a_passport_fixes_the_index)
{
    output(
        "stallings run index --passport 3.2.1_4.2_4.1.1 --up-to-conjugacy --invariants passport && "
        "stallings run index --max-index 6 --up-to-conjugacy --invariants passport");
    const char *found = ask("SELECT subgroup_id FROM covers WHERE job_id = 1 ORDER BY 1");
    CHECK(*found);
    CHECK_TEXT(found, ask("SELECT subgroup_id FROM covers WHERE job_id = 2 AND passport = "
                          "'[[3,2,1],[4,2],[4,1,1]]' ORDER BY 1"));
}

TEST(an_impossible_passport_gets_a_note)
{
    outcome o = shell("stallings run index --passport 3.2.1_4.2_5.1 --format json");
    CHECK_INT(json_int(o.out, "total"), 0);
    CHECK_HAS(o.err, "stallings: reading a passport that no subgroup has");
    CHECK(!strstr(shell("stallings run index --passport 3.2.1_4.2_6").err, "reading"));
}

TEST(bad_conditions_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"--passport 3.2_4.2_5.1", "--passport"},
        {"--passport '[[2],[2]' ", "--passport"},
        {"--passport '[null,null,null]'", "--passport"},
        {"--rank 2 --passport 2_2_2_2", "--passport"},
        {"--max-index 3 --passport 4_4_4", "--passport"},
        {"--min-index 4 --passport 2.1_3_2.1", "--passport"},
        {"--max-index 3 --relators '<a,b | aa>' --excluding c", "--excluding"},
        {"--max-index 3 --containing 'a^'", "--containing"},
        {"--max-index 3 --invariants volume", "volume"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i][0]);
        outcome o = shell("stallings run index %s", cases[i][0]);
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, cases[i][1]);
    }
    CHECK_HAS(shell("stallings run words --length 2 --invariants genus").err, "--invariants");
    CHECK_TEXT(output("ls"), "");
}

TEST(free_products_of_cyclic_groups_are_certified)
{
    output(
        "for job in 'aa,bbb --max-index 14' 'aa,bbb --max-index 14 --up-to-conjugacy --count-only' "
        "'a^4,b^6,a^6 --rank 3 --max-index 4 --invariants genus' 'aa,bbb --max-index 6 --excluding "
        "a' "
        "'aa,abab --max-index 6'; do stallings run index --relators $job || exit; done");
    CHECK_TEXT(ask("SELECT group_concat(id) FROM jobs WHERE certificate LIKE '%%Dey%%'"), "1,2,3");
    /* A005133 adds up to this. */
    CHECK_HAS(shell("stallings submit index --relators aa,bbb --max-index 10 --count-only").err,
              "expect 508 subgroups");
    ask("UPDATE internal_counts SET count = count + 1 WHERE job_id = 2 AND finite_index = 9");
    CHECK_INT(shell("stallings verify 2").status, 1);
}

TEST(verify_recomputes_invariants)
{
    static const char *const damage[] = {
        "UPDATE covers SET homology = '[7]' WHERE finite_index = 4",
        "UPDATE covers SET betti = betti + 1 WHERE finite_index = 2",
        "UPDATE covers SET genus = 9 WHERE finite_index = 5",
        "UPDATE covers SET monodromy_order = 1 WHERE finite_index = 3",
        "UPDATE covers SET cover_type = 'regular' WHERE finite_index = 5",
        "DELETE FROM covers WHERE finite_index = 3",
        "UPDATE internal_cover_counts SET count = 2 WHERE finite_index = 1"};
    output("stallings run index --relators ABaBAbaab --max-index 5 --invariants " ALL
           " && stallings verify && cp census.db sound.db");
    for (size_t i = 0; i < sizeof damage / sizeof *damage; i++) {
        test_note("%s", damage[i]);
        output("cp sound.db census.db");
        ask("%s", damage[i]);
        CHECK_INT(shell("stallings verify").status, 1);
    }
}

TEST(run_prints_totals_by_invariants)
{
    const char *job = "stallings run index --relators aa,bbb --max-index 7 --up-to-conjugacy "
                      "--count-only --invariants genus";
    CHECK_HAS(output("%s", job), "genus");
    CHECK_TEXT(output("%s --format json | jq -c '[.by_invariants[] | select(.genus == 1) | "
                      "[.finite_index, .count]]'",
                      job),
               "[[6,1]]");
}

static const char *random_word(rng *r, int rank, uint32_t least, uint32_t most)
{
    const char *word = "";
    for (uint32_t length = least + rng_below(r, most - least + 1); length > 0; length--)
        word = text("%s%s%c^%d", word, *word ? "*" : "", 'a' + rng_below(r, (uint32_t)rank),
                    rng_below(r, 2) ? 1 : -1);
    return word;
}

LONG_TEST(random_conditions_agree_with_gap)
{
    rng r = test_rng();
    for (int trial = 0; trial < 40; trial++) {
        int rank = 2 + (trial % 3 == 0);
        int index = rank == 2 ? 7 : 4;
        const char *relators = text("(%s)^%u", random_word(&r, rank, 1, 9), 1 + rng_below(&r, 4));
        if (rank == 3)
            relators = text("%s,%s", relators, random_word(&r, rank, 6, 14));
        const char *in = trial % 2 ? random_word(&r, rank, 2, 6) : "a^0";
        const char *out = random_word(&r, rank, 2, 6);
        test_note("%s containing %s excluding %s", relators, in, out);
        file_write("low.g",
                   text("F := FreeGroup(%d);; a := F.1;; b := F.2;; c := F.(%d);; G := F / [%s];;\n"
                        "a := G.1;; b := G.2;; c := G.(%d);;\n"
                        "for H in LowIndexSubgroupsFpGroup(G, %d) do\n"
                        "  n := Index(G, H); act := FactorCosetAction(G, H);\n"
                        "  if NrMovedPoints(Image(act, %s)) < n and NrMovedPoints(Image(act, %s)) "
                        "= n then\n"
                        "    Print(n, \"|\", Number(AbelianInvariants(H), x -> x = 0), \"|\",\n"
                        "      Size(Image(act)), \"\\n\"); fi; od; QUIT;\n",
                        rank, rank, relators, rank, index, in, out));
        output("rm -f census.db; stallings run index --rank %d --max-index %d --relators '%s' "
               "--containing '%s' --excluding '%s' --up-to-conjugacy --invariants " ALL,
               rank, index, relators, in, out);
        CHECK_TEXT(sorted_rows("SELECT finite_index, betti, monodromy_order FROM covers"),
                   output("gap -q -A -b low.g | { grep -v '^#' || :; } | LC_ALL=C sort"));
    }
}
