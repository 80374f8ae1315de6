#include "core/group/invariants/invariants.h"
#include "tests/support/subgroups.h"

static const char *values(const char *generators, const char *relators, invariant_set set)
{
    stallings_subgroup *h = subgroup_from(generators, 2);
    stallings_words *words = words_from(relators, 2);
    buffer out = {0};
    stallings_error error;
    bool ok = invariants_of_subgroup(&out, h, words, set, &error) == STALLINGS_OK;
    const char *result = text("%s", ok ? buffer_text(&out) : error.message);
    buffer_clear(&out);
    stallings_words_free(words);
    stallings_subgroup_free(h);
    return result;
}

TEST(values_come_in_order_between_tabs)
{
    CHECK_TEXT(values("a,b", "AbbAbabab,abaBaaBab", INVARIANTS_ALL),
               "[5,5]\t[[1],[1],[1]]\t0\t1\tcyclic");
    CHECK_TEXT(values("a,bab,bbb,BaB", "aa,bbb", INVARIANTS_ALL),
               "[2,0]\t[[2,1],[3],[2,1]]\t0\t6\tirregular");
    CHECK_HAS(values("a", "aa", INVARIANTS_ALL), "infinite index");
    CHECK_HAS(values("aa,b,abA", "bb,aaa", INVARIANTS_ALL), "relator 2 moves a coset");
}
