/* The formats of kbmag and ACE, and programs that give names to words and numbers. */
#include "core/group/presentation/presentation.h"
#include "tests/support/reading.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define RWS(order, inverses, equations)                                                            \
    "_RWS := rec(isRWS := true, generatorOrder := [" order "], inverses := [" inverses             \
    "], equations := [" equations "]);"

#define GAP "F := FreeGroup(\"a\", \"b\"); "

/* The group as reading_of has it, and then its notes. */
static const char *group(const char *input)
{
    presentation p;
    stallings_error error = {0};
    test_note("%.300s", input);
    stallings_status status = presentation_parse(&p, input, strlen(input), 0, NULL, &error);
    const char *got = text("%s%s", reading_of(status, p.relators, &error), p.notes ? p.notes : "");
    p.relators = NULL;
    presentation_clear(&p);
    return got;
}

TEST(each_program_gives_the_same_group)
{
    static const char *const same[] = {
        RWS("a,b,B", "a,B,b", "[b^3,IdWord],[a*B,b*a]"),
        RWS("a,B,b", "a,b,B", "[b^2,B],[a*B,b*a],"),
        RWS("g.1,g.2,g.3", "g.1,g.3,g.2", "[g.2^2,g.3],[g.1*g.3,g.2*g.1]"),
        "#S3\nrec(equations := [[t^3,IdWord],\n#[s,t],\n[s*t^-1,\nt*s]], weight := [1,2,2],\n"
        "ordering := \"wtlex\", inverses := [s,t^-1,t], generatorOrder := [s,t,t^-1])",
        "gr: a,b; rel: a2, b^3, aB=ba;",
        "Enum: S_3\nGroup Generators: xe; #two\nGroup Relators: xx, e\n 3,\n xe-x'e^-;\nWo:4M; "
        "End;",
        "gr: 2; rel: 1^2, 2 2 2; add rel: 1 -2 / (2 1); start; bye; rel: 1;",
        GAP "B := b^-1; w := a*B; G := F/[a^2, b^3, w/(b*a)];",
        GAP "L := GeneratorsOfGroup(F); G := F/[L[1]^2, L[2]^3, L[1]/L[2]/L[1]/L[2]];",
        GAP "x := [F.1, F.2^-1]; G := F/[x[1]^2, x[2]^-3, x[1]*x[2]/x[1]*x[2]];",
        GAP "n := 3; m := (n+1)/2; G := F/[a^m, b^n, a*b^(2-n)*a^(-1)*b^-(n-2)];",
        GAP "w := a; w := w*w; G := F/[w, b^3, a/b/a/b];",
        GAP "G := F/ParseRelators(GeneratorsOfGroup(F), \"a2, b3, aB=ba\");",
        "gap> n := 2;;\ngap> F := FreeGroup(n);\n<free group on the generators [ f1, f2 ]>\n"
        "gap> gens := GeneratorsOfGroup(F);\n[ f1, f2 ]\ngap> u := gens[1];\nf1\n"
        "gap> v := GeneratorsOfGroup(F)[2];;\ngap> V := v^-1;\nf2^-1\n"
        "gap> G := F/[u^2, v^3, u*V/u*V];\n<fp group on the generators [ f1, f2 ]>",
        "F.<a,b> = FreeGroup()\nw = a/b\ng = F.gens()\nG = F / [g[0]^2, b^3, w/a/b]",
        "F<[x]> := FreeGroup(2); G, f := quo< F | x[1]^2, x[2]^3, /* and\n*/ x[1]/x[2] = x[2]*x[1] "
        ">;",
        "n := 3; G<s,t> := Group< s, t | s^2, t^n, s/t/s/t >;",
        GAP "t := F.(2); G := F/[a^2, t^3, a/t/a/t];; Size(G);\n6",
        "x[1]^2, x[2]^3, x[1]/x[2]/x[1]/x[2]",
        "<a,b | a^{2^3-6}, b^(2*2-1), aBAB>",
        "rank          2\nrelators      aa,bbb,aBAB\ngenerators    b,aba\nindex         2\n"
        "ambient rank  3\ngroup         <a,b,c | a>\n",
        "{\"rank\":2,\"relators\":[\"aa\",\"bbb\",\"aBAB\"],\"generators\":[\"b\",\"a\"],\"group\":"
        "\"<a,b | a>\"}",
    };
    for (size_t i = 0; i < COUNT(same); i++)
        CHECK_TEXT(group(same[i]), "2: aa,bbb,aBAB");
    CHECK_TEXT(group("gr: r,t; rel: r^tRR, (r,t), r=t=rr;"), "2: BabAA,ABab,aB,bAA");
}

