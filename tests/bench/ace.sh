# shellcheck shell=bash
# Coset enumeration on the examples that come with ACE, beside the best of its plain strategies.
# Those that take it under 5 ms are left out: they would time only the programs' start.
#
#   ACE       the program, as built in src/ of gap-packages/ace
#   ACE_ALL   if set, the largest example too, which takes some minutes

ACE_2_17=aBCbac,bACbaacA,accAABab
ACE_2_18=$ACE_2_17,dd,ADad,BDbd,CDcd

# Name, generators, relators and subgroup.
ACE_EXAMPLES=(
    "order 2^17:abc:$ACE_2_17:"
    "order 2^17, index 2^14:abc:$ACE_2_17:bc"
    "order 2^17, index 8:abc:$ACE_2_17:bc,ABAAbcabC"
    "order 2^17, index 1:abc:$ACE_2_17:bc,ABAAbcabC,AcccacBcA"
    "order 2^18:abcd:$ACE_2_18:"
    'F(2,7):abcdefg:abC,bcD,cdE,deF,efG,fgA,gaB:'
    'M12:abc:a^11,bb,cc,(ab)^3,(ac)^3,(bc)^10,cbcbabcbcAAAAA:'
    'SL(2,19), index 180:ab:aBABAB,BAAbaa,ab^4ab^10ab^4ab^29a^12:b'
    '(2,3,7;8):ab:aa,bbb,(ab)^7,(abaB)^8:'
)
if [[ -n ${ACE_ALL:-} ]]; then ACE_EXAMPLES+=("order 2^18 * 3:abcde:$ACE_2_18,eee,AEae,BEbe,CEce,DEde:"); fi

# ace_run STRATEGY SECONDS: runs ace.in, and may be stopped.
ace_run() {
    { cat ace.in && echo "$1; end;"; } | timeout "$2" "$ACE" || :
}

# ace_example NAME GENERATORS RELATORS SUBGROUP: a strategy is stopped once it is well behind.
ace_example() {
    local ours index strategy best=30 winner=none theirs
    processor_time 3 stallings fold "${4:-1}" --rank ${#2} --relators "$3" --brief --format json
    ours=$BENCH_SECONDS
    index=$(jq .finite_index bench.out)
    printf 'wo: 200M;\ngr: %s;\nrel: %s;\ngen: %s;\n' "${@:2}" >ace.in
    for strategy in hard hlt felsch:1 felsch:0 default easy; do
        processor_time "$(bench_calc "($ours < 0.2 ? 3 : 1)")" ace_run $strategy "$(bench_calc "1.1 * $best + 0.05")"
        theirs=$(sed -n 's/^INDEX = \([0-9]*\).*/\1/p' bench.out)
        [[ -n $theirs ]] || continue
        bench_same "$1" "$index" "$theirs"
        if [[ $(bench_calc "($BENCH_SECONDS < $best)") == 1 ]]; then best=$BENCH_SECONDS winner=$strategy; fi
    done
    bench_versus "$1, beside $winner" "$ours" "$best" '>= 1'
}

ace_examples() {
    local example fields ratios=()
    for example in "${ACE_EXAMPLES[@]}"; do
        IFS=: read -ra fields <<<"$example:"
        ace_example "${fields[@]}"
        ratios+=("$BENCH_RATIO")
    done
    bench_mean 'geometric mean' '>= 2' "${ratios[@]}"
}

bench_heading "Coset enumeration beside ACE: whole commands, in processor time"
if [[ -n ${ACE:-} ]]; then
    ACE=$(cd "$SOURCE" && realpath "$ACE")
    ace_examples
else
    bench_skip ACE 'ACE does not say where it is'
fi
processor_time 3 stallings fold 1 --brief --format json --relators \
    'a^3125, b^125, c^25, Comm(a,b)=a^125, Comm(a,c)=c^5, Comm(b,c)=b^25'
bench_same 'long powers' "$(jq .finite_index bench.out)" $((5 ** 10))
bench_figure 'long powers: a group of order 5^10' "$BENCH_SECONDS" s ''
