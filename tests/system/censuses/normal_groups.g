# Finite groups for tests/system/censuses/normal.c. For each it prints a line of JSON like those of
# tests/data/normal.jsonl: a presentation, a bound, and GAP's count of normal subgroups by index.
SetPrintFormattingStatus("*stdout*", false);
limit := 20000;

# To name the outer automorphism group of a simple group, GAP asks its library of small groups, which
# gap-core lacks. It only tells apart the two groups of order 4, and the two of order 6.
if not IsPackageMarkedForLoading("smallgrp", "") then
    IdGroup := function(G)
        if (Size(G) = 4 and not IsCyclic(G)) or (Size(G) = 6 and IsCyclic(G)) then
            return [Size(G), 2];
        fi;
        return [Size(G), 1];
    end;
fi;

Spell := w -> List(LetterRepAssocWord(w), x -> "CBA-abc"[x + 4]);

Report := function(name, G, bound)
    local generators, relators, indices;
    G := Image(IsomorphismPermGroup(G));
    repeat
        generators := Difference(List([1 .. Random(2, 3)], i -> Random(G)), [()]);
    until Size(Subgroup(G, generators)) = Size(G);
    relators := RelatorsOfFpGroup(Range(IsomorphismFpGroupByGenerators(G, generators)));
    indices := Filtered(List(NormalSubgroups(G), N -> Index(G, N)), n -> n <= bound);
    Print("{\"name\":\"", name, "\",\"rank\":", Length(generators), ",\"relators\":\"",
        JoinStringsWithSeparator(List(relators, Spell), ","), "\",\"max_index\":", bound,
        ",\"counts\":", Collected(indices), "}\n");
end;

# A is all the automorphisms of its socle T. Reports each group between them that is in range and
# has T as a minimal normal subgroup.
ReportBetween := function(name, A)
    local map, class, G;
    map := NaturalHomomorphismByNormalSubgroup(A, PerfectResiduum(A));
    for class in ConjugacyClassesSubgroups(Image(map)) do
        G := PreImage(map, Representative(class));
        if Size(G) <= limit and Length(MinimalNormalSubgroups(G)) = 1 then
            Report(Concatenation(name, ".", String(Size(Representative(class)))), G, Size(G));
        fi;
    od;
end;

Automorphisms := T -> Image(IsomorphismPermGroup(AutomorphismGroup(T)));

AlmostSimpleGroups := function()
    local q;
    for q in Filtered([5 .. 31], IsPrimePowerInt) do
        ReportBetween(Concatenation("PSL(2,", String(q), ")"), PGammaL(2, q));
    od;
    ReportBetween("A7", SymmetricGroup(7));
    ReportBetween("M11", MathieuGroup(11));
    ReportBetween("PSU(3,3)", Automorphisms(PSU(3, 3)));
    ReportBetween("PSL(3,3)", Automorphisms(PSL(3, 3)));
    ReportBetween("A5xA5", WreathProduct(SymmetricGroup(5), SymmetricGroup(2)));
end;

Affine := function(H)
    local field, vectors, translations;
    field := GF(Characteristic(H));
    vectors := AsSSortedList(field ^ DimensionOfMatrixGroup(H));
    translations := List(One(H), e -> Permutation(e, vectors, \+));
    return Group(Concatenation(translations,
        List(GeneratorsOfGroup(H), m -> Permutation(m, vectors, OnRight))));
end;

# The affine group of each irreducible module of G that is in range.
ReportModules := function(name, G)
    local p, m, H, regular;
    regular := Action(G, AsList(G), OnRight);
    for p in Filtered(Primes, p -> p ^ 2 * Size(G) <= limit and p < 14) do
        for m in List(MTX.CollectedFactors(PermutationGModule(regular, GF(p))), pair -> pair[1]) do
            H := Group(m.generators);
            if m.dimension > 1 and Size(G) * p ^ m.dimension <= limit and Size(H) = Size(G) then
                Report(Concatenation(String(p), "^", String(m.dimension), ":", name), Affine(H), limit);
            fi;
        od;
    od;
end;

