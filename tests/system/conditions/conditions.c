/* --cycles, --torsion-free and the spellings of passports, as a user meets them. */
#include "tests/support/cases.h"
#include "tests/support/service.h"

static const char *total_of(const char *job)
{
    return output("stallings run %s --format json | jq .total", job);
}

static void check_torsion_free(const char *json)
{
    const char *job =
        text("index --torsion-free --relators %s --min-index %s --max-index %s",
             quoted(json_get(json, "relators")), json_get(json, "index"), json_get(json, "index"));
    CHECK_TEXT(total_of(text("%s --up-to-conjugacy", job)), json_get(json, "classes"));
    CHECK_TEXT(total_of(text("%s --count-only", job)), json_get(json, "subgroups"));
}

TEST(torsion_free_subgroups_of_coxeter_groups)
{
    cases_each("torsion_free.jsonl", check_torsion_free);
    output("stallings verify");
}

TEST(conditions_describe_a_kernel)
{
    /* Klein's quartic, Macbeath's curve and the first three of genus 14. */
    CHECK_TEXT(total_of("quotients --relators 'aa,bbb,(ab)^7' --max-order 1092 --torsion-free"),
               "5");
    CHECK_TEXT(total_of("quotients --relators aa,bbb --onto 'PSL(2,7); S4' --cycles ab=7^24"), "1");
    CHECK_TEXT(total_of("quotients --relators aa,bbb --onto 'PSL(2,7); S4' --cycles ab=7"), "0");
    CHECK_TEXT(total_of("index --relators aa,bbb --normal --max-index 200 --cycles ab=7^24"), "1");
    output("stallings verify");
}

TEST(passports_as_the_lmfdb_writes_them)
{
    outcome o = shell("stallings run index --up-to-conjugacy --passport 7T5-7_2^2.1^3_3^2.1");
    CHECK_HAS(o.err, "the group named in front is not a condition");
    output("stallings run index --up-to-conjugacy --passport '[[7],[2,2,1,1,1],[3,3,1]]'");
    CHECK_TEXT(ask("SELECT sum(count) FROM job_counts WHERE job_id = 1"), "2");
    CHECK_TEXT(ask("SELECT count(*) FROM subgroups"), "2");
}

TEST(bad_conditions_name_their_cause)
{
    static const char *const cases[][2] = {
        {"--cycles abAB", "--cycles: write it as WORD=TYPE"},
        {"--cycles 'a=2, b=3'", "';' starts the next word"},
        {"--cycles 'a=2; b=3.1'", "condition 2: leave out the fixed points"},
        {"--cycles a=0", "lengths with dots between"},
        {"--cycles a=99999^99999", "over the limit"},
        {"--cycles z=2", "z is outside rank 2"},
        {"--torsion-free --relators abAB", "--excluding"},
        {"--passport 6T5-7_7_7", "the group in front"},
        {"--up-to aa,b", "do not generate the free group"},
        {"--up-to 'mirror; a'", "entry 2: it needs 2 words"},
        {"--up-to sl2z --rank 3", "sl2z is for 2 generators"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i][0]);
        outcome o = shell("stallings run index --max-index 7 %s", cases[i][0]);
        CHECK_INT(o.status, 2);
        CHECK_HAS(o.err, cases[i][1]);
    }
}
