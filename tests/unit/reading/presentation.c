#include "core/group/presentation/presentation.h"
#include "tests/support/cases.h"
#include "tests/support/process.h"
#include "tests/support/reading.h"

#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *group, *notes, *alphabet; /* the first as reading_of has it */
} reading;

static reading read_as(const char *input, int rank, const char *alphabet, bool format_1)
{
    presentation p;
    stallings_error error = {0};
    test_note("%.300s", input);
    stallings_status status = (format_1 ? presentation_parse_format_1 : presentation_parse)(
        &p, input, strlen(input), rank, alphabet, &error);
    reading got = {.notes = text("%s", p.notes ? p.notes : ""),
                   .alphabet = text("%s", p.alphabet ? p.alphabet : "")};
    int found = p.relators ? p.relators->ambient_rank : 0;
    got.group = reading_of(status, p.relators, &error);
    p.relators = NULL;
    presentation_clear(&p);
    if (found && !rank) /* as a job reads it again */
        CHECK_TEXT(read_as(input, found, alphabet, format_1).group, got.group);
    return got;
}

static const char *group_in(const char *input, int rank, const char *alphabet)
{
    return read_as(input, rank, alphabet, false).group;
}

static const char *group(const char *input)
{
    return group_in(input, 0, NULL);
}

static const char *notes(const char *input)
{
    reading got = read_as(input, 0, NULL, false);
    CHECK(got.group[0] >= '1' && got.group[0] <= '9');
    return got.notes;
}

static void check_paste(const char *json)
{
    reading got = read_as(json_get(json, "text"), 0, NULL, false);
    if (json_get(json, "refused")) {
        CHECK_HAS(got.group, "refused 1:");
        return;
    }
    const char *relators = json_get(json, "relators");
    CHECK_TEXT(got.group, text("%s: %s", json_get(json, "rank"), *relators ? relators : "1"));
    if (json_get(json, "note")) {
        CHECK(strncmp(got.notes, "reading ", 8) == 0);
        CHECK_HAS(got.notes, json_get(json, "note"));
    } else {
        CHECK_TEXT(got.notes, "");
    }
}

TEST(reference_pastes)
{
    cases_each("pastes.jsonl", check_paste);
}

static void check_print(const char *json)
{
    const char *relators = json_get(json, "relators");
    const char *rank = json_get(json, "rank");
    CHECK_TEXT(group(json_get(json, "text")),
               strcmp(rank, "0") == 0 ? "1: a" : text("%s: %s", rank, *relators ? relators : "1"));
}

TEST(what_other_programs_have_printed)
{
    cases_each("printed.jsonl", check_print);
}

LONG_TEST(what_other_programs_print)
{
    if (!getenv("PEER_PYTHON") || shell("command -v gap").status != 0) {
        test_skip("it needs GAP, and SnapPy, Regina and SymPy in $PEER_PYTHON");
        return;
    }
    rng r = test_rng();
    const char *lines = output("\"$PEER_PYTHON\" \"$SOURCE/tests/unit/reading/peer_prints.py\" %u",
                               rng_below(&r, 1000000));
    int count = 0;
    for (const char *at = lines; *at; count++) {
        int size = (int)strcspn(at, "\n");
        check_print(text("%.*s", size, at));
        at += size + (at[size] != '\0');
    }
    CHECK(count > 300);
}

