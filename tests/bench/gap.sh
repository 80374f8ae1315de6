# shellcheck shell=bash
# The GAP package beside GAP's own functions, on cases that take those about ten seconds. Our times
# include starting the programs and building GAP's objects.

# gap_rows TARGET, with calls of gap.g on stdin.
gap_rows() {
    local work ours theirs agree
    gap -q -r --quitonbreak -l ";$PWD/gap-root" "$SOURCE/tests/bench/gap.g" >gap.out ||
        bench_fail "GAP said: $(tail -n 5 gap.out)"
    while IFS=$'\t' read -r work ours theirs agree; do
        bench_same "$work" "$agree" true
        bench_versus "$work" "$(bench_calc "$ours / 1e6")" "$(bench_calc "$theirs / 1e6")" "$1"
    done <gap.out
}

if command -v gap >/dev/null; then
    mkdir -p gap-root/pkg && ln -sfn "$SOURCE/client/gap" gap-root/pkg/stallings
    bench_heading 'From GAP, against LowIndexSubgroupsFpGroup'
    gap_rows '>= 10' <<'END'
LowIndex("figure-eight knot", 2, "aaabABBAb", 15);
LowIndex("Weeks manifold", 2, "AbbAbabab,abaBaaBab", 17);
LowIndex("modular group", 2, "aa,bbb", 19);
END
    bench_heading 'From GAP, against GQuotients'
    gap_rows '>= 100' <<'END'
Quotients("Weeks manifold", 2, "AbbAbabab,abaBaaBab", "PSL(2,59)");
Quotients("Weeks manifold", 2, "AbbAbabab,abaBaaBab", "MathieuGroup(12)");
Quotients("a manifold of rank 3", 3, "aaBcbbcAc,aacAbCBBaCAAbbcBc", "PSL(2,17)");
END
else
    bench_skip GAP 'not installed'
fi
