# shellcheck shell=bash
# All quotients at large order: beside LINS, their growth, and finding their relators.

DESCENT_LINS_SECONDS=${DESCENT_LINS_SECONDS:-25}

# descent_count RUNS RELATORS ORDER
descent_count() {
    census_time "$1" 2 quotients --count-only --relators "$2" --max-order "$3"
}

# descent_beside_lins RELATORS ORDER. LINS is cut off, and the ratio is then a lower bound.
descent_beside_lins() {
    local work="$1, order <= $2" ours counts took theirs status=0
    descent_count 3 "$@"
    if [[ -z ${LINS:-} ]]; then
        bench_figure "$work" "$BENCH_SECONDS" s ''
        return
    fi
    ours=$BENCH_SECONDS
    counts=$(jq -c '[.counts[] | [.finite_index, .count]]' bench.out)
    timeout "$((DESCENT_LINS_SECONDS + 2))" gap -q -A -o 8g -l "$PWD/gap;" --quitonbreak \
        "$SOURCE/tests/bench/normal.g" -c "TimeNormalSubgroups(2, \"$1\", $2); QuitGap();" \
        >bench.out </dev/null || status=$?
    if ((status == 124)); then
        bench_versus "$work (LINS cut off)" "$ours" "$DESCENT_LINS_SECONDS" '>= 100'
        return
    fi
    read -r took theirs <bench.out || bench_fail "LINS gave no answer for $work"
    bench_same "$work" "$counts" "${theirs// /}"
    bench_versus "$work" "$ours" "$(bench_calc "$took / 1e6")" '>= 100'
}

descent_growth() {
    local small ratio
    descent_count 3 a^2,b^3 10000
    small=$BENCH_SECONDS
    descent_count 1 a^2,b^3 100000
    ratio=$(bench_calc "$BENCH_SECONDS / $small")
    bench_row "a^2,b^3: order <= 100000, beside <= 10000" "$(bench_round "$BENCH_SECONDS") s" \
        "$(bench_round "$small") s" "$(bench_round "$ratio")" '<= 150' "$ratio"
}

# descent_relators RELATORS LEAST GREATEST
descent_relators() {
    local finding checking ratio
    census_time 1 2 quotients --relators "$1" --min-order "$2" --max-order "$3"
    read -r finding checking < <(sqlite3 census.db 'SELECT finite_index, relators FROM quotients' |
        bench-relators "$1") || bench_fail "no relators were found for $1"
    ratio=$(bench_calc "$finding / $checking")
    bench_row "$1, order $2 to $3" "$(bench_round "$finding") s" "$(bench_round "$checking") s" \
        "$(bench_round "$ratio")" '<= 5' "$ratio"
}

if [[ -n ${LINS:-} ]]; then
    mkdir -p gap/pkg
    ln -sfn "$(cd "$SOURCE" && realpath "$LINS")" gap/pkg/lins
else
    bench_skip LINS 'LINS does not say where it is'
fi
bench_heading 'All quotients, counted: the whole command with two workers, beside the search in LINS'
descent_beside_lins 'a^2,b^3,(ab)^7' 40000
descent_beside_lins 'a^2,b^3,(ab)^11' 40000
descent_growth
bench_heading "Finding quotients' relators, beside the coset enumerations that check them"
descent_relators 'a^2,b^3,(ab)^7' 1 100000
descent_relators a^2,b^3 9500 10000
descent_relators 'a^2,b^8,(ab)^8' 1 1000
