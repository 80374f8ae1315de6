# GAP's side of tests/system/censuses/onto.c.
SetPrintFormattingStatus("*stdout*", false);

# Lines like those of tests/data/named_quotients.jsonl. The relators are orders of short words in
# some elements of the target, and one long word that they satisfy, so most groups map onto it.
# SL(2,5) is left out: GAP 4.12 finds 2 of the 4 kernels of <a,b | b^2 = a^5> onto it.
RandomCases := function(seed, count)
    local targets, i, target, rank, F, images, Value, Word, relators, long;
    Reset(GlobalMersenneTwister, seed);
    targets := [["A5", AlternatingGroup(5)], ["S5", SymmetricGroup(5)], ["A6", AlternatingGroup(6)],
        ["PSL(2,8)", PSL(2, 8)], ["PGL(2,7)", PGL(2, 7)], ["D12", DihedralGroup(IsPermGroup, 24)],
        ["PSL(2,7)", PSL(2, 7)], ["PSL(2,13)", PSL(2, 13)],
        ["S4", SymmetricGroup(4)], ["PSL(2,23)", PSL(2, 23)], ["A7", AlternatingGroup(7)]];
    for i in [1 .. count] do
        target := targets[1 + i mod Length(targets)];
        rank := 2;
        if Size(target[2]) <= 120 then rank := Random(2, 3); fi;
        F := FreeGroup(rank);
        images := List([1 .. rank], g -> Random(target[2]));
        Value := w -> MappedWord(w, GeneratorsOfGroup(F), images);
        Word := n -> Product([1 .. n], k -> Random(GeneratorsOfGroup(F)) ^ Random([1, -1]));
        relators := List([3 .. rank], k -> Word(Random(1, 4)));
        relators := List(relators, w -> w ^ Order(Value(w)));
        repeat long := Word(Random(8, 24)); until IsOne(Value(long)) and Length(long) > 5;
        relators := Filtered(Concatenation(relators, [long]), w -> not IsOne(w));
        Print("{\"rank\":", rank, ",\"onto\":\"", target[1], "\",\"relators\":\"",
            JoinStringsWithSeparator(List(relators,
                w -> List(LetterRepAssocWord(w), x -> "DCBA-abcd"[x + 5])), ","),
            "\",\"kernels\":", Length(GQuotients(F / relators, target[2])), "}\n");
    od;
end;

# Of the normal subgroups in a file of line|index|graph, counts those with a simple quotient.
CountSimple := function(file)
    local simple, line, fields, generators, cell;
    simple := [];
    for line in SplitString(StringFile(file), "\n") do
        fields := SplitString(line, "|");
        generators := List(EvalString(fields[3]), images -> PermList(images + 1));
        if IsSimpleGroup(Group(generators)) then Add(simple, List(fields{[1, 2]}, Int)); fi;
    od;
    for cell in Collected(simple) do Print(cell[1][1], "|", cell[1][2], "|", cell[2], "\n"); od;
end;
