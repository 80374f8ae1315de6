gap> START_TEST("subgroups.tst");

# The least table of a conjugate stands for a class.
gap> class := function(H)
>   local moves, tables, table, point;
>   moves := List(CosetTableInWholeGroup(H), PermList);
>   tables := [CosetTableInWholeGroup(H)];
>   for point in [2 .. IndexInWholeGroup(H)] do
>     table := List(moves, g -> OnTuples([1 .. IndexInWholeGroup(H)], g ^ (1, point)));
>     StandardizeTable(table);
>     Add(tables, table);
>   od;
>   return Minimum(tables);
> end;;
gap> agrees := {given...} -> SortedList(List(CallFuncList(StallingsLowIndexSubgroups, given), class))
>                     = SortedList(List(CallFuncList(LowIndexSubgroupsFpGroup, given), class));;

# Names are never read as text.
gap> F := FreeGroup("x2", "$(touch made); \"A'", "x1");;
gap> G := F / [F.1^2, F.2^3, F.3 / (F.1 * F.2), One(F)];;
gap> agrees(G, 7) and agrees(FreeGroup(2), 4) and agrees(G, 1);
true
gap> H := Subgroup(G, [G.3^2]);;
gap> agrees(G, H, 6);
true
gap> Collected(List(StallingsLowIndexSubgroups(G, 12, [G.1, G.2]), IndexInWholeGroup));
[ [ 6, 3 ], [ 12, 11 ] ]
gap> ForAll(StallingsLowIndexSubgroups(G, H, 6), K -> IsSubset(K, H));
true
gap> F := FreeGroup(30);;
gap> agrees(F / List([2 .. 30], i -> F.(i) / F.1^i), 3);
true
gap> List([FreeGroup(0), FreeGroup(1), SymmetricGroup(4), StallingsLowIndexSubgroups(G, 2)[2]],
>         K -> List(StallingsLowIndexSubgroups(K, 3), L -> Index(K, L)));
[ [ 1 ], [ 1, 2, 3 ], [ 1, 2, 3 ], [ 1, 3, 3, 3, 3 ] ]

# Normal subgroups
gap> Set(StallingsNormalSubgroups(G, 12), class)
>    = Set(Filtered(LowIndexSubgroupsFpGroup(G, 12), K -> IsNormal(G, K)), class);
true

# Abelian invariants
gap> F := FreeGroup("a", "b");;
gap> G := F / ParseRelators(F, "aaabABBAb");;
gap> found := Concatenation(LowIndexSubgroupsFpGroup(G, 4), [G,
>      Subgroup(G, GeneratorsOfGroup(LowIndexSubgroupsFpGroup(G, 3)[3])),
>      Kernel(GQuotients(G, AlternatingGroup(4))[1]), F,
>      FreeGroup(0), DihedralGroup(12)]);;
gap> List(found, StallingsAbelianInvariants) = List(found, AbelianInvariants);
true
gap> List([[F.1^2, F.1^3], [F.1^2, F.2^2], []], words -> StallingsAbelianInvariants(Subgroup(F, words)));
[ [ 0 ], [ 0, 0 ], [  ] ]

# Errors
gap> StallingsLowIndexSubgroups(G, 0);
Error, <G> must be a group, and <n> a positive integer
gap> StallingsLowIndexSubgroups(G, 3, [F.1]);
Error, <H> and <excluded> must lie in <G>
gap> StallingsLowIndexSubgroups(G, 256);
Error, stallings did not finish; it gives the reason above
gap> STOP_TEST("subgroups.tst");
