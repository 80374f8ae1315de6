# GAP's side of toolbox.sh. Only FGA's own work is timed, not starting GAP or reading the words.
LoadPackage("fga", false);
SetPrintFormattingStatus("*stdout*", false);
F := FreeGroup("a", "b", "c");

ReadWords := path -> List(SplitString(StringFile(path), "\n"),
    line -> AssocWordByLetterRep(FamilyObj(One(F)),
        List(line, c -> [1, -1, 2, -2, 3, -3][Position("aAbBcC", c)])));

# Prints the microseconds taken, and on the next line the positions.
TimeInGenerators := function(subgroup, word)
    local H, w, start, positions;
    H := SubgroupNC(F, ReadWords(subgroup));
    w := ReadWords(word)[1];
    start := NanosecondsSinceEpoch();
    positions := AsWordLetterRepInGenerators(w, H);
    Print(QuoInt(NanosecondsSinceEpoch() - start, 1000), "\n");
    Print("[", JoinStringsWithSeparator(List(positions, String), ","), "]\n");
end;
