#include "core/word/parse/parse.h"
#include "tests/support/cases.h"
#include "tests/support/reading.h"

#include <stdlib.h>
#include <string.h>

static const char *words_in(const char *input, int rank, const char *alphabet)
{
    stallings_words *words = NULL;
    stallings_error error = {0};
    test_note("%.200s", input);
    stallings_status status =
        stallings_words_parse(&words, input, strlen(input), rank, alphabet, &error);
    return reading_of(status, words, &error);
}

static const char *words(const char *input)
{
    return words_in(input, 0, NULL);
}

static void check_spelling(const char *json)
{
    const char *input = json_get(json, "text");
    const char *options = json_get(json, "options");
    const char *value = options ? strchr(options, ' ') + 1 : NULL;
    bool is_rank = options && strstr(options, "--rank");
    stallings_words *read = NULL;
    stallings_error error = {0};
    stallings_status status = stallings_words_parse(&read, input, strlen(input),
                                                    is_rank ? (int)strtol(value, NULL, 10) : 0,
                                                    is_rank ? NULL : value, &error);
    if (json_get(json, "refused")) {
        CHECK(status != STALLINGS_OK && !read && error.line == 1 && error.column >= 1);
        return;
    }
    stallings_subgroup *h = NULL;
    buffer canonical = {0};
    REQUIRE(status == STALLINGS_OK && stallings_fold(&h, read, NULL) == STALLINGS_OK);
    CHECK_INT(stallings_subgroup_write_canonical(buffer_sink, &canonical, h, NULL), STALLINGS_OK);
    CHECK_TEXT(buffer_text(&canonical), json_get(json, "canonical"));
    CHECK_INT(read->ambient_rank, json_int(json, "ambient_rank"));
    buffer_clear(&canonical);
    stallings_subgroup_free(h);
    stallings_words_free(read);
}

TEST(reference_spellings)
{
    cases_each("spellings.jsonl", check_spelling);
}

TEST(one_subgroup_as_many_programs_write_it)
{
    static const char *const spellings[] = {
        "H := Subgroup(F, [ F.1^2*F.2^-1, F.2*F.1*F.2 ]);;",
        "Gro\\\r\nup( [ f\\\n1^2*f2^\\\n-1,\r\n  f2*f1\n  *f2 ] )",
        "Group(a^2*Inverse(b), b*a*One(F)*b)",
        "sub< F | $.1^2 * $.2^-1, $.2 * $.1 * Id(F) * $.2 >",
        "F.subgroup([a^2*b^-1, b*a*b])",
        "F2.1^2/F2.2, F2.2*F2.1*F2.2",
        "('aaB', 'bab')",
        "[(1, 1, -2), (2, 1, 2)]",
        "[1 1 -2]; [+2, 1, 2]",
        "{{1, 1, -2}, {2, 1, 2}}",
        "$H_{1} = \\left\\langle a^{2}\\,b^{-1},\\ b \\times a \\cdot {b} \\right\\rangle$",
        "\\(\\langle \\{ aaB, bab \\} \\rangle\\)",
        "〈𝑎²𝑏⁻¹,\u00a0𝑏⋅𝑎∗𝑏〉",
        "x₁²x₂¯¹, x₂x₁x₂",
        "“aaB”, ‘bab’",
        "\ufeffａａＢ，ｂ\u200bａｂ",
        "a ^ +2 b ^ ( – 1 ), (B A B)^-1",
        "\"[\"\"aaB\"\", \"\"bab\"\"]\",,",
        "\"<aaB\",\" bab>\"",
        "a_1^2 A_2, a_2 a_1 a_2",
        "s1^2*s2^-1, s2*s1*s2",
        "xxY, yxy*ε^7",
    };
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        CHECK_TEXT(words(spellings[i]), "2: aaB,bab");
}