TEST(one_group_as_papers_write_it)
{
    static const char *const texts[] = {
        "a,b | a^2, b^5",
        "a,b; a^2, b^5",
        "[s, t; s^2 = t^5 = 1]",
        "<a,b/a^2,b^5>",
        "⟨a,b ∣∣ a^2, b^5⟩",
        "<a,b \\| a^2, b^5>",
        "<x y; x^2, y^5>",
        "gp{x_1, x_2 : x_1^2, x_2^5 = \\varepsilon}",
        "\\[ \\pi_1(M) \\cong \\bigl< \\mu, \\nu \\bigm| \\mu^2, \\nu^5 \\bigr>. \\]",
        "\\begin{align*}\nG_{2,5} &= H := <a,b \\mid a^2=1,\\ b^5=1> .\n\\end{align*}",
        "Let Γ = ⟨σ₁, σ₂ | σ₁² = σ₂⁵ = e⟩,",
        "'Group<a,b|a*a,b^5>'",
        "x^2 = y^5 = e.",
        "a^2 = e\r\nb^5 = E",
        "x1^2=x2^5=e",
        "<a,b | a2, (b)5>",
        "<a,b | A-2, b′^-5>",
        "R = [a^2, b^5]",
        "relators: aa, bbbbb",
        "Group Generators: s, t;\nGroup Relators: s^2, t^5;",
        "[1,1]\n[2,2,2,2,2]",
        "<a,b |\n a^2, # an involution\n b^5\n>",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        CHECK_TEXT(group(texts[i]), "2: aa,bbbbb");
}

TEST(one_group_as_programs_make_it)
{
    static const char *const texts[] = {
        "F := FreeGroup(2);; G := F/[F.1^2, F.2^5];",
        "f:=FreeGroup([\"x\",\"y\"]); g:=f/[x^2, f.2^5];",
        "gap> F := FreeGroup(2);\n<free group on the generators [ f1, f2 ]>\ngap> t := "
        "F.2;\nf2\ngap> s := F.1;;\ngap> G := F/[s^2,\n> t^5];\n<fp group on the generators [ f1, "
        "f2 ]>",
        "gap> F := FreeGroup(\"a\",\"b\");; AssignGeneratorVariables(F);\ngap> r := [a^2,b^5];\n[ "
        "a^2, b^5 ]\ngap> G := F/r;;\ngap> RelatorsOfFpGroup(G);\n[ a^2, b^5 ]",
        "F := FreeGroup(\"a\",\"b\");; b := F.1;; a := F.2;; G := F/[b^2,a^5];; a := G.1;",
        "rels := [a^2,b^5];; G := F/rels;",
        "F/[a^2,b^5]",
        "G := F / ParseRelators(F, \"a^2=b^5=1\");",
        "gap> F:=FreeGroup(\"a\",\"b\");;AssignGeneratorVariables(F);\n#I  Assigned the global "
        "variables [ a, b ]\ngap> G:=F/ParseRelators(F, \"a2=b5=1\");",
        "<fp group of size infinity with 2 generators>\n[ F1^2, F2^5 ]",
        "> F<s,t> := FreeGroup(2); // free\n> G<x,y> := quo< F | s^2, t^5 >;",
        "F := FreeGroup(2); G := quo<F | {F.1^2 = 1, F.2^5 = 1}>;",
        "Finitely presented group H on 2 generators\nIndex in group G is 6 = 2 * 3\nGenerators as "
        "words in group G\n    H.1 = G.1^3\n    H.2 = G.2\nRelations\n    $.1^2 = Id($)\n    $.2^2 "
        "* $.2 *\n    $.2^2 = Id($)",
        "sage: F.<s,t> = FreeGroup()\nsage: G = F / [s^2,\n....: t^5]; G\nFinitely presented group "
        "< s, t | s^2, t^5 >",
        "F = FreeGroup(2); G = F.quotient([x0^2, x1^5])",
        "(a^2, b^5)",
        "G = F / (x0^2, x1^5)",
        "FpGroup(F, [x_0**2, x_1**5])",
        ">>> from sympy.combinatorics import *\n>>> F, u, v = free_group('x, y')\n>>> G = "
        "FpGroup(F, [u**2,\n... v**5])",
        "<fp group on the generators (s, t)> [s**2, t**5]",
        "In [3]: M.fundamental_group()\nOut[3]:\nGenerators:\n   a,b\nRelators:\n   aa\n   bbbbb",
        "generators = [ S_4.1, S_4.2 ]\nrelators = [\n S_4.1^2,\n S_4.2^5 ]",
        "[ S_4.1^2, S_4.2^5 ]",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        CHECK_TEXT(group(texts[i]), "2: aa,bbbbb");
}

TEST(equations_give_relators)
{
    CHECK_TEXT(group("ab=ba, a^2"), "2: abAB,aa");
    CHECK_TEXT(group("a^2=b^3=(ab)^2"), "2: aaBBB,bbABA");
    CHECK_TEXT(group("a^2 = b^3 = (ab)^2 = 1, 1=c"), "3: aa,bbb,abab,C");
    CHECK_TEXT(group("a=1=b=1*a"), "2: a,B,bA");
    CHECK_TEXT(group("a^2=b^3=1\nab=ba"), "2: aa,bbb,abAB");
    CHECK_TEXT(group("G = ⟨t, s, u ∣ s² = 1, tst = sts⟩"), "3: bb,abaBAB");
    CHECK_TEXT(group("c = [a,b]"), "3: cBAba");
}

TEST(generators_may_be_many_or_none)
{
    CHECK_TEXT(group("< g0 .. g27 | g27^2 g1 >"), "28: x28x28x2");
    CHECK_TEXT(group("\\langle x_1, x_2, \\dots, x_{5} | x_3x_5 \\rangle"), "5: ce");
    CHECK_TEXT(group("Generators: a .. c\nRelations:\n    (none)\n"), "3: 1");
    CHECK_TEXT(group("<a,b,c | ∅>"), "3: 1");
    CHECK_TEXT(group("<a,b;>"), "2: 1");
    CHECK_TEXT(group("< a b c >"), "3: 1");
    CHECK_TEXT(group("X0 x3"), "4: Ad");
    CHECK_HAS(group_in("x0 x2", 2, NULL), "the rank is 2");
    CHECK_HAS(group("x0 y1"), "y1 is not in the alphabet");
    CHECK_TEXT(group("FreeGroup(3)"), "3: 1");
    CHECK_TEXT(group("Finitely presented group F on 3 generators (free)"), "3: 1");
    CHECK_TEXT(group("<free group on the generators [ a, b, c ]>"), "3: 1");
    static const char *const trivial[] = {"< >", "Group<|>", "\\langle \\cdot | \\cdot \\rangle",
                                          "Generators:\n   \nRelators:\n   ", "FreeGroup(0)"};
    for (size_t i = 0; i < COUNT(trivial); i++) {
        CHECK_TEXT(group(trivial[i]), "1: a");
        CHECK_HAS(notes(trivial[i]), "no generators");
    }
    CHECK_HAS(group("<x1,...,x1025 | x1>"), "limit 1:5: the generators are over the limit");
    CHECK_HAS(group("FreeGroup(99999999999)"), "limit");
}

TEST(brackets_are_commutators_where_they_cannot_be_lists)
{
    CHECK_TEXT(group("[a,b],[a,c]"), "3: ABab,ACac");
    CHECK_TEXT(group("[a,b]\n(a,c)"), "3: ABab,ACac");
    CHECK_TEXT(group("[a,b]=1"), "2: ABab");
    CHECK_TEXT(group("[ a^2, [a,b], b^3 ]"), "2: aa,ABab,bbb");
    CHECK_TEXT(group("<a,b | [a^2,b]>"), "2: AABaab");
    CHECK_TEXT(group("<a,b,c | [a,b,c]>"), group("Comm(Comm(a,b),c)"));
    CHECK_TEXT(group("a/[a,b]"), "2: aBAba");
    CHECK_TEXT(group("Relations:\n [a,b]"), "2: ABab");
    CHECK_TEXT(group("[ a^2, b^3 ]"), "2: aa,bbb");
    CHECK_TEXT(group("[ a, b^2, c^3 ]"), "3: a,bb,ccc");
    static const char *const doubtful[] = {"[a,b]", "(a,b)", "[a^2,b]", "[a^-1,b^-1]", "[a,b,b]"};
    for (size_t i = 0; i < COUNT(doubtful); i++)
        CHECK_HAS(group(doubtful[i]), "list or a commutator");
}

TEST(e_is_the_identity_unless_it_is_a_generator)
{
    CHECK_TEXT(group("a^2=b^2=c^2=d^2=e"), "4: aa,bb,cc,dd");
    CHECK_TEXT(group("ab=c, bc=d, cd=e"), "5: abC,bcD,cdE");
    CHECK_TEXT(group("ab=e, e^2"), "5: abE,ee");
    CHECK_TEXT(group_in("a^2=b^5=e", 5, NULL), "5: aaBBBBB,bbbbbE");
    CHECK_TEXT(group_in("x^2=e", 7, NULL), "7: aa");
    CHECK_TEXT(group_in("s^2=t^3=e", 0, "s,t"), "2: aa,bbb");
    CHECK_HAS(group("s^2=t^3=e"), "--alphabet s,t");
    CHECK_HAS(group("a^2, e"), "e could be the identity");
}

TEST(surprising_readings_get_a_note)
{
    static const char *const cases[][2] = {
        {"[a,b]=[a,c]", "commutator"},
        {"<a,b | [[a,b],b]>", "commutator"},
        {"a*comm(a,b)", "commutator"},
        {"x^2, z^3", "reading y as a generator"},
        {"f1^2, f4^2", "number 2, number 3 as generators"},
        {"<a,b | a^2 b^3 (ab)^5>", "one relator"},
        {"a^2=b^2 ab=ba", "one relator"},
        {"[[2,1,3],[1,3,2]]", "permutations"},
        {"[ a^2, b^3 ]", "two relators"},
        {"<a,b>", "trivial"},
        {"< a b >", "no relators"},
        {"a^2, b^3\nabab", "line break"},
        {"ab=c, bc=d, cd=e", "e as the fifth"},
        {"a^2=b^2=c^2=d^2=e", "e as the identity"},
        {"<x1,x2 | x12>", "as a power"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_HAS(notes(cases[i][0]), cases[i][1]);
    static const char *const plain[] = {"[a,b]=[a,c]^-2=1", "1=([a,b])^3",  "a*Comm(a,b)",
                                        "[[1,1],[2,-1]]",   "a * b, b a^2", "<a,b,c | a^2>"};
    for (size_t i = 0; i < COUNT(plain); i++)
        CHECK_TEXT(notes(plain[i]), "");
    CHECK_TEXT(read_as("a^2, c^5", 3, NULL, false).notes, "");
}

TEST(refusals_give_the_place_and_the_cause)
{
    static const char *const cases[][2] = {
        {"<a,b | c>", "1:8: c is not in the alphabet"},
        {"<a,b; a^2, c^5>", "1:12: c is not in the alphabet"},
        {"<x_1,x_2 | x_12>", "x_12 is not in the alphabet"},
        {"<a,,c | a>", "1:4: a generator's name is needed"},
        {"<a,b \\hfill| a>", "1:6: put a comma"},
        {"<a \\hfill| a>", "1:4: put a comma"},
        {"F := FreeGroup(n);", "write FreeGroup(2)"},
        {"<a,b | a0>", "a0 is not in the alphabet"},
        {"<a,b | a2^3>", "a power of a power"},
        {"<a,b | a^2=e b^3=e>", "the identity cannot begin a word"},
        {"<a,b | a^2, ...>", "write every one in full"},
        {"<x_1,...,x_n | x_1>", "dots among generators"},
        {"<a,b | a^2, b^3\n(ab)^5>", "2:1: the line break"},
        {"<a,b | a^2", "1:1: unclosed bracket"},
        {"<a,b | a^2> b^3", "1:13: b^3 comes after the end"},
        {"<a,b | a^2>, <a,b | b^2>", "after the relators have ended"},
        {"gap> F := FreeGroup(2);;\ngap> G := F/[F.3];", "2:14: F.3 is outside rank 2"},
        {"F := FreeGroup(2);; G := F/[F.1^2];; H := G/[F.2^2];", "G is not the free group"},
        {"F := FreeGroup(2);; G := F/rels;", "rels is not given"},
        {"F := FreeGroup(2);; r := [F.1^2];; Add(r, F.2^2);", "Add(r, F.2^2); comes after"},
        {"G := F/[[a^2, b]];", "the equation u = v"},
        {"F.<a,b> = FreeGroup(); F/[F.1^2]", "Sage counts F.1 from 0"},
        {"<fp group on the generators [ a, b ]>", "RelatorsOfFpGroup"},
        {"F := FreeGroup(2);\n<fp group on the generators [ a, b ]>", "come with no relators"},
        {"Generators:\n   a,b", "come with no relators"},
        {"Finitely presented group G on 2 generators", "come with no relators"},
        {"< | a>", "no generators"},
        {"gap> ", "only prompts"},
        {"ab=", "the text ends"},
        {"a^2\tb^3", "a tab or line break"},
        {"a^1073741824=b^2=1", "the relators are over the limit of 2^26 letters"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_HAS(group(cases[i][0]), cases[i][1]);
    CHECK_TEXT(group_in("Group<a,b | >;", 2, "a,b"), "2: 1");
    CHECK_HAS(group_in("<a,b | a^2>", 3, NULL), "the presentation has 2 generators");
    CHECK_HAS(group_in("<a,b | a^2>", 0, "b,a"), "not those of --alphabet");
}

TEST(lists_with_semicolons_and_slashes_stay_lists)
{
    CHECK_TEXT(group("<aa,bbb; abab>"), "2: aa,bbb,abab");
    CHECK_TEXT(group("<a; b^2>"), "2: a,bb");
    CHECK_TEXT(group("<a/b, b^2>"), "2: aB,bb");
    CHECK_TEXT(group("a,b; c"), "3: a,b,c");
    CHECK_TEXT(group("<a; a^5>"), "1: aaaaa");
}

TEST(a_job_of_format_1_keeps_its_group)
{
    CHECK_TEXT(read_as("<a,b; a^2, b^5>", 2, NULL, true).group, "2: a,b,aa,bbbbb");
    CHECK_TEXT(read_as("<a,b / a^2, b^5>", 2, NULL, true).group, "2: a,bAA,bbbbb");
    CHECK_TEXT(read_as("< a b >", 2, NULL, true).group, "2: ab");
    CHECK_TEXT(read_as("< >", 1, NULL, true).group, "1: 1");
    CHECK_TEXT(read_as("a^2=b^5=e", 5, NULL, true).group, "5: aaBBBBB,bbbbbE");
    CHECK_TEXT(read_as("G := <s,t | s^2=t^3=1>;", 2, NULL, true).group, "2: aa,bbb");
}

/* "WORDS" or the refusal, and then the notes. */
static const char *words_about(const char *relators, const char *input, bool single_word)
{
    presentation p;
    REQUIRE(presentation_parse(&p, relators, strlen(relators), 0, NULL, NULL) == STALLINGS_OK);
    stallings_words *words = NULL;
    stallings_error error = {0};
    buffer said = {0};
    parse_text source = {input, strlen(input), .single_word = single_word};
    test_note("%s", input);
    stallings_status status = presentation_parse_words(&words, &source, 1, NULL, &said, &p, &error);
    const char *result = text("%s%s", reading_of(status, words, &error), buffer_text(&said));
    buffer_clear(&said);
    presentation_clear(&p);
    return result;
}

TEST(words_about_the_group_use_its_generators)
{
    CHECK_TEXT(words_about("<t,s | s^2>", "s't2, e", false), "2: Baa,1");
    CHECK_TEXT(words_about("x^2, y^3", "['xy', 'Y']", false), "2: ab,B");
    CHECK_TEXT(words_about("[F1^2, F2^3]", "F1*F2", false), "2: ab");
    CHECK_HAS(words_about("a^2, b^3", "a^2, [a,b]", false), "2: aa,ABabreading the commutator");
    CHECK_HAS(words_about("a^2, b^3", "[a,b]", true), "2: ABabreading the commutator");
    CHECK_HAS(words_about("a^2, b^3", "[a,b]", false), "list or a commutator");
    CHECK_HAS(words_about("a^2, b^3", "ab=ba", false), "only --relators");
    CHECK_HAS(words_about("<s,t | s^2>", "b,aa,abA", false), "2: b,aa,abAreading a canonical");
    CHECK_HAS(words_about("<s,t | s^2>", "a", false), "a is not in the alphabet");
}

static const char *written(const char *input, void (*write)(buffer *, const presentation *))
{
    presentation p;
    buffer out = {0};
    REQUIRE(presentation_parse(&p, input, strlen(input), 0, NULL, NULL) == STALLINGS_OK);
    write(&out, &p);
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    presentation_clear(&p);
    return result;
}

TEST(a_group_is_shown_as_it_was_read)
{
    CHECK_TEXT(written("<s,t,u | s^2=1, 1>", presentation_write), "<a,b,c | aa,1>");
    CHECK_TEXT(group(written("x1X30^2", presentation_write)), "30: x1X30X30");
    CHECK_TEXT(written("<a, b | >", presentation_describe), "<a,b | >");
    CHECK_TEXT(written("<s,t | s^2>", presentation_describe), "<a,b | aa>, with a,b for s,t");
    const char *shown = written("a^1000, x, b^5, cdefghijklmnop", presentation_describe);
    CHECK_HAS(shown, "<a,b,...,x | aaa");
    CHECK_HAS(shown, "aa... (4 in all)>");
    CHECK(strlen(shown) < 200);
}

static const char *decoded(const char *bytes, size_t size)
{
    buffer out = {0};
    stallings_error error;
    stallings_status status = presentation_decode(&out, (line_source){NULL, bytes, size}, &error);
    const char *result = text("%s", status ? error.message : buffer_text(&out));
    buffer_clear(&out);
    return result;
}

#define DECODED(bytes) decoded(bytes, sizeof(bytes) - 1)

TEST(a_saved_file_is_decoded)
{
    CHECK_TEXT(DECODED("\xef\xbb\xbf#title\r\naa #two\r\nbbb\r\n\r\n"), "\naa \nbbb");
    CHECK_TEXT(DECODED("\xff\xfe"
                       "a\0\xb2\0\r\0\n\0b\0"),
               "a²\nb");
    CHECK_HAS(DECODED("# nothing\n"), "no presentation");
    CHECK_HAS(DECODED("PK\3\4"), "not a text file");
}
