# gap.sh's cases. Each prints its name, our microseconds and GAP's, and whether the answers agree.
SetPrintFormattingStatus("*stdout*", false);
LoadPackage("stallings", false);

# The least time of some runs, each on a new copy of the arguments, and a summary of the answer.
Timed := function(runs, search, arguments, summary)
    local times, given, start, found;
    times := [];
    while Length(times) < runs do
        given := arguments();
        start := NanosecondsSinceEpoch();
        found := CallFuncList(search, given);
        Add(times, QuoInt(NanosecondsSinceEpoch() - start, 1000));
    od;
    return [Minimum(times), summary(found)];
end;

Compare := function(work, ours, theirs, arguments, summary)
    ours := Timed(3, ours, arguments, summary);
    theirs := Timed(1, theirs, arguments, summary);
    Print(work, "\t", ours[1], "\t", theirs[1], "\t", ours[2] = theirs[2], "\n");
end;

Presented := function(rank, relators)
    local F;
    F := FreeGroup(List("abcd"{[1 .. rank]}, c -> [c]));
    return F / ParseRelators(F, relators);
end;

LowIndex := function(name, rank, relators, n)
    Compare(Concatenation(name, ", to index ", String(n)), StallingsLowIndexSubgroups,
            LowIndexSubgroupsFpGroup, {} -> [Presented(rank, relators), n],
            found -> Collected(List(found, IndexInWholeGroup)));
end;

Quotients := function(name, rank, relators, target)
    Compare(Concatenation(name, ", onto ", target), StallingsQuotients, GQuotients,
            {} -> [Presented(rank, relators), EvalString(target)], Length);
end;
