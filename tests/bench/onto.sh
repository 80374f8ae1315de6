# shellcheck shell=bash
# Maps of closed 3-manifolds' groups onto simple groups, beside GAP's GQuotients. GAP is given only
# the first ONTO_GAP_GROUPS of each sample, since it takes tens of seconds over each. It is cut
# off after ONTO_GAP_SECONDS of processor time, and the ratio is then a lower bound.

ONTO_GAP_GROUPS=${ONTO_GAP_GROUPS:-1}
ONTO_GAP_SECONDS=${ONTO_GAP_SECONDS:-22}

# onto_ours FILE FLAG...: sets ONTO_SECONDS to the processor time for each group, start-up included.
onto_ours() {
    census_forget
    command time -f '%U + %S' -o cpu.out stallings run quotients --groups "$@" --workers 1 \
        --format json >bench.out 2>bench.err || bench_fail "stallings said: $(tail -n 5 bench.err)"
    ONTO_SECONDS=$(bench_calc "($(<cpu.out)) / $(wc -l <"$1")")
}

# onto_row WORK TARGET FILE GAP_TARGETS FLAG...: also sets ONTO_THEIRS.
onto_row() {
    local work=$1 status=0 groups setup took total
    onto_ours "$3" "${@:5}"
    groups=$(head -n "$ONTO_GAP_GROUPS" "$3" | cut -f 2 | jq -Rnc '[inputs]')
    (
        ulimit -c 0 -t "$ONTO_GAP_SECONDS"
        gap -q -A -o 8g --quitonbreak "$SOURCE/tests/bench/onto.g" \
            -c "TimeQuotients($groups, $4); QuitGap();" </dev/null
        exit
    ) >bench.out 2>bench.err || status=$?
    read -r setup took total < <(xargs <bench.out)
    if ((status > 128)); then
        work+=' (cut off)' took=$(bench_calc "$ONTO_GAP_SECONDS - $setup")
    else
        ((status == 0)) || bench_fail "GAP said: $(tail -n 5 bench.err)"
        bench_same "$1" "$(sqlite3 census.db "SELECT count(*) FROM quotients WHERE line <= $ONTO_GAP_GROUPS")" "$total"
    fi
    ONTO_THEIRS=$(bench_calc "$took / $ONTO_GAP_GROUPS")
    bench_versus "$work" "$ONTO_SECONDS" "$ONTO_THEIRS" "$2"
}

"$PEER_PYTHON" "$SOURCE/tests/bench/onto.py" 2 1000 >rank2.tsv
"$PEER_PYTHON" "$SOURCE/tests/bench/onto.py" 3 200 >rank3.tsv
head -n 100 rank2.tsv >rank2-few.tsv
head -n 50 rank3.tsv >rank3-few.tsv
bench_heading "Finite quotients in SnapPy's closed census, stored: processor time for each group"
onto_row '1,000 of rank 2 onto the 24 simple groups < 33,000' '>= 2000' rank2.tsv 'SimpleUpTo(33000)' \
    --simple --max-order 33000
onto_ours rank2-few.tsv --simple --max-order 33000 --invariants betti_number
bench_versus '  100 of them with betti_number; GQuotients alone' "$ONTO_SECONDS" "$ONTO_THEIRS" '>= 100'
onto_row '1,000 of rank 2 onto PSL(2,101)' '>= 2000' rank2.tsv '[PSL(2, 101)]' --onto 'PSL(2,101)'
onto_row '200 of rank 3 onto simple groups <= 2,520' '>= 600' rank3.tsv 'SimpleUpTo(2520)' \
    --simple --max-order 2520
onto_ours rank3-few.tsv --simple --max-order 33000
bench_figure '  50 of them, to 33,000' "$ONTO_SECONDS" s ''
