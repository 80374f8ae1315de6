# GAP's side of enumerating.sh. Prints the microseconds that CosetTable takes on the trivial
# subgroup, and the index. The relators are words in letters, with commas between.
CosetTableDefaultMaxLimit := 10^8;

TimeCosetTable := function(rank, relators)
    local F, letter, G, H, start, table;
    F := FreeGroup(rank);
    letter := c -> (IntChar(LowercaseChar(c)) - 96) * SignInt(IntChar(c) - 96);
    G := F / List(SplitString(relators, ","),
        word -> AssocWordByLetterRep(FamilyObj(One(F)), List(word, letter)));
    H := TrivialSubgroup(G);
    start := NanosecondsSinceEpoch();
    table := CosetTable(G, H);
    Print(QuoInt(NanosecondsSinceEpoch() - start, 1000), " ", Length(table[1]), "\n");
end;
