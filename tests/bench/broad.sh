# shellcheck shell=bash
# Conjugacy classes in groups of the kinds that people study, beside the best of low_index, Regina
# and GAP. broad.tsv has each group's kind, name, index, likely best peer and relators. The index is
# about the least at which the best peer takes a second.
#
#   BROAD_EVERY   take every Nth group (default: 8; all of them, with 1, take a quarter of an hour)
#   BROAD_ONLY    a regular expression: only the groups whose kind and name it matches

BROAD_PEER_SECONDS=30

# broad_group NAME INDEX PEER RELATORS: a row, whose ratio joins BROAD_RATIOS.
broad_group() {
    local ours peer seconds theirs
    census_processor_time 2 1 index --relators "$4" --max-index "$2" --up-to-conjugacy --count-only
    ours=$BENCH_SECONDS
    bench_time 1 "$PEER_PYTHON" "$SOURCE/tests/bench/broad.py" "$4" "$2" "$3" $BROAD_PEER_SECONDS
    read -r peer seconds theirs <bench.out
    if [[ -n $peer ]]; then bench_same "$1" "$CENSUS_TOTAL" "$theirs"; fi
    bench_versus "$1 to $2, ${peer:-all cut off}" "$ours" "${seconds:-$BROAD_PEER_SECONDS}" '>= 3'
    BROAD_RATIOS+=("$BENCH_RATIO")
}

broad_groups() {
    local kind name index peer relators median
    BROAD_RATIOS=()
    while IFS=$'\t' read -r kind name index peer relators; do
        broad_group "$kind $name" "$index" "$peer" "$relators"
    done < <(awk -F '\t' -v only="${BROAD_ONLY:-}" -v every="${BROAD_EVERY:-8}" \
        '($1 " " $2) ~ only && n++ % every == 0' "$SOURCE/tests/bench/broad.tsv")
    median=$(printf '%s\n' "${BROAD_RATIOS[@]}" | sort -g |
        awk '{ r[NR] = $1 } END { print (r[int((NR + 1) / 2)] + r[int(NR / 2) + 1]) / 2 }')
    bench_row "median of ${#BROAD_RATIOS[@]} groups" '' '' "$(bench_round "$median")" '>= 20' "$median"
}

if command -v gap >/dev/null && "${PEER_PYTHON:-false}" -c 'import low_index, regina' 2>/dev/null; then
    bench_heading "Many kinds of group, in processor time: our whole command, and the best peer's search alone"
    broad_groups
else
    bench_skip 'low_index, Regina and GAP' 'the broad benchmark needs all three'
fi