TEST(signs_bind_as_documented)
{
    CHECK_TEXT(words("ab^-2, a/b^2, a/(ab), 1/a, a/b b"), "2: aBB,aBB,aBA,A,a");
    CHECK_TEXT(words("ab^c, a^(bc), a^{b^-1}, a^b c"), "3: aCbc,CBabc,baB,Babc");
    CHECK_TEXT(words("Comm(ab,c), Comm(Comm(a,b),c)^-1"), "3: BACabc,CBAbacABab");
    CHECK_TEXT(words("1^99999999999999999999, (a^0)^99999999999, a¹⁰"), "1: 1,1,aaaaaaaaaa");
    CHECK_TEXT(words("[a,b,c]"), "3: a,b,c");
    CHECK_TEXT(words("['a','b']"), "2: a,b");
    CHECK_TEXT(words("[a^-1,b]"), "2: A,b");
    CHECK_TEXT(words("[[1],[],[2]]"), "2: a,1,b");
    CHECK_TEXT(words("[1,ab]"), "2: 1,ab");
}

TEST(the_rank_comes_from_the_words)
{
    CHECK_TEXT(words(""), "2: 1");
    CHECK_TEXT(words("<identity ...>"), "2: 1");
    CHECK_TEXT(words("f"), "6: f");
    CHECK_TEXT(words("xZ"), "3: aC");
    CHECK_TEXT(words_in("xZ", 23, NULL), "23: aC");
    CHECK_TEXT(words_in("xZ", 26, NULL), "26: xZ");
    CHECK_TEXT(words_in("xZ", 27, NULL), "27: x24X26");
    CHECK_TEXT(words_in("st", 20, NULL), "20: st");
    CHECK_TEXT(words("X1X1024"), "1024: X1X1024");
    CHECK_TEXT(words("abcdefghijklmnopqrstuvwxyZ"), "26: abcdefghijklmnopqrstuvwxyZ");
}

TEST(an_alphabet_names_the_generators)
{
    CHECK_TEXT(words_in("sT^2, Comm(t,s)", 0, " s , t "), "2: aBB,BAba");
    CHECK_TEXT(words_in("b,a", 0, "b,a"), "2: a,b");
    CHECK_TEXT(words_in("S*s", 0, "s,S"), "2: ba");
    CHECK_TEXT(words_in("x_0x_{10}X1 x₁₀", 0, "x0,x_1,x10"), "3: acBc");
    CHECK_TEXT(words_in("αβ⁻¹", 0, "α,β"), "2: aB");
    CHECK_TEXT(words_in("\\mu\\lambda^2", 0, "\\mu,\\lambda"), "2: abb");
    CHECK_TEXT(words_in("ab*a b", 0, "a,b,ab"), "3: cab");
    CHECK_HAS(words_in("aab", 0, "a,b,ab"), "put * between");
    CHECK_HAS(words_in("s*u", 0, "s,t"), "1:3: u is not in the alphabet");
    CHECK_HAS(words_in("x12", 0, "x1,x2"), "x12 is not in the alphabet");
    CHECK_HAS(words_in("s", 0, "s,s"), "names s twice");
    CHECK_HAS(words_in("s", 0, "s,"), "empty name");
    CHECK_HAS(words_in("s", 0, "s t"), "cannot name a generator");
    CHECK_HAS(words_in("s", 3, "s,t"), "the rank is 3");
}

