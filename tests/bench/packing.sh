# shellcheck shell=bash
# Packing the classes of rank 2: bytes, time and memory, and then queries. PACKING_INDEX is the
# greatest index (default: 12); each index has over ten times the rows of the one before.

packing_ticks() {
    awk '{ sum += $14 + $15 } END { print sum }' "${@/%//stat}"
}

# packing_served INDEX: packs into INDEX.db through a daemon of its own, and also sets PACKING_SHARE
# to the daemon's percentage of the processor time and BENCH_MEGABYTES to the sum of the peaks.
packing_served() {
    local daemon workers
    stallings init --db "$1.db" >/dev/null
    stallingsd --db "$1.db" --workers 2 2>daemon.log &
    daemon=$!
    until [[ $(pgrep -c -P $daemon) == 2 ]]; do sleep 0.05; done
    bench_time 1 stallings run index --max-index "$1" --up-to-conjugacy --packed --db "$1.db" --format json
    CENSUS_TOTAL=$(jq .total bench.out)
    mapfile -t workers < <(pgrep -P $daemon | sed 's|^|/proc/|')
    PACKING_SHARE=$(bench_calc "100 * $(packing_ticks /proc/$daemon) / $(packing_ticks /proc/$daemon "${workers[@]}")")
    BENCH_MEGABYTES=$(awk '$1 == "VmHWM:" { sum += $2 } END { print sum * 1024 / 1e6 }' /proc/$daemon/status "${workers[@]/%//status}")
    kill $daemon
    wait $daemon
}

# packing_query RUNS DATABASE SQL
packing_query() {
    bench_time "$1" sqlite3 "$2" ".load $BUILD/stallings_sql" "$3"
}

# packing_growth WORK LARGE SMALL UNIT TARGET
packing_growth() {
    local ratio
    ratio=$(bench_calc "$2 / $3")
    bench_row "$1" "$(bench_round "$2") $4" "$(bench_round "$3") $4" "$(bench_round "$ratio")" "$5" "$ratio"
}

packing_storing() {
    local small packed rows
    packing_served $(($1 - 1))
    small=$BENCH_MEGABYTES
    packing_served "$1"
    packed=$BENCH_SECONDS rows=$CENSUS_TOTAL
    bench_figure "index <= $1, bytes of database a row" "$(bench_calc "$(cat "$1".db* | wc -c) / $rows")" B '<= 2'
    bench_figure "index <= $1, the daemon's share of processor time" "$PACKING_SHARE" % '< 5'
    bench_figure 'so the cores that one daemon feeds' "$(bench_calc "100 / $PACKING_SHARE - 1")" cores '>= 20'
    packing_growth "index <= $1, memory of daemon and workers; one less" "$BENCH_MEGABYTES" "$small" MB '<= 1.25'
    census_time 1 2 index --max-index "$1" --up-to-conjugacy --count-only
    bench_same 'counting' "$rows" "$CENSUS_TOTAL"
    packing_growth "index <= $1, packing; counting" "$packed" "$BENCH_SECONDS" s '<= 2'
    census_time 3 2 index --max-index 10 --up-to-conjugacy --packed
    peer_versus 'index <= 10, packing; low_index listing into memory' '>= 15' 1 low_index 2 10 '' ''
}

# Job 1 of census.db is the packed one, and job 2 becomes the same one plain.
packing_reading() {
    local stored ours
    bench_time 1 stallings run index --max-index 10 --up-to-conjugacy --workers 2
    stored=$BENCH_SECONDS
    packing_query 3 census.db 'SELECT count(*) FROM stallings_subgroups(1) WHERE is_normal'
    bench_same 'normal subgroups' "$(<bench.out)" "$(sqlite3 census.db 'SELECT count(*) FROM subgroups WHERE is_normal')"
    bench_versus 'index <= 10, testing is_normal; storing plain rows' "$BENCH_SECONDS" "$stored" '>= 20'
    packing_query 3 census.db 'SELECT sum(length(graph)) FROM stallings_subgroups(1)'
    ours=("$BENCH_SECONDS" "$(<bench.out)")
    packing_query 3 census.db 'SELECT sum(length(graph)) FROM subgroups'
    bench_same 'graphs' "${ours[1]}" "$(<bench.out)"
    bench_versus 'index <= 10, reading graph; from subgroups' "${ours[0]}" "$BENCH_SECONDS" '>= 1'
    census_forget
}

packing_looking_up() {
    local index by_number=() finding=() memory=()
    for index in "$1" $(($1 - 1)); do
        sqlite3 "$index.db" 'CREATE TABLE picks AS SELECT 1 + value * 2654435761 % found AS number
            FROM jobs, generate_series(1, 1000)'
        packing_query 2 "$index.db" 'DROP TABLE IF EXISTS sample; CREATE TABLE sample AS
            SELECT number, graph FROM picks CROSS JOIN stallings_subgroups(1) USING (number)'
        by_number+=("$BENCH_SECONDS")
        packing_query 2 "$index.db" 'SELECT count(*) FROM sample WHERE stallings_find(1, graph) = number'
        bench_same 'finding' "$(<bench.out)" 1000
        finding+=("$BENCH_SECONDS")
        bench_memory sqlite3 "$index.db" ".load $BUILD/stallings_sql" 'SELECT count(*) FROM stallings_subgroups(1)'
        memory+=("$BENCH_MEGABYTES")
    done
    packing_growth "index <= $1, one row by number; one less" "${by_number[@]}" ms '<= 2'
    packing_growth "index <= $1, one stallings_find; one less" "${finding[@]}" ms '<= 2'
    packing_growth "index <= $1, memory of a scan; one less" "${memory[@]}" MB '<= 1.25'
    rm "$1".db* $(($1 - 1)).db*
}

bench_heading 'Packing the classes of rank 2, with two workers'
packing_storing "${PACKING_INDEX:-12}"
packing_reading
packing_looking_up "${PACKING_INDEX:-12}"