AffineGroups := function()
    local Perm, n;
    Perm := G -> Image(IsomorphismPermGroup(G));
    for n in [3, 5, 7, 9, 11, 17] do
        ReportModules(Concatenation("C", String(n)), CyclicGroup(IsPermGroup, n));
    od;
    ReportModules("Q8", Perm(QuaternionGroup(8)));
    ReportModules("D18", DihedralGroup(IsPermGroup, 18));
    ReportModules("D22", DihedralGroup(IsPermGroup, 22));
    ReportModules("3^(1+2)", Perm(ExtraspecialGroup(27, 3)));
    ReportModules("7:3", Group((1, 2, 3, 4, 5, 6, 7), (1, 2, 4)(3, 6, 5)));
    ReportModules("SL(2,3)", Perm(SL(2, 3)));
    ReportModules("SL(2,5)", Perm(SL(2, 5)));
    ReportModules("SL(2,7)", Perm(SL(2, 7)));
    ReportModules("A5", AlternatingGroup(5));
    ReportModules("S5", SymmetricGroup(5));
    ReportModules("S6", SymmetricGroup(6));
    ReportModules("PSL(3,2)", PSL(3, 2));
end;

# Random subgroups of direct products, of at least this order.
ReportRandom := function(count, least)
    local S, C, parts, G;
    S := SymmetricGroup;
    C := n -> CyclicGroup(IsPermGroup, n);
    parts := [S(3), S(4), S(5), C(4), C(6), C(9), WreathProduct(C(2), S(4)), WreathProduct(S(3), S(3)),
        WreathProduct(C(4), C(3)), WreathProduct(C(5), S(3)), WreathProduct(S(4), C(2)),
        WreathProduct(C(2), AlternatingGroup(5)), WreathProduct(C(3), C(4)), DihedralGroup(IsPermGroup, 14)];
    while count > 0 do
        G := DirectProduct(List([1 .. 3], i -> Random(parts)));
        G := Group(List([1 .. Random(2, 3)], i -> Random(G) ^ Random(1, 3)));
        if Size(G) >= least and Size(G) <= limit then
            count := count - 1;
            Report("random", G, Random([Size(G), limit, Random(2, Size(G))]));
        fi;
    od;
end;

# Groups with many minimal normal subgroups, and extensions that do not split.
MixedGroups := function()
    local S, C, A5;
    S := SymmetricGroup;
    C := n -> CyclicGroup(IsPermGroup, n);
    A5 := AlternatingGroup(5);
    Report("A5 wr C2", WreathProduct(A5, C(2)), limit);
    Report("S5 x S5", DirectProduct(S(5), S(5)), limit);
    Report("A5 x C61 x C5", DirectProduct(A5, C(61), C(5)), limit);
    Report("A5 x PSL(2,7)", DirectProduct(A5, PSL(2, 7)), limit);
    Report("A5 x A4 x A4 x C2", DirectProduct(A5, AlternatingGroup(4), AlternatingGroup(4), C(2)), limit);
    Report("SL(2,5) x SL(2,5)", DirectProduct(SL(2, 5), SL(2, 5)), limit);
    Report("SL(2,Z/8)", SL(2, Integers mod 8), limit);
    Report("GL(2,Z/9)", GL(2, Integers mod 9), limit);
    Report("SL(2,Z/25)", SL(2, Integers mod 25), limit);
    Report("SL(2,25)", SL(2, 25), limit);
    ReportRandom(60, 100);
end;

# The same kinds, of order up to 500,000.
LargeGroups := function()
    local q;
    limit := 500000;
    for q in [32, 49, 64, 97] do
        ReportBetween(Concatenation("PSL(2,", String(q), ")"), PGammaL(2, q));
    od;
    ReportBetween("A8", SymmetricGroup(8));
    ReportBetween("M22", MathieuGroup(22));
    ReportBetween("PSL(3,4)", PGammaL(3, 4));
    Report("SL(3,4)", SL(3, 4), limit);
    Report("SU(3,5)", SU(3, 5), limit);
    Report("Sz(8) x C7", DirectProduct(Sz(IsPermGroup, 8), CyclicGroup(IsPermGroup, 7)), limit);
    Report("PSL(2,7) wr C2", WreathProduct(PSL(3, 2), SymmetricGroup(2)), limit);
    Report("A6 wr C2", WreathProduct(AlternatingGroup(6), SymmetricGroup(2)), limit);
    Report("2^12:13", WreathProduct(SymmetricGroup(2), CyclicGroup(IsPermGroup, 13)), limit);
    Report("AGL(4,2)", Affine(GL(4, 2)), limit);
    Report("AGL(3,3)", Affine(GL(3, 3)), limit);
    Report("ASL(2,13)", Affine(SL(2, 13)), limit);
    Report("SL(2,Z/64)", SL(2, Integers mod 64), limit);
    ReportRandom(15, 40000);
end;
