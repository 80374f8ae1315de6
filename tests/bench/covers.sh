# shellcheck shell=bash
# The covers of 3,000 manifolds with their homology, beside Regina and SnapPy; and what invariants
# cost, and conditions save.

# covers_time RUNS FILE INDEX
covers_time() {
    census_time "$1" 2 index --groups "$2" --max-index "$3" --up-to-conjugacy --invariants homology
}

# covers_versus WORK TARGET PEER FILE INDEX
covers_versus() {
    local took theirs ours
    covers_time 5 "$4" "$5"
    ours=$BENCH_SECONDS
    bench_time 1 "$PEER_PYTHON" "$SOURCE/tests/bench/covers.py" "${@:3}"
    read -r took theirs <bench.out
    bench_same "$1" "$(sqlite3 census.db 'SELECT count(*), sum(betti) FROM covers')" "$theirs"
    bench_versus "$1" "$ours" "$took" "$2"
}

# covers_slowest INDEX: the slowest group of each rank, over the median.
covers_slowest() {
    local rank median slowest
    bench-groups "$1" <manifolds.tsv >groups.times
    for rank in 2 3; do
        read -r median slowest < <(sed -n "s/^$rank //p" groups.times | sort -g |
            awk '{ t[NR] = $1 } END { print t[int((NR + 1) / 2)], t[NR] }')
        bench_figure "  rank $rank: slowest over the median of $(bench_round "$(bench_calc "1000 * $median")") ms" \
            "$(bench_calc "$slowest / $median")" times '<= 20'
    done
}

# covers_modular KIND FLAG...
covers_modular() {
    local job=(index --relators 'aa,bbb' --count-only "${@:2}") alone total
    census_time 2 2 "${job[@]}" --max-index 30
    alone=$BENCH_SECONDS total=$CENSUS_TOTAL
    census_time 2 2 "${job[@]}" --max-index 30 --invariants passport,genus
    bench_same "$1" "$CENSUS_TOTAL" "$total"
    bench_versus "aa,bbb, $1 <= 30 by passport and genus; counted" "$BENCH_SECONDS" "$alone" '>= 0.3334'
}

covers_excluding() {
    local job=(index --relators 'aa,bbb' --count-only --up-to-conjugacy --max-index 36) all
    census_time 1 2 "${job[@]}"
    all=$BENCH_SECONDS
    census_time 3 2 "${job[@]}" --excluding a,b
    bench_versus 'aa,bbb --excluding a,b, classes <= 36; all classes' "$BENCH_SECONDS" "$all" '>= 50'
}

bench_heading 'Covers: classes of 3,000 groups with homology, stored; each side on two cores'
gzip -dc "$SOURCE/tests/data/manifolds.tsv.gz" | sed 1d >manifolds.tsv
covers_versus 'index <= 5; Regina' '>= 3' regina manifolds.tsv 5
covers_versus 'index <= 7; Regina' '>= 50' regina manifolds.tsv 7
covers_versus 'index <= 7; SnapPy' '>= 50' snappy manifolds.tsv 7
for index in 8 9; do
    covers_time 1 manifolds.tsv $index
    bench_figure "index <= $index, $CENSUS_TOTAL classes" "$BENCH_SECONDS" s ''
    covers_slowest $index
done

bench_heading 'With invariants or a condition (Ours) beside without (Theirs)'
covers_modular classes --up-to-conjugacy
covers_modular subgroups
covers_excluding