TEST(refusals_give_the_place_and_the_way_to_say_it)
{
    static const char *const cases[][2] = {
        {"[ f1, F2 ]", "1:1: [a,b] could be a list or a commutator"},
        {"a[a,b]", "1:2: which commutator"},
        {"[ab,b]^2", "1:1: which commutator"},
        {"[a^2,b],[b,c]", "which commutator"},
        {"a*(a,b)", "1:3: which commutator"},
        {"ab,(ab", "1:4: unclosed bracket"},
        {"(ab,ba", "1:1: unclosed bracket"},
        {"⟨a²,\n b⁻¹?⟩", "2:5: unexpected ?"},
        {"a^1\\\n2*?", "2:3: unexpected ?"},
        {"<ab]", "1:4: the open bracket is <"},
        {"a^2^3", "1:4: a power of a power"},
        {"a/bc", "write a/(b*c) or (a/b)*c"},
        {"a^bc", "write a^(b*c) or (a^b)*c"},
        {"a^-b", "an exponent is a whole number"},
        {"a^1.5", "1:4: unexpected ."},
        {"a b−1", "1:4: unexpected -"},
        {"a2b3", "changes the notation"},
        {"a2", "write a^2 or a_2"},
        {"ab2", "mixes letters and numbers"},
        {"H1,H2", "or give --alphabet H1,H2"},
        {"a_1b_1", "--alphabet"},
        {"x1,ab", "1:4: ab changes the notation"},
        {"a,e", "1:3: e could be the identity"},
        {"g,h", "--alphabet g,h"},
        {"a', b'", "quotes go in pairs"},
        {"'ab' 'ba'", "quotes go in pairs"},
        {"\"ab", "1:1: unclosed quote"},
        {"ab\tba", "1:3: a tab or line break"},
        {"1 ab", "a number cannot begin a word"},
        {"1,-2", "[[1,-2],[2,2]]"},
        {"[1]", "identity or the first generator"},
        {"Group([ (1,2), (1,2,3) ])", "could be a permutation"},
        {"<<a,b>>", "one list of words"},
        {"[ Group([ a ]), Group([ b ]) ]", "one list of words"},
        {"<free group on the generators [ a, b ]>", "GeneratorsOfGroup"},
        {"⟨x0,x1 ∣ x0²⟩", "1:8: this is a presentation"},
        {"ab=ba", "only --relators"},
        {"Comm(a,b,c)", "Comm takes two words"},
        {"H := ;", "1:3: unexpected :"},
        {"a*", "the text ends"},
        {"a\xb2", "1:2: the byte 0xB2 is not UTF-8"},
        {"\\bar{a}", "\\bar is not understood"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        CHECK_HAS(words(cases[i][0]), cases[i][1]);
    CHECK_HAS(words_in("abCc", 2, NULL), "1:3: C is outside rank 2");
    CHECK_HAS(words_in("x,a", 2, NULL), "x is outside rank 2");
    CHECK_HAS(words_in("[[1,-3]]", 2, NULL), "1:5: -3 is outside rank 2");
}

static const char *repeated(const char *part, size_t times)
{
    buffer b = {0};
    while (times--)
        buffer_add_text(&b, part);
    const char *result = text("%s", buffer_text(&b));
    buffer_clear(&b);
    return result;
}

TEST(limits_are_refused_by_name)
{
    CHECK_HAS(words("a^1073741824,b"), "limit 1:14: over the limit of 2^30 letters");
    CHECK_HAS(words("((a^30000)^30000)^2"), "limit 1:18: over the limit of 2^30 letters");
    CHECK_HAS(words(text("%sa%s", repeated("Comm(", 40), repeated(",b)", 40))), "2^30 letters");
    CHECK_HAS(words("x1025"), "limit 1:1: x1025 is over the limit of ambient rank 1024");
    CHECK_HAS(words_in("a", 1025, NULL), "limit of ambient rank 1024");
    CHECK_TEXT(words(text("%sa%s", repeated("(", 200), repeated(")", 200))), "1: a");
    CHECK_HAS(words(repeated("(", 100000)), "limit 1:201: over the limit of brackets 200 deep");
    CHECK_HAS(words(repeated("[", 100000)), "limit 1:201: over the limit of brackets 200 deep");
}

TEST(words_far_longer_than_their_text_are_read_in_full)
{
    CHECK_TEXT(words("b,(ab)^2000000*a*(BA)^2000000*(ab)^2000000*A*(ab)^-1999999"), "2: b,ab");
}

/* Reads a subgroup and a single word together, and shows both. */
static const char *pair(const char *subgroup, const char *word)
{
    parse_text texts[] = {{subgroup, strlen(subgroup)}, {word, strlen(word), .single_word = true}};
    stallings_words *read[2] = {0};
    stallings_error error = {0};
    size_t failed = 2;
    stallings_status status = parse_together(read, texts, 2, &failed, 0, NULL, &error);
    const char *first = reading_of(status, read[0], &error);
    if (status != STALLINGS_OK)
        return text("text %zu %s", failed, first);
    return text("%s / %s", first, reading_of(status, read[1], &error));
}

TEST(texts_read_together_share_a_group)
{
    CHECK_TEXT(pair("aa", "c"), "3: aa / 3: c");
    CHECK_TEXT(pair("y", "xZ"), "3: b / 3: aC");
    CHECK_TEXT(pair("abcd", "h"), "8: abcd / 8: h");
    CHECK_TEXT(pair("f1^2", "F.2"), "2: aa / 2: b");
    CHECK_TEXT(pair("[[2]]", "[1]"), "2: b / 2: a");
    CHECK_HAS(pair("b,ax", "a"), "text 0 refused 1:4: the letters a,b,x");
    CHECK_HAS(pair("x1", "a"), "text 1 refused 1:1: a changes the notation");
    CHECK_HAS(pair("a", "a,b"), "text 1 refused 1:3: one word is needed");
    CHECK_HAS(pair("a", "[ab,b]"), "which commutator");
    CHECK_HAS(pair("a", " "), "a word is needed");
    CHECK_HAS(pair("a^600000000", "a^600000000"), "text 1 limit");
}

/* Random expressions, each built beside its plain expansion. */
typedef struct {
    const char *formula, *letters;
} expression;

static const char *inverse_of(const char *letters)
{
    size_t size = strlen(letters);
    char *inverse = (char *)text("%s", letters);
    for (size_t i = 0; i < size; i++)
        inverse[i] = (char)(letters[size - 1 - i] ^ ('a' - 'A'));
    return inverse;
}

static expression random_expression(rng *r, int depth)
{
    if (depth == 0) {
        const char *x = text("%c", "aAbBcC"[rng_below(r, 6)]);
        return (expression){x, x};
    }
    expression u = random_expression(r, depth - 1);
    expression v = random_expression(r, (int)rng_below(r, (uint32_t)depth));
    int n = (int)rng_below(r, 9) - 4;
    switch (rng_below(r, 5)) {
    case 0:
        return (expression){text("(%s)^%d", u.formula, n),
                            repeated(n < 0 ? inverse_of(u.letters) : u.letters, (size_t)abs(n))};
    case 1:
        return (expression){text("(%s)^{%s}", u.formula, v.formula),
                            text("%s%s%s", inverse_of(v.letters), u.letters, v.letters)};
    case 2:
        return (expression){
            text("Comm(%s,%s)", u.formula, v.formula),
            text("%s%s%s%s", inverse_of(u.letters), inverse_of(v.letters), u.letters, v.letters)};
    case 3:
        return (expression){text("%s/(%s)", u.formula, v.formula),
                            text("%s%s", u.letters, inverse_of(v.letters))};
    default:
        return (expression){text("%s %s", u.formula, v.formula),
                            text("%s%s", u.letters, v.letters)};
    }
}

TEST(random_expressions_agree_with_their_expansion)
{
    rng r = test_rng();
    for (int i = 0; i < 400; i++) {
        expression e = random_expression(&r, 1 + i % 6);
        size_t size = strlen(e.letters);
        letter *word = calloc(size + 1, sizeof *word);
        stallings_words *expected = words_new(3);
        REQUIRE(word && expected);
        for (size_t k = 0; k < size; k++)
            word[k] = (letter)strcspn("aAbBcC", (char[]){e.letters[k], 0});
        CHECK(words_add(expected, word, size));
        free(word);
        const char *want = reading_of(STALLINGS_OK, expected, NULL);
        CHECK_TEXT(words_in(e.formula, 3, NULL), want);
        CHECK_TEXT(words_in(e.formula, 0, "a,b,c"), want);
        CHECK_TEXT(words_in(e.letters, 3, NULL), want);
    }
}
