# shellcheck shell=bash
# Normal subgroups, beside GAP's LINS, on the cases of tests/data/normal.jsonl.

# normal_ours RUNS RANK RELATORS INDEX
normal_ours() {
    census_time "$1" 2 index --normal --count-only --rank "$2" ${3:+--relators "$3"} --max-index "$4"
}

# normal_case RANK RELATORS INDEX: a row, whose ratio joins NORMAL_RATIOS.
normal_case() {
    local group=${2:-rank $1} target='>= 5' work ours counts took theirs
    work="${group:0:36}, index <= $3"
    normal_ours 5 "$@"
    if [[ -z ${LINS:-} ]]; then
        bench_figure "$work" "$BENCH_SECONDS" s ''
        return
    fi
    ours=$BENCH_SECONDS
    counts=$(jq -c '[.counts[] | [.finite_index, .count]]' bench.out)
    bench_time 1 gap -q -A -o 8g -l "$PWD/gap;" --quitonbreak "$SOURCE/tests/bench/normal.g" \
        -c "TimeNormalSubgroups($1, \"$2\", $3); QuitGap();"
    read -r took theirs <bench.out
    bench_same "$work" "$counts" "${theirs// /}"
    if [[ $2:$3 == 'a^2,b^3:5000' ]]; then target='>= 300'; fi
    bench_versus "$work" "$ours" "$(bench_calc "$took / 1e6")" "$target"
    NORMAL_RATIOS+=("$BENCH_RATIO")
}

normal_cases() {
    local rank relators index
    NORMAL_RATIOS=()
    while IFS=: read -r rank relators index; do
        normal_case "$rank" "$relators" "$index"
    done < <(jq -r '"\(.rank):\(.relators):\(.max_index)"' "$SOURCE/tests/data/normal.jsonl")
    if [[ -n ${LINS:-} ]]; then bench_mean 'geometric mean' '>= 50' "${NORMAL_RATIOS[@]}"; fi
}

normal_to_the_limit() {
    local work='a^2,b^3, index <= 20000'
    normal_ours 3 2 a^2,b^3 20000
    bench_figure "$work: $CENSUS_TOTAL subgroups" "$BENCH_SECONDS" s ''
    census_forget
    bench_memory stallings run index --normal --count-only --relators a^2,b^3 --max-index 20000
    bench_figure "$work: the largest process" "$BENCH_MEGABYTES" MB '< 500'
}

if [[ -n ${LINS:-} ]]; then
    mkdir -p gap/pkg
    ln -sfn "$(cd "$SOURCE" && realpath "$LINS")" gap/pkg/lins
else
    bench_skip LINS 'LINS does not say where it is'
fi
bench_heading 'Normal subgroups, counted: the whole command with two workers, beside the search in LINS'
normal_cases
normal_to_the_limit
