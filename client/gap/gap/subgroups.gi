# Subgroups of finite index, and their abelian invariants.

# The subgroup that fixes a point, which the words all fix. `images` count from 0.
STALLINGS.Stabilizer := function(G, images, words)
    local points, moves, base, table, move;
    points := [1 .. Length(images[1])];
    moves := List(images, list -> PermList(list + 1));
    if not IsEmpty(words) then
        base := List(words, w -> MappedWord(UnderlyingElement(w), FreeGeneratorsOfFpGroup(G), moves));
        base := First(points, point -> ForAll(base, w -> point ^ w = point));
        if base <> 1 then
            moves := OnTuples(moves, (1, base));
        fi;
    fi;
    table := [];
    for move in moves do
        Add(table, OnTuples(points, move));
        Add(table, OnTuples(points, move ^ -1));
    od;
    StandardizeTable(table);
    return SubgroupOfWholeGroupByCosetTable(FamilyObj(G), table);
end;

# Those of index up to n that the flag selects, by index and then by table.
STALLINGS.Subgroups := function(G, n, flag, containing, excluding)
    local iso, files, arguments, found;
    if not IsGroup(G) or not IsPosInt(n) then
        ErrorNoReturn("<G> must be a group, and <n> a positive integer");
    elif not ForAll(Concatenation(containing, excluding), g -> IsCollsElms(FamilyObj(G), FamilyObj(g))) then
        ErrorNoReturn("<H> and <excluded> must lie in <G>");
    elif IsEmpty(GeneratorsOfGroup(G)) then
        return Filtered([G], H -> IsEmpty(excluding));
    elif not STALLINGS.IsPresented(G) then
        iso := IsomorphismFpGroup(G);
        found := STALLINGS.Subgroups(Range(iso), n, flag, List(containing, g -> Image(iso, g)),
                                     List(excluding, g -> Image(iso, g)));
        return List(found, H -> PreImage(iso, H));
    fi;
    files := rec(group := STALLINGS.Presentation(G));
    arguments := ["index", "--relators=@group", Concatenation("--max-index=", String(n)), flag];
    if not IsEmpty(containing) then
        files.containing := STALLINGS.Words(containing);
        Add(arguments, "--containing=@containing");
    fi;
    if not IsEmpty(excluding) then
        files.excluding := STALLINGS.Words(excluding);
        Add(arguments, "--excluding=@excluding");
    fi;
    found := STALLINGS.Lists(STALLINGS.Job(files, arguments, "permutations"));
    SortBy(found, images -> [Length(images[1]), images]);
    return List(found, images -> STALLINGS.Stabilizer(G, images, containing));
end;

InstallGlobalFunction(StallingsLowIndexSubgroups, function(G, rest...)
    local containing;
    containing := [];
    if not IsEmpty(rest) and IsGroup(rest[1]) then
        containing := GeneratorsOfGroup(Remove(rest, 1));
    fi;
    if Length(rest) = 1 then
        Add(rest, []);
    fi;
    if Length(rest) <> 2 or not IsList(rest[2]) then
        ErrorNoReturn("usage: StallingsLowIndexSubgroups(<G>[, <H>], <n>[, <excluded>])");
    fi;
    return STALLINGS.Subgroups(G, rest[1], "--up-to-conjugacy", containing, rest[2]);
end);

InstallGlobalFunction(StallingsNormalSubgroups, function(G, n)
    local found, N;
    found := STALLINGS.Subgroups(G, n, "--normal", [], []);
    for N in found do
        if IsIdenticalObj(Parent(N), G) then
            SetIsNormalInParent(N, true);
        fi;
    od;
    return found;
end);

# A coset table as lines of "from generator to".
STALLINGS.Edges := function(table)
    local text, i, name, from;
    text := "";
    for i in [1 .. Length(table) / 2] do
        name := Concatenation(" x", String(i), " ");
        for from in [1 .. Length(table[1])] do
            Append(text, Concatenation(String(from), name, String(table[2 * i - 1][from]), "\n"));
        od;
    od;
    return text;
end;

InstallGlobalFunction(StallingsAbelianInvariants, function(H)
    local G, files, arguments, printed;
    if not IsGroup(H) then
        ErrorNoReturn("<H> must be a group");
    elif not IsSubgroupFpGroup(H) then
        return StallingsAbelianInvariants(Range(IsomorphismFpGroup(H)));
    fi;
    G := FamilyObj(H)!.wholeGroup;
    if IsEmpty(GeneratorsOfGroup(G)) then
        return [];
    fi;
    files := rec(group := STALLINGS.Presentation(G));
    arguments := ["fold", "--brief", "--format=json"];
    if IsGroupOfFamily(H) or HasCosetTableInWholeGroup(H) or not HasGeneratorsOfGroup(H) then
        files.subgroup := STALLINGS.Edges(CosetTableInWholeGroup(H));
        Add(arguments, "--graph=subgroup");
    else
        files.subgroup := STALLINGS.Words(Concatenation([One(G)], GeneratorsOfGroup(H)));
        Add(arguments, "@subgroup");
        if ForAll(RelatorsOfFpGroup(G), IsOne) then  # H is free, and its index may be infinite
            Add(arguments, Concatenation("--rank=", String(Length(GeneratorsOfGroup(G)))));
            printed := STALLINGS.Run(files, [arguments]);
            printed := printed{[PositionSublist(printed, "\"rank\":") + 7 .. Length(printed)]};
            return ListWithIdenticalEntries(Int(SplitString(printed, ",")[1]), 0);
        fi;
    fi;
    Append(arguments, ["--relators=@group", "--invariants=homology"]);
    printed := STALLINGS.Field(STALLINGS.Run(files, [arguments]), "homology", "]");
    return AbelianInvariantsOfList(EvalString(printed));
end);
