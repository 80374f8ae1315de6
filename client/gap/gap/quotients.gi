# Maps onto a finite group.

# The target of --onto for a permutation group P. The images that come back act on its moved points,
# which they number in order from 0.
STALLINGS.Target := function(P)
    local degree;
    degree := NrMovedPoints(P);
    # Below degree 7 the program may choose another action for the name.
    if degree >= 7 and degree <= 12 and Size(P) = Factorial(degree) then
        return Concatenation("S", String(degree));
    elif degree >= 7 and degree <= 12 and 2 * Size(P) = Factorial(degree) then
        return Concatenation("A", String(degree));
    fi;
    return JoinStringsWithSeparator(Filtered(GeneratorsOfGroup(P), g -> not IsOne(g)), ",");
end;

# An isomorphism from T to a permutation group of few enough points.
STALLINGS.AsPermutations := function(T)
    local iso, P;
    if IsPermGroup(T) then
        iso := IdentityMapping(T);
    else
        iso := IsomorphismPermGroup(T);
    fi;
    P := Image(iso, T);
    if NrMovedPoints(P) > 500 then
        iso := GroupHomomorphismByImagesNC(T, P, GeneratorsOfGroup(T),
                                           List(GeneratorsOfGroup(T), g -> Image(iso, g)))
               * SmallerDegreePermutationRepresentation(P : cheap);
    fi;
    return iso;
end;

InstallGlobalFunction(StallingsQuotients, function(G, T)
    local generators, iso, P, placing, found;
    if not IsGroup(G) or not IsGroup(T) or not IsFinite(T) then
        ErrorNoReturn("<G> must be a group, and <T> a finite group");
    elif not STALLINGS.IsPresented(G) then
        iso := IsomorphismFpGroup(G);
        return List(StallingsQuotients(Range(iso), T), map -> iso * map);
    fi;
    generators := GeneratorsOfGroup(G);
    if IsTrivial(T) then
        return [GroupHomomorphismByImagesNC(G, T, generators, List(generators, g -> One(T)))];
    elif IsEmpty(generators) then
        return [];
    fi;
    iso := STALLINGS.AsPermutations(T);
    P := Image(iso, T);
    placing := MappingPermListList([1 .. NrMovedPoints(P)], MovedPoints(P));
    found := STALLINGS.Job(rec(group := STALLINGS.Presentation(G), target := STALLINGS.Target(P)),
                           ["quotients", "--relators=@group", "--onto=@target"], "jsonl");
    found := Set(STALLINGS.Lists(List(found, line -> STALLINGS.Field(line, "images", "]]"))));
    return List(found, function(lists)
        local images, map;
        images := List(lists, list -> PermList(list + 1) ^ placing);
        if not IsSubset(P, images) then
            ErrorNoReturn("the program's images do not lie in <T>; is it of another release?");
        fi;
        map := GroupHomomorphismByImagesNC(G, T, generators,
                                           List(images, g -> PreImagesRepresentative(iso, g)));
        SetIsSurjective(map, true);
        return map;
    end);
end);