TEST(what_could_be_another_group_is_refused_or_noted)
{
    static const char *const cases[][2] = {
        {RWS("a,b,B", ",B,b", ""), "a has no inverse, so this presents a monoid"},
        {RWS("a,b,B", "b,B,b", ""), "the inverse of this inverse must be a"},
        {RWS("a,b,B,c", "a,c,B,b", ""), "3: aa,cc"},
        {RWS("a,b,A,c", "b,a,c,A", ""), "2: 1"},
        {RWS("a,b,c,A", "b,a,A,c", ""), "reading A as it is defined only within"},
        {"[[a*a*b,b*a],[b^2,a^6]]", "reading each [u,v] as a commutator"},
        {"gr: ab; rel: aa; gen: b;", "not their subgroup's generators"},
        {"gr: ab; rel: aa; bbb;", "bbb; is not among the commands"},
        {"gr: ab; rel: aa, bb; dr: 1;", "is not among the commands"},
        {"gr: ab; rel: aa; rel: bb;", "a second group"},
        {"gr: ab; rel: aa; end; add rel: bb;", "a second group"},
        {"gr: ab;", "no relators"},
        {GAP "B := b^2; G := F/[a*B];", "2: abbreading B as it is defined"},
        {GAP "w := a*b; a := F.2; G := F/[w];", "a has another meaning"},
        {GAP "G := FreeProduct(F, F);", "refused"},
        {GAP "w := a; F := Other(F); G := F/[w];", "refused"},
        {GAP "w := a; r := [w]; Add(r, b); G := F/r;", "Add(r, b); G := F/r; comes after"},
        {GAP "L := GeneratorsOfGroup(F); G := F/[L[3]];", "L[3] is not an item"},
        {GAP "w := w*a; G := F/[w];", "w is not in the alphabet"},
        {"aa,bb /* two", "this comment is never closed"},
        {"relators      aa,bbb", "the line with the rank"},
        {"a^(1/2)", "an exponent is a whole number"},
        {"a^(2^3^2)", "an exponent is a whole number"},
        {"a^(2^64-2^64)", "limit"},
        {"x[1]*X[1]", "changes the notation"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_HAS(group(cases[i][0]), cases[i][1]);
    CHECK_TEXT(group("[[a,b],[b,c],[a,c]]"), "3: ABab,BCbc,ACac");
}

TEST(names_that_double_end_at_a_limit)
{
    const char *program = GAP "w := ((((((((((((((((((((One(F)))))))))))))))))))));";
    for (int i = 0; i < 60; i++)
        program = text("%s w := w*w;", program);
    CHECK_HAS(group(text("%s G := F/[w];", program)), "over the limit of names");
}

static const char *subgroup_of(const char *program, const char *words)
{
    presentation p;
    stallings_words *read = NULL;
    stallings_error error = {0};
    REQUIRE(!presentation_parse(&p, program, strlen(program), 0, NULL, NULL));
    stallings_status status = presentation_parse_words(&read, &(parse_text){words, strlen(words)},
                                                       1, NULL, NULL, &p, &error);
    presentation_clear(&p);
    return reading_of(status, read, &error);
}

TEST(a_subgroup_is_in_the_names_that_the_quotient_has)
{
    CHECK_TEXT(subgroup_of("F := FreeGroup(2); G<y,x> := quo< F | F.1^2 >;", "y,x^2"), "2: a,bb");
    CHECK_TEXT(subgroup_of(GAP "G := F/[a^2]; t := G.2; s := G.1;", "s,t^2"), "2: a,bb");
    CHECK_TEXT(subgroup_of(GAP "G := F/[a^2]; t := G.2; s := G.1;", "a,b^2"), "2: a,bb");
    CHECK_TEXT(subgroup_of("<s,t | ss>", "Subgroup(G, [G.1, G.2^2])"), "2: a,bb");
    CHECK_HAS(subgroup_of("Finitely presented group < s, t | s^2 >", "G.1"),
              "Sage counts G.1 from 0");
}
