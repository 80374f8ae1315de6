# GAP's side of onto.sh and links.sh. Each prints the processor seconds taken, and the total.
for name in ["smallgrp", "primgrp", "transgrp"] do LoadPackage(name, false); od;

# From text such as "<a,b | aa,bAb>".
GroupOf := function(text)
    local parts, F, Letter;
    parts := List(SplitString(text, "", "<|> "), part -> SplitString(part, ","));
    F := FreeGroup(Length(parts[1]));
    Letter := function(c)
        if IsLowerAlphaChar(c) then return IntChar(c) - 96; fi;
        return 64 - IntChar(c);
    end;
    return F / List(parts[2], w -> AssocWordByLetterRep(FamilyObj(F.1), List(w, Letter)));
end;

SimpleUpTo := function(order)
    local all;
    all := Concatenation(
        List([7, 8, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32, 37], q -> PSL(2, q)),
        List([5 .. 8], AlternatingGroup),
        [PSL(3, 3), PSU(3, 3), MathieuGroup(11), PSL(3, 4), PSp(4, 3), Sz(IsPermGroup, 8)]);
    return Filtered(all, T -> Size(T) <= order);
end;

# What the targets share is computed off the clock, on a group with few maps. The time until then
# is printed first.
TimeQuotients := function(texts, targets)
    local start, total;
    List(targets, T -> [ConjugacyClasses(T), GQuotients(GroupOf("<a,b | aa,bbb,ababababab>"), T)]);
    start := Runtime();
    Print(Float(start / 1000), "\n");
    total := Sum(texts, text -> Sum(targets, T -> Length(GQuotients(GroupOf(text), T))));
    Print(Float((Runtime() - start) / 1000), " ", total, "\n");
end;

TimeLowIndex := function(text, index)
    local start, total;
    start := Runtime();
    total := Length(LowIndexSubgroupsFpGroup(GroupOf(text), index));
    Print(Float((Runtime() - start) / 1000), " ", total, "\n");
end;
