/* The reference cases, through the real commands. Each witness is checked by using it. */
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/support/subgroups.h"

#include <stdlib.h>
#include <string.h>

static const char *ask(const char *command, int rank, const char *h, const char *k)
{
    return output("stallings %s --format json --rank %d %s %s", command, rank, h, k);
}

/* The answers of several commands as a JSON object, from one shell: starting it is most of the
 * cost. Each is KEY=COMMAND, or a command that is its own key. */
static const char *ask_all(const char *commands, int rank, const char *h, const char *k)
{
    return output("s={; for c in %s; do printf '%%s\"%%s\":' $s \"${c%%=*}\"; s=,; "
                  "stallings ${c#*=} --format json --rank %d %s %s || exit; done; echo }",
                  commands, rank, h, k);
}

static bool is_true(const char *json, const char *key)
{
    const char *value = json_get(json, key);
    REQUIRE(value != NULL);
    return strcmp(value, "true") == 0;
}

static void check_fold(const char *json)
{
    static const char *const keys[] = {"ambient_rank", "rank",       "finite_index", "vertices",
                                       "edges",        "is_normal",  "conjugates",   "canonical",
                                       "graph",        "transversal"};
    const char *all = ask_all("full='fold --transversal' rep='fold --up-to-conjugacy'",
                              (int)json_int(json, "ambient_rank"), json_get(json, "words"), "");
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        CHECK_TEXT(json_get(all, text("full.%s", keys[i])), json_get(json, keys[i]));
    CHECK_TEXT(json_get(all, "rep.canonical"), json_get(json, "class_rep"));
}

TEST(folds)
{
    cases_each("folds.jsonl", check_fold);
}

static const char *nth_word(const char *list, long n)
{
    while (--n > 0) {
        list = strchr(list, ',');
        REQUIRE(list++ != NULL);
    }
    return text("%.*s", (int)strcspn(list, ","), list);
}

static void check_in_basis(const char *h, const char *word, int rank)
{
    const char *basis = canonical_from(h, rank);
    const char *at = json_get(ask("member", rank, h, word), "in_basis");
    REQUIRE(at != NULL);
    const char *product = text("(%s)^-1", word);
    for (char *end = NULL; at[0] != ']' && at[1] != ']'; at = end) {
        long n = strtol(at + 1, &end, 10);
        product = text("%s*(%s)^%d", product, nth_word(basis, labs(n)), n < 0 ? -1 : 1);
    }
    CHECK_TEXT(canonical_from(product, rank), "1");
}

static void check_malnormal_witness(const char *h, int rank)
{
    const char *answer = ask("malnormal", rank, h, "");
    const char *w = json_get(answer, "witness");
    CHECK_INT(w == NULL, is_true(answer, "malnormal"));
    if (!w)
        return;
    check_meets_conjugate(h, w, rank);
}

static void check_pair(const char *json)
{
    int rank = (int)json_int(json, "ambient_rank");
    const char *h = json_get(json, "h");
    const char *k = json_get(json, "k");
    const char *all = ask_all("intersect join contains conjugate", rank, h, k);
    CHECK_TEXT(json_get(all, "intersect.canonical"), json_get(json, "intersect"));
    CHECK_TEXT(json_get(all, "join.canonical"), json_get(json, "join"));
    CHECK_INT(is_true(all, "contains.contains"), is_true(json, "contains"));
    const char *answer = json_get(all, "conjugate");
    if (CHECK_INT(is_true(answer, "conjugate"), is_true(json, "conjugate")) &&
        is_true(json, "conjugate"))
        CHECK_TEXT(canonical_from(conjugated(h, json_get(answer, "conjugator")), rank),
                   canonical_from(k, rank));
    check_in_basis(h, nth_word(json_get(json, "intersect"), 1), rank);
    check_malnormal_witness(h, rank);
}

TEST(pairs)
{
    cases_each("pairs.jsonl", check_pair);
}

static void check_spelling(const char *json)
{
    const char *options = json_get(json, "options");
    const char *source = json_get(json, "text");
    file_write("words", source);
    const char *operands[] = {quoted(source), "@words"};
    for (int i = 0; i < 2; i++) {
        outcome o =
            shell("stallings fold --format json %s %s", options ? options : "", operands[i]);
        if (json_get(json, "refused")) {
            CHECK_INT(o.status, 2);
            CHECK_TEXT(o.out, "");
            CHECK_HAS(o.err, i ? "stallings: words:" : "stallings: ");
        } else if (CHECK_INT(o.status, 0)) {
            CHECK_TEXT(json_get(o.out, "canonical"), json_get(json, "canonical"));
            CHECK_INT(json_int(o.out, "ambient_rank"), json_int(json, "ambient_rank"));
        }
    }
}

TEST(spellings)
{
    cases_each("spellings.jsonl", check_spelling);
}
