# shellcheck shell=bash
# --torsion-free, --cycles and --up-to, in processor time.
#
#   RELEASED   the build folder of commit 57d463c, which has only --excluding

CONDITIONS_535='a^2,b^2,c^2,d^2,(ab)^5,(bc)^3,(cd)^5,(ac)^2,(ad)^2,(bd)^2'

# conditions_released SECONDS: it is given the elements of prime order, and is cut off.
conditions_released() {
    timeout -s INT "$1" "$RELEASED/stallings" run index --workers 1 --relators "$CONDITIONS_535" --min-index 120 \
        --max-index 120 --up-to-conjugacy --count-only \
        --excluding 'a,b,c,d,ab,bc,cd,ac,ad,bd,(abc)^5,(bcd)^5' || :
}

conditions_dodecahedra() {
    local work='[5,3,5], torsion-free, index 120' ours
    census_processor_time 3 1 index --relators "$CONDITIONS_535" --torsion-free --max-index 120 \
        --up-to-conjugacy --count-only
    bench_same "$work" "$CENSUS_TOTAL" 12
    ours=$BENCH_SECONDS
    if [[ -z ${RELEASED:-} ]]; then
        bench_skip 'the release of format 2' 'RELEASED does not say where it is'
        bench_figure "$work" "$ours" s ''
        return
    fi
    RELEASED=$(cd "$SOURCE" && realpath "$RELEASED")
    BENCH_BEFORE=census_forget processor_time 1 conditions_released 20
    bench_versus "$work; theirs is cut off" "$ours" "$BENCH_SECONDS" '>= 100'
}

conditions_origamis() {
    census_processor_time 3 1 index --cycles abAB=3 --min-index 30 --max-index 30 --up-to-conjugacy --count-only
    bench_same 'H(2)' "$CENSUS_TOTAL" 10314
    bench_figure 'the origamis of H(2) with 30 squares' "$BENCH_SECONDS" s ''
    census_processor_time 1 1 index --cycles abAB=3 --max-index 35 --up-to sl2z --count-only
    bench_figure "the $CENSUS_TOTAL orbits of H(2) to 35 squares" "$BENCH_SECONDS" s ''
}

conditions_orbits() {
    local job=(index --rank 2 --min-index 10 --max-index 10 --count-only) counting classes ratio
    census_processor_time 3 2 "${job[@]}" --up-to-conjugacy
    counting=$BENCH_SECONDS classes=$CENSUS_TOTAL
    census_processor_time 1 2 "${job[@]}" --up-to sl2z
    bench_same sl2z "$classes" "$(sqlite3 census.db 'SELECT sum(orbit_size * count) FROM cover_counts')"
    ratio=$(bench_calc "$BENCH_SECONDS / $counting")
    bench_row 'sl2z on rank 2, index 10, beside counting the classes' "$(bench_round "$BENCH_SECONDS") s" \
        "$(bench_round "$counting") s" "$(bench_round "$ratio")" '<= 100' "$ratio"
}

bench_heading 'Conditions and orbits: whole commands, in processor time'
conditions_dodecahedra
conditions_origamis
conditions_orbits
