# GAP's side of targets.sh. Prints the microseconds that GQuotients takes, and how many it finds.
LoadPackage("smallgrp", false);;
LoadPackage("primgrp", false);;
LoadPackage("transgrp", false);;

TimeQuotients := function(relators, targets)
    local F, G, start, found;
    F := FreeGroup("a", "b");
    G := F / Concatenation(List(SplitString(relators, ","), word -> ParseRelators(F, word)));
    start := NanosecondsSinceEpoch();
    found := Sum(targets, T -> Length(GQuotients(G, T)));
    Print(QuoInt(NanosecondsSinceEpoch() - start, 1000), " ", found, "\n");
end;

# The 24 of order under 33,000.
SmallSimpleGroups := function()
    return Concatenation(List([5 .. 8], AlternatingGroup),
        List([7, 8, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32, 37], q -> PSL(2, q)),
        [PSL(3, 3), PSL(3, 4), PSU(3, 3), PSp(4, 3), MathieuGroup(11), Sz(IsPermGroup, 8)]);
end;
