# TimeHomology(graph, relators) prints the microseconds that AbelianInvariants takes for the
# stabilizer of the first point, the number of its zeros, and the order of its torsion.
TimeHomology := function(graph, relators)
    local F, G, H, start, invariants;
    F := FreeGroup(Length(graph));
    G := F / List(SplitString(relators, ","), w ->
        Product(w, c -> F.(IntChar(c) mod 32) ^ SignInt(IntChar(c) - 96)));
    H := SubgroupOfWholeGroupByCosetTable(FamilyObj(G), Concatenation(List(graph, images ->
        [images + 1, OnTuples([1 .. Length(images)], PermList(images + 1) ^ -1)])));
    start := NanosecondsSinceEpoch();
    invariants := AbelianInvariants(H);
    SetPrintFormattingStatus("*stdout*", false);
    Print(QuoInt(NanosecondsSinceEpoch() - start, 1000), " ", Number(invariants, n -> n = 0), " ",
          Product(Filtered(invariants, n -> n > 0)), "\n");
end;
