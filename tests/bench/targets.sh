# shellcheck shell=bash
# Kernels' Betti numbers and the search by traces, on the closed manifolds with two generators of
# tests/data/simple_quotients.jsonl. Ours is the mean over all 30, and GAP is timed on one.

TARGETS_PATIENCE=25

# targets_ours RUNS OPTION...: sets BENCH_SECONDS to the time for each group.
targets_ours() {
    census_time "$1" 1 quotients --groups targets.tsv --rank 2 "${@:2}"
    BENCH_SECONDS=$(bench_calc "$BENCH_SECONDS / $(wc -l <targets.txt)")
}

# targets_versus WORK TARGET GAP-LIST OPTION...: a row. GAP is cut off when patience runs out.
targets_versus() {
    local ours took found
    targets_ours 3 "${@:4}"
    ours=$BENCH_SECONDS
    if ! bench_has_gap; then
        bench_figure "$1" "$ours" s ''
    elif timeout $TARGETS_PATIENCE gap -q -A -o 8g --quitonbreak "$SOURCE/tests/bench/targets.g" \
        -c "TimeQuotients(\"$TARGETS_FIRST\", $3); QuitGap();" >targets.out </dev/null; then
        read -r took found <targets.out
        census_time 1 1 quotients --relators "$TARGETS_FIRST" "${@:4}"
        bench_same "$1" "$CENSUS_TOTAL" "$found"
        bench_versus "$1" "$ours" "$(bench_calc "$took / 1e6")" "$2"
    elif (($? == 124)); then
        bench_versus "$1, GAP cut off" "$ours" $TARGETS_PATIENCE "$2"
    else
        bench_fail "$1: GAP failed"
    fi
}

targets_one_kernel() {
    local work='b1 of a kernel onto PSL(2,31)' ours betti building
    bench-kernels betti "$TARGETS_FIRST" 'PSL(2,31)' >targets.out
    read -r ours betti building <targets.out
    stallings kernel "$(bench-kernels images "$TARGETS_FIRST" 'PSL(2,31)')" --format json |
        jq -c .graph >targets.graph
    bench_time 1 sh -c "timeout $TARGETS_PATIENCE bench-elimination $TARGETS_FIRST <targets.graph ||
        [ \$? = 124 ]"
    if [[ -s bench.out ]]; then
        bench_same "$work" "$betti" "$(<bench.out)"
    else
        work+=', plain cut off'
    fi
    bench_versus "$work" "$ours" "$BENCH_SECONDS" '>= 300'
    bench_figure 'building the modules of PSL(2,31), once' "$building" s ''
}

targets_orders() {
    local degree small chained
    for degree in 8 24 48; do
        bench-kernels orders $degree >targets.out
        read -r small chained <targets.out
        bench_versus "200 wreath products of degree $degree" "$small" "$chained" '>= 2'
    done
}

jq -r 'select(.rank == 2).relators' "$SOURCE/tests/data/simple_quotients.jsonl" >targets.txt
{ echo relators && cat targets.txt; } >targets.tsv
TARGETS_FIRST=$(head -n 1 targets.txt)

bench_heading "Quotients of a closed manifold, with one worker, beside GAP's GQuotients alone"
bench_has_gap || bench_skip GAP 'it is not installed'
targets_versus '24 simple groups, with betti_number' '>= 100' 'SmallSimpleGroups()' \
    --simple --max-order 33000 --invariants betti_number
targets_versus 'onto PSL(2,101)' '>= 2000' '[PSL(2, 101)]' --onto 'PSL(2,101)'
targets_ours 1 --onto 'PSL(2,1021)'
bench_figure 'onto PSL(2,1021)' "$BENCH_SECONDS" s '< 2'

bench_heading 'From modules, beside a plain elimination modulo one prime at index 14,880'
targets_one_kernel

bench_heading 'Orders at a small degree: transversals in bytes, beside the stabilizer chain'
targets_orders
