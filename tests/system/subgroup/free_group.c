/* member --in-generators, minimize and extensions, as commands. */
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/support/subgroups.h"

#include <string.h>

/* The canonical form of the image of a list of words in a, b, ... under a JSON list of images. */
static const char *substituted(const char *list, const char *images, int rank)
{
    const char *result = "";
    for (const char *c = list; *c; c++) {
        const char *image = *c == ',' ? NULL : json_get(images, text("all[%d]", *c % 32 - 1));
        result = image ? text("%s(%s)^%d", result, image, *c >= 'a' ? 1 : -1) : text("%s,", result);
    }
    return canonical_from(result, rank);
}

static void check_minimum(const char *answer, const char *words, int rank)
{
    const char *images = text("{\"all\":%s}", json_get(answer, "automorphism"));
    CHECK_TEXT(substituted(words, images, rank), json_get(answer, "canonical"));
}

static void check_reference(const char *json)
{
    int rank = (int)json_int(json, "ambient_rank");
    const char *words = json_get(json, "words");
    const char *all = output("ask() { printf '%%s\"%%s\":' $1 $2; shift 2; "
                             "stallings \"$@\" --format json --rank %d %s; }; "
                             "ask { least minimize && ask , rep minimize --up-to-conjugacy && "
                             "ask , above extensions && echo }",
                             rank, words);
    CHECK_TEXT(json_get(all, "least.vertices"), json_get(json, "least_vertices"));
    CHECK_TEXT(json_get(all, "least.free_factor"), json_get(json, "free_factor"));
    check_minimum(json_get(all, "least"), words, rank);
    check_minimum(json_get(all, "rep"), words, rank);
    if (json_get(json, "extensions"))
        CHECK_TEXT(json_get(all, "above.extensions"), json_get(json, "extensions"));
}

TEST(reference_cases)
{
    cases_each("free_factors.jsonl", check_reference);
}

TEST(minimize_describes_as_fold_does)
{
    static const char *const options[] = {"", "--brief", "--transversal", "--up-to-conjugacy"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        const char *fold = output("stallings fold abbaB --format json %s", options[i]);
        CHECK_TEXT(
            output("stallings minimize abbaB --format json --no-automorphism %s", options[i]),
            text("%.*s,\"free_factor\":false}", (int)strlen(fold) - 1, fold));
    }
    CHECK_TEXT(output("stallings minimize baaB --format gap | grep ^H"),
               "H := Subgroup(F, [F.1^2]);;");
    CHECK_HAS(output("stallings minimize --rank 27 'x27*x1'"), "free factor   yes");
}

static const char *in_generators(const char *operands)
{
    return json_get(output("stallings member --in-generators --format json %s", operands),
                    "in_generators");
}

TEST(positions_are_as_typed)
{
    CHECK_TEXT(in_generators("abb,1,aA,ab a"), "[4,-1,4]");
    CHECK_TEXT(in_generators("aaaaa,aaa,aaaaaaaa aaaaaaaa"), "[3]");
    CHECK_TEXT(in_generators("ab,abb 1"), "[]");
    CHECK(in_generators("aa,b a") == NULL);
    file_write("h", "abb\nab\n");
    CHECK_TEXT(in_generators("@h b"), "[-2,1]");
}

TEST(member_in_a_presented_group_or_a_stabilizer)
{
    /* In the symmetric group on three points, bab = a. */
    const char *ask = "stallings member --format json --relators aa,bbb,abab";
    CHECK_TEXT(json_get(output("%s a bab", ask), "member"), "true");
    CHECK_TEXT(json_get(output("%s a baB", ask), "member"), "false");
    CHECK_TEXT(json_get(output("%s --permutations '(1,2),(1,2,3)' ba", ask), "member"), "true");
    CHECK_TEXT(json_get(output("%s --permutations '(1,2),(1,2,3)' --base 2 ba", ask), "member"),
               "false");
    outcome infinite = shell("stallings member --relators aa,bbb --max-cosets 100 a b");
    CHECK_INT(infinite.status, 1);
    CHECK_TEXT(infinite.out, "");
}

static void check_refused(const char *command, const char *cause)
{
    outcome o = shell("stallings %s", command);
    CHECK_INT(o.status, 2);
    CHECK_TEXT(o.out, "");
    CHECK_HAS(o.err, cause);
}

TEST(what_is_past_a_limit_is_refused)
{
    check_refused("member --in-generators 'a,b*a^2000,c*b^2000,d*c^2000' d", "limit of 2^30");
    check_refused("minimize 'b*a^2000,c*b^2000,d*c^2000'", "--no-automorphism");
    check_refused("extensions a^5000", "5000 edges once minimized");
    check_refused("extensions aabbccddee --max-steps 1000", "limit of 1000 steps");
}

TEST(options_that_cannot_apply_are_refused)
{
    check_refused("extensions aabb --max-steps 0", "--max-steps");
    check_refused("member --in-generators --relators aa,bbb,abab a a", "--relators");
    check_refused("member --in-generators --permutations '(1,2),()' b", "--permutations");
}
