# shellcheck shell=bash
# Counting, beside low_index, libsemigroups and GAP.

# Name, rank, index, and the relators that low_index does best to call short and long.
COUNTING_GROUPS=(
    'modular group:2:28:aa,bbb:'
    'knot K11n34:3:8:aaBcbbcAc:aacAbCBBaCAAbbcBc'
    'orbifold K5_13(3,0):2:15:bbb,abABaaBAbabABaaBAbabABAb:'
    'manifold o9_15405:2:9::aaaaabbbaabbbaaaaabbbaabbbaaaaaBBBBBBBB'
    'symmetric group S7:2:35:aaaaaaa,bb,abababababab,AbabAbabAbab,AAbaabAAbaab,AAAbaaabAAAbaaab:'
)

counting_free_group() {
    census_time 7 2 index --rank 2 --max-index 10 --up-to-conjugacy --count-only
    peer_versus 'rank 2, classes of index <= 10; low_index' '>= 25' 2 low_index 2 10 '' ''
    census_time 7 2 index --rank 2 --max-index 10 --count-only
    peer_versus 'rank 2, subgroups of index <= 10; Sims1' '>= 50' 1 sims1 10
}

counting_presentations() {
    local group name rank index short long ratios=()
    for group in "${COUNTING_GROUPS[@]}"; do
        IFS=: read -r name rank index short long <<<"$group"
        census_time 3 2 index --rank "$rank" --max-index "$index" --up-to-conjugacy --count-only \
            --relators "$short${short:+${long:+,}}$long"
        peer_versus "$name, classes <= $index; low_index" '>= 1' 1 low_index "$rank" "$index" "$short" "$long"
        ratios+=("${BENCH_RATIO:-}")
    done
    if [[ -x low_index ]]; then bench_mean 'geometric mean of the five' '>= 25' "${ratios[@]}"; fi
}

counting_words() {
    local work='words --length 6 --generators 3, a second; FGA pairs' pairs=100000 ours theirs took ranks
    census_time 7 2 words --rank 2 --length 6 --generators 3 --count-only
    ours=$(bench_calc "$CENSUS_TOTAL / $BENCH_SECONDS")
    if ! bench_has_gap; then
        bench_figure "$work" "$ours" '' ''
        return
    fi
    bench_time 1 gap -q -A --quitonbreak "$SOURCE/tests/bench/pairs.g" -c "TimePairs($pairs); QuitGap();"
    read -r took ranks <bench.out
    census_time 1 2 list pairs.txt --count-only
    bench_same "$work" "$(jq -r '[.counts | group_by(.rank)[] | map(.count) | add] | join(",")' bench.out)" "$ranks"
    theirs=$(bench_calc "$pairs / $took * 1e9")
    BENCH_RATIO=$(bench_calc "$ours / $theirs")
    bench_row "$work" "$(bench_round "$ours")" "$(bench_round "$theirs")" "$(bench_round "$BENCH_RATIO")" '>= 400' "$BENCH_RATIO"
}

# counting_scaling WORK JOB...
counting_scaling() {
    local two total
    census_time 2 2 "${@:2}" --up-to-conjugacy --count-only
    two=$BENCH_SECONDS total=$CENSUS_TOTAL
    census_time 2 1 "${@:2}" --up-to-conjugacy --count-only
    bench_same "$1" "$total" "$CENSUS_TOTAL"
    bench_versus "$1" "$two" "$BENCH_SECONDS" '>= 1.8'
}

bench_heading 'Counting: the whole command with two workers, beside the peer on one or two threads'
counting_free_group
counting_presentations
counting_words
census_time 5 2 index --rank 2 --max-index 32 --normal
bench_figure 'rank 2, normal subgroups of index <= 32, stored' "$BENCH_SECONDS" s '< 10'
census_time 9 2 index --rank 2 --max-index 3
bench_figure 'a tiny run, stored in a new database' "$BENCH_SECONDS" s '< 0.2'

bench_heading 'Two workers (Ours) beside one (Theirs)'
counting_scaling 'rank 2, classes of index <= 12' index --max-index 12
counting_scaling 'a lopsided tree: K5_13(3,0), classes <= 16' index --max-index 16 --relators bbb,abABaaBAbabABaaBAbabABAb
