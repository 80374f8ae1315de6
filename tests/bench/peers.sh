# shellcheck shell=bash
# Running a census, ours and the peers'.

# peers_find FOLDER: links our drivers there against the peers that are installed.
peers_find() {
    local flags
    if [[ -n ${LOW_INDEX:-} ]]; then
        "${CXX:-c++}" -O3 -I"$LOW_INDEX" "$SOURCE/tests/bench/low_index_driver.cpp" \
            -L"$LOW_INDEX" -llow_index -pthread -o "$1/low_index"
    else
        bench_skip low_index 'LOW_INDEX does not say where it is'
    fi
    if [[ -n ${LIBSEMIGROUPS:-} ]]; then
        read -ra flags <<<"$(PKG_CONFIG_PATH=$LIBSEMIGROUPS/lib/pkgconfig pkg-config --cflags --libs libsemigroups)"
        "${CXX:-c++}" -O3 -std=gnu++17 "$SOURCE/tests/bench/sims1_driver.cpp" "${flags[@]}" \
            -Wl,-rpath,"$LIBSEMIGROUPS/lib" -pthread -o "$1/sims1"
    else
        bench_skip libsemigroups 'LIBSEMIGROUPS does not say where it is'
    fi
}

census_forget() {
    rm -f census.db census.db-*
}

# census_time RUNS WORKERS JOB...: times `stallings run` on a new database, and sets CENSUS_TOTAL.
census_time() {
    BENCH_BEFORE=census_forget bench_time "$1" stallings run --format json --workers "${@:2}"
    CENSUS_TOTAL=$(jq .total bench.out)
}

# peer_time WORK RUNS DRIVER ARGUMENT...: sets BENCH_SECONDS to the better of one and two threads,
# and checks the answer against CENSUS_TOTAL.
peer_time() {
    local threads best=
    for threads in 1 2; do
        bench_time "$2" "./$3" $threads "${@:4}"
        bench_same "$1" "$CENSUS_TOTAL" "$(<bench.out)"
        best=$(bench_least "$best" "$BENCH_SECONDS")
    done
    BENCH_SECONDS=$best
}

# peer_versus WORK TARGET RUNS DRIVER ARGUMENT...: a row for the census just timed.
peer_versus() {
    local ours=$BENCH_SECONDS
    if [[ -x $4 ]]; then
        peer_time "$1" "${@:3}"
        bench_versus "$1" "$ours" "$BENCH_SECONDS" "$2"
    else
        bench_figure "$1" "$ours" s ''
    fi
}

# processor_time RUNS COMMAND...: as bench_time, but the least processor time, children included.
processor_time() {
    local runs=$1 best='' TIMEFORMAT='%3U + %3S'
    shift
    while ((runs-- > 0)); do
        "${BENCH_BEFORE:-:}"
        { time "$@" >bench.out 2>bench.err </dev/null; } 2>bench.time ||
            bench_fail "$* said: $(tail -n 5 bench.err)"
        best=$(bench_least "$best" "$(bench_calc "$(<bench.time)")")
    done
    BENCH_SECONDS=$best
}

# census_processor_time RUNS WORKERS JOB...: the same for census_time.
census_processor_time() {
    BENCH_BEFORE=census_forget processor_time "$1" stallings run --format json --workers "${@:2}"
    CENSUS_TOTAL=$(jq .total bench.out)
}
