# shellcheck shell=bash
# Groups with many generators: 200 links beside Regina, and the cases of tests/data/hard.jsonl.

links_peer() {
    "$PEER_PYTHON" "$SOURCE/tests/bench/links.py" "$@"
}

links_census() {
    local ours theirs total
    gzip -dc "$SOURCE/tests/data/links.tsv.gz" | sed 1d >links.tsv
    links_peer regina 5 <links.tsv >theirs.times
    read -r theirs total < <(awk '{ t += $1; n += $2 } END { print t, n }' theirs.times)
    census_forget
    command time -f '%U + %S' -o cpu.out stallings run index --groups links.tsv --max-index 5 \
        --up-to-conjugacy --count-only --format json >bench.out 2>bench.err
    bench_same links "$(jq .total bench.out)" "$total"
    bench_versus '200 links, classes <= 5, the whole command; Regina' \
        "$(bench_calc "$(<cpu.out)")" "$theirs" '>= 10'
    bench-groups 5 --up-to-conjugacy <links.tsv | paste - theirs.times >both.times
    read -r _ ours theirs < <(awk '{ print $4 / $2, $2, $4 }' both.times | sort -g | sed -n 1p)
    bench_versus '  the link with the least ratio' "$ours" "$theirs" '>= 1'
}

# links_gap INDEX, for the group in hard.tsv.
links_gap() {
    gap -q -A --quitonbreak "$SOURCE/tests/bench/onto.g" -c \
        "TimeLowIndex(\"$(cut -f 2 hard.tsv)\", $1); QuitGap();" </dev/null
}

# links_case NAME PRESENTATION FLAG INDEX TOTAL PEER
links_case() {
    local work="$1, index <= $4" ours total theirs simpler
    printf '%s\t%s\n' "$1" "$2" >hard.tsv
    read -r _ ours total < <(bench-groups "$4" "$3" <hard.tsv)
    bench_same "$work" "$total" "$5"
    if [[ $1 == Wirtinger* ]]; then
        links_peer simplify <hard.tsv >simpler.tsv && mv simpler.tsv hard.tsv
        read -r _ simpler _ < <(bench-groups "$4" "$3" <hard.tsv)
        bench_versus "$work; ours, simplified" "$ours" "$simpler" '>= 0.3334'
    fi
    case $3:$6 in
    --normal:*) bench_figure "$work, normal" "$ours" s '' && return ;;
    *:Regina*) read -r theirs total < <(links_peer regina "$4" <hard.tsv) ;;
    *:low_index*) read -r theirs total < <(links_peer low_index "$4" <hard.tsv) ;;
    *) read -r theirs total < <(links_gap "$4") ;;
    esac
    bench_same "$work" "$5" "$total"
    bench_versus "$work; ${6%%(*}" "$ours" "$theirs" '>= 1'
}

links_cases() {
    local fields
    while IFS=$'\t' read -ra fields; do
        links_case "${fields[@]}"
    done < <(jq -r '[.name, "<\([range(.rank) + 97 | [.] | implode] | join(",")) | \(.relators)>",
        .flags, .max_index, .total, .peer] | @tsv' "$SOURCE/tests/data/hard.jsonl")
}

links_passport() {
    local job=(index --relators '<a,b,c,d | aaBcbbcAc,aacAbCBBaCAAbbcBc,Dca>' --max-index 8) all
    census_time 5 1 "${job[@]}" --min-index 8
    all=$BENCH_SECONDS
    census_time 5 1 "${job[@]}" --passport '[null,null,null,[7,1],null]'
    bench_versus 'K11n34 at index 8 with a passport; ours, without (wall)' "$BENCH_SECONDS" "$all" '>= 0.9'
}

bench_heading 'Many generators: processor time, without start-up unless it says so'
links_census
links_cases
links_passport
