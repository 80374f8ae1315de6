# shellcheck shell=bash
# The homology of large covers, on one core: beside GAP, commit 57d463c and a plain elimination.
# RELEASED names the build folder of that commit.

FIGURE_EIGHT=abABaBAbaB
FIVE_TWO=abaBAbaBABabAB

# homology_line P W: a is z + 1 and b is z / (W z + 1), on the projective line modulo P.
homology_line() {
    awk -v p="$1" -v w="$2" 'BEGIN {
        inverse[0] = p; inverse[1] = 1; inverse[p] = 0
        for (z = 2; z < p; z++) inverse[z] = (p - int(p / z)) * inverse[p % z] % p
        for (z = 0; z <= p; z++) printf "%s%d", z ? "," : "[[", z < p ? (z + 1) % p : p
        for (z = 0; z <= p; z++) printf "%s%d", z ? "," : "],[", z ? inverse[(inverse[z] + w) % p] : 0
        print "]]" }' >cover.json
}

homology_cyclic() {
    local shift
    shift="[$(seq -s, 1 $(($1 - 1))),0]"
    echo "[$shift,$shift]" >cover.json
}

# homology_kernel RELATORS TARGET
homology_kernel() {
    census_time 1 1 quotients --relators "$1" --onto "$2"
    sqlite3 census.db ".load $BUILD/stallings_sql" \
        'SELECT stallings_core(images) FROM quotients ORDER BY images LIMIT 1' >cover.json
}

# homology_call FOLDER FUNCTION RELATORS: sets HOMOLOGY_CALL to that command, for cover.json.
homology_call() {
    HOMOLOGY_CALL=(sqlite3 :memory: ".load $1/stallings_sql" "SELECT stallings_$2(readfile('cover.json'), '$3')")
}

# homology_time RUNS FUNCTION RELATORS: sets HOMOLOGY_SECONDS and HOMOLOGY_ANSWER.
homology_time() {
    homology_call "$BUILD" "${@:2}"
    bench_time "$1" "${HOMOLOGY_CALL[@]}"
    HOMOLOGY_SECONDS=$BENCH_SECONDS HOMOLOGY_ANSWER=$(<bench.out)
}

# homology_until_cut_off WORK COMMAND...: fails, after a row with a lower bound, if it is cut off:
# after 100 times our own time, and at least 8 s.
homology_until_cut_off() {
    local seconds
    seconds=$(bench_calc "($HOMOLOGY_SECONDS > 0.08 ? 100 * $HOMOLOGY_SECONDS : 8)")
    # shellcheck disable=SC2016 # the inner shell expands it
    bench_time 1 sh -c 'timeout "$@" || { [ $? = 124 ] && echo cut off; }' - "$seconds" "${@:2}"
    [[ $(<bench.out) == *'cut off' ]] || return 0
    bench_versus "$1 (cut off)" "$HOMOLOGY_SECONDS" "$seconds" '>= 50'
    return 1
}

