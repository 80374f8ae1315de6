# shellcheck shell=bash
# Coset enumeration over the trivial subgroup, beside GAP's CosetTable and libsemigroups.
#
#   ENUMERATING_ONLY   a regular expression: only the groups whose name it matches

# enumerating_coxeter GENERATORS EDGE...: the relators of a diagram whose edges are all labelled 3.
enumerating_coxeter() {
    local generators=$1 i j pair relators=''
    for ((i = 0; i < ${#generators}; i++)); do
        relators+=",${generators:i:1}^2"
        for ((j = 0; j < i; j++)); do
            pair=${generators:j:1}${generators:i:1}
            if [[ " ${*:2} " == *" $pair "* ]]; then relators+=",($pair)^3"; else relators+=",($pair)^2"; fi
        done
    done
    echo "${relators#,}"
}

ENUMERATING_GROUPS=(
    'M12:a^11,bb,cc,(ab)^3,(ac)^3,(bc)^10,aabcbcaCBCB'
    'J1:aa,bbb,(ab)^7,(ab(abaB)^3)^5,(ab(abaB)^6abab(aB)^2)^2'
    'Heisenberg group mod 61:a^61,b^61,ABAbaaABab,BBAbabABab'
    "S9:$(enumerating_coxeter abcdefgh ab bc cd de ef fg gh)"
    'M22:aa,b^4,(ab)^11,(abb)^5,(ABab)^6,(ABABabab)^3,(ababaB)^5'
    "E7:$(enumerating_coxeter abcdefg ab bc cd de ef cg)"
)

# enumerating_against_peers NAME RELATORS: libsemigroups is stopped once it is slower than GAP.
enumerating_against_peers() {
    local ours index rank letters peer=GAP best took theirs
    bench_time 3 stallings fold 1 --relators "$2" --brief --format json
    ours=$BENCH_SECONDS
    read -r rank letters index < <(sed -E \
        's/.*"ambient_rank":([0-9]+).*\| (.*)>.*"finite_index":([0-9]+).*/\1 \2 \3/' bench.out)
    bench_time 1 gap -q -A -o 8g --quitonbreak "$SOURCE/tests/bench/enumerating.g" \
        -c "TimeCosetTable($rank, \"$letters\"); QuitGap();"
    read -r took theirs <bench.out
    bench_same "$1" "$index" "$theirs"
    best=$(bench_calc "$took / 1e6")
    bench_time 1 "$PEER_PYTHON" "$SOURCE/tests/bench/enumerating.py" "$rank" "$letters" "$best"
    if [[ -s bench.out ]]; then
        read -r best theirs <bench.out
        bench_same "$1" "$index" "$theirs"
        peer=libsemigroups
    fi
    bench_versus "$1, $index cosets, beside $peer" "$ours" "$best" '>= 1'
}

enumerating_speed() {
    local group ratios=()
    bench_heading "Coset enumeration, whole command, beside the better peer's enumeration alone"
    for group in "$@"; do
        enumerating_against_peers "${group%%:*}" "${group#*:}"
        ratios+=("$BENCH_RATIO")
    done
    bench_mean 'geometric mean' '>= 2' "${ratios[@]}"
}

enumerating_memory() {
    local group idle used table ratio
    bench_heading "Peak memory above an idle command's (Ours), and the table at its largest (Theirs)"
    bench_memory stallings fold 1 --relators a --brief
    idle=$BENCH_MEGABYTES
    for group in "$@"; do
        table=$(bench_calc "$("$BUILD/bench-cosets" "${group#*:}") / 1e6")
        bench_memory stallings fold 1 --relators "${group#*:}" --brief
        used=$(bench_calc "$BENCH_MEGABYTES - $idle")
        ratio=$(bench_calc "$used / $table")
        bench_row "${group%%:*}" "$(bench_round "$used") MB" "$(bench_round "$table") MB" \
            "$(bench_round "$ratio")" '<= 2' "$ratio"
    done
}

mapfile -t ENUMERATING_GROUPS < <(printf '%s\n' "${ENUMERATING_GROUPS[@]}" |
    grep -E "^(${ENUMERATING_ONLY:-.*})[^:]*:")
if ! command -v gap >/dev/null; then
    bench_skip 'GAP' 'install gap-core'
elif ! "${PEER_PYTHON:-false}" -c 'import libsemigroups_pybind11' 2>/dev/null; then
    bench_skip 'libsemigroups' 'PEER_PYTHON needs libsemigroups-pybind11'
else
    enumerating_speed "${ENUMERATING_GROUPS[@]}"
fi
enumerating_memory "${ENUMERATING_GROUPS[@]}"
