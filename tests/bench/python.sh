# shellcheck shell=bash
# permutation_reps beside low_index's, both called from Python; and what stallings.run adds.

python_rows() {
    local size work ours theirs large=() ratios=()
    PYTHONPATH=$BUILD/python/site "$PEER_PYTHON" "$SOURCE/tests/bench/permutation_reps.py" \
        >python.out || bench_fail permutation_reps
    while IFS=$'\t' read -r size work ours theirs; do
        if [[ $size == tiny ]]; then
            BENCH_RATIO=$(bench_calc "$theirs / $ours")
            bench_row "$work" "$(bench_round "$(bench_calc "1e6 * $ours")") us" \
                "$(bench_round "$(bench_calc "1e6 * $theirs")") us" \
                "$(bench_round "$BENCH_RATIO")" '>= 1' "$BENCH_RATIO"
        else
            bench_versus "$work" "$ours" "$theirs" '>= 1'
            large+=("$BENCH_RATIO")
        fi
        ratios+=("$BENCH_RATIO")
    done <python.out
    bench_mean 'geometric mean, without the tiny calls' '>= 10' "${large[@]}"
    bench_mean 'geometric mean of all' '>= 10' "${ratios[@]}"
}

bench_heading 'permutation_reps from Python, against low_index'
python_rows

overhead_row() {
    local command ours
    PYTHONPATH=$BUILD/python/site "$PEER_PYTHON" "$SOURCE/tests/bench/run_overhead.py" \
        >python.out || bench_fail stallings.run
    read -r command ours <python.out
    BENCH_RATIO=$(bench_calc "$ours / $command")
    bench_row '10,000 closed manifolds, homology to index 5' "$(bench_round "$ours") s" \
        "$(bench_round "$command") s" "$(bench_round "$BENCH_RATIO")" '<= 1.25' "$BENCH_RATIO"
}

bench_heading 'stallings.run, against the command'
overhead_row