# homology_beside_peers WORK RELATORS
homology_beside_peers() {
    local took theirs summary
    homology_time 5 homology "$2"
    echo "TimeHomology($(<cover.json), \"$2\"); QuitGap();" >cover.g
    if homology_until_cut_off "$1; GAP" gap -q -A -o 8g --quitonbreak "$SOURCE/tests/bench/homology.g" cover.g; then
        read -r took theirs <bench.out
        summary=$(gap -q -A -c "h := $HOMOLOGY_ANSWER;; SetPrintFormattingStatus(\"*stdout*\", false);
            Print(Number(h, n -> n = 0), \" \", Product(Filtered(h, n -> n > 0)), \"\\n\"); QuitGap();" </dev/null)
        bench_same "$1" "$summary" "$theirs"
        bench_versus "$1; GAP" "$HOMOLOGY_SECONDS" "$(bench_calc "$took / 1e6")" '>= 50'
    fi
    homology_call "${RELEASED:-}" homology "$2"
    if [[ -n ${RELEASED:-} ]] && homology_until_cut_off "$1; 57d463c" "${HOMOLOGY_CALL[@]}"; then
        bench_same "$1" "$HOMOLOGY_ANSWER" "$(<bench.out)"
        bench_versus "$1; 57d463c" "$HOMOLOGY_SECONDS" "$BENCH_SECONDS" '>= 50'
    fi
}

# homology_beside_plain WORK RELATORS
homology_beside_plain() {
    local plain betti
    # shellcheck disable=SC2016 # the inner shell expands it
    bench_time 1 sh -c 'exec bench-elimination "$0" <cover.json' "$2"
    plain=$BENCH_SECONDS betti=$(<bench.out)
    homology_time 3 betti "$2"
    bench_same "$1" "$HOMOLOGY_ANSWER" "$betti"
    bench_versus "$1: Betti number" "$HOMOLOGY_SECONDS" "$plain" '>= 3'
    homology_time 1 homology "$2"
    bench_same "$1" "$(jq 'map(select(. == 0)) | length' bench.out)" "$betti"
    bench_versus "$1: integral homology" "$HOMOLOGY_SECONDS" "$plain" '>= 0.05'
}

# homology_report WORK FUNCTION RELATORS: sets BENCH_SECONDS and BENCH_MEGABYTES.
homology_report() {
    homology_call "$BUILD" "${@:2}"
    bench_time 1 time -f %M -o bench.memory "${HOMOLOGY_CALL[@]}"
    BENCH_MEGABYTES=$(bench_calc "$(<bench.memory) * 1024 / 1e6")
    bench_figure "$1, in $(bench_round "$BENCH_MEGABYTES") MB" "$BENCH_SECONDS" s ''
}

# homology_growth KNOT RELATORS: ten times the degree makes the answer ten times as long.
homology_growth() {
    local seconds megabytes
    homology_cyclic 10000
    homology_report "$1, cyclic, degree 10,000" homology "$2"
    seconds=$BENCH_SECONDS megabytes=$BENCH_MEGABYTES
    homology_cyclic 100000
    homology_report "$1, cyclic, degree 100,000" homology "$2"
    bench_figure '  growth of the time' "$(bench_calc "$BENCH_SECONDS / $seconds")" times '<= 20'
    bench_figure '  growth of the memory' "$(bench_calc "$BENCH_MEGABYTES / $megabytes")" times '<= 12'
}

[[ -n ${RELEASED:-} ]] || bench_skip 57d463c 'RELEASED does not say where its build is'
bench_heading "Integral homology: the whole command, beside GAP's AbelianInvariants and commit 57d463c"
homology_line 2011 206
homology_beside_peers '4_1, degree 2,012' $FIGURE_EIGHT
homology_line 2011 433
homology_beside_peers '5_2, degree 2,012' $FIVE_TWO
homology_closed=abaBababaBabaBAbABAbAB,abbaBabaBaaaaaaBabaB
homology_kernel $homology_closed 'PSL(2,17)'
homology_beside_peers 'm289(-5,1), kernel of index 2,448' $homology_closed

bench_heading 'Homology beside a plain elimination modulo one prime, which skips zeros'
homology_line 10009 1045
homology_beside_plain '4_1, degree 10,010' $FIGURE_EIGHT
homology_line 10039 5100
homology_beside_plain '5_2, degree 10,040' $FIVE_TWO

bench_heading 'Homology at larger degrees'
homology_line 20011 9472
homology_report '4_1, degree 20,012: integral' homology $FIGURE_EIGHT
homology_line 50023 2521
homology_report '4_1, degree 50,024: Betti number' betti $FIGURE_EIGHT
homology_kernel $homology_closed 'PSL(2,29)'
homology_report 'm289(-5,1), index 12,180: integral' homology $homology_closed
homology_growth 4_1 $FIGURE_EIGHT
homology_growth 5_2 $FIVE_TWO
