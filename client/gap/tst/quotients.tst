gap> START_TEST("quotients.tst");
gap> agrees := function(G, T)
>   local ours, theirs, table;
>   table := map -> CosetTableInWholeGroup(Kernel(map));
>   ours := StallingsQuotients(G, T);
>   theirs := GQuotients(G, T);
>   if SortedList(List(ours, table)) = SortedList(List(theirs, table))
>      and ForAll(ours, map -> IsIdenticalObj(Range(map), T)
>                              and Group(MappingGeneratorsImages(map)[2]) = T) then
>     return Length(ours);
>   fi;
>   return fail;
> end;;
gap> F := FreeGroup("p", "q");;
gap> G := F / [F.1^4, F.2^3];;

# Targets as permutations on any points, polycyclic groups and matrices
gap> List([AlternatingGroup([3, 5, 6, 9, 20]), Group((1, 2), (3, 4, 5)), SymmetricGroup(4),
>          DihedralGroup(6), SL(2, 3), CyclicGroup(5), TrivialGroup()], T -> agrees(G, T));
[ 1, 1, 3, 1, 2, 0, 1 ]
gap> maps := StallingsQuotients(G, SymmetricGroup([2 .. 8]));;
gap> Length(maps) > 0 and ForAll(maps, map -> Group(MappingGeneratorsImages(map)[2]) = Range(map));
true
gap> List(StallingsQuotients(SymmetricGroup(4), SymmetricGroup(3)), map -> Size(Kernel(map)));
[ 4 ]
gap> StallingsQuotients(G, F);
Error, <G> must be a group, and <T> a finite group
gap> STOP_TEST("quotients.tst");
