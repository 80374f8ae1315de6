# LINS's side of normal.sh. Prints the microseconds that it takes, and its counts by index.
SetPrintFormattingStatus("*stdout*", false);
for package in ["smallgrp", "primgrp", "transgrp", "LINS"] do
    if LoadPackage(package, false) <> true then
        Error("GAP cannot load ", package);
    fi;
od;

TimeNormalSubgroups := function(rank, relators, bound)
    local F, G, start, found;
    F := FreeGroup(List("abcd"{[1 .. rank]}, c -> [c]));
    G := F / Concatenation(List(SplitString(relators, ","), word -> ParseRelators(F, word)));
    start := NanosecondsSinceEpoch();
    found := List(LowIndexNormalSubgroupsSearchForAll(G, bound));
    Print(QuoInt(NanosecondsSinceEpoch() - start, 1000), " ", Collected(List(found, Index)), "\n");
end;
