# shellcheck shell=bash
# Free groups: member --in-generators beside GAP's FGA, and how minimize and uniform sampling grow.

# A field of the JSON in bench.out: a number, a flag or a list of numbers.
toolbox_field() {
    grep -oE "\"$1\":([a-z0-9]+|\[[-0-9,]*\])" bench.out | cut -d: -f2
}

# toolbox_against_gap WORK H WORD: the words of H are free, so there is only one answer.
toolbox_against_gap() {
    local ours answer
    bench_time 15 stallings member --in-generators --format json --rank 3 "@$2" "@$3"
    ours=$BENCH_SECONDS
    answer=$(toolbox_field in_generators | cksum)
    bench_time 1 gap -q -A -o 8g --quitonbreak "$SOURCE/tests/bench/toolbox.g" \
        -c "TimeInGenerators(\"$2\", \"$3\"); QuitGap();"
    bench_same "$1" "$answer" "$(sed 1d bench.out | cksum)"
    bench_versus "$1" "$ours" "$(bench_calc "$(head -n 1 bench.out) / 1e6")" '>= 10'
}

# FGA crashes on ten random words of 100,000 letters each, so the sizes are totals.
toolbox_in_generators() {
    local letters
    bench_heading "member --in-generators, whole command, beside GAP FGA's work alone"
    echo a >letter
    for letters in 10000 100000; do
        "$BUILD/bench-scrambled" 3 3 "$letters" 1 >basis
        toolbox_against_gap "a letter in a random basis of $letters letters" basis letter
        "$BUILD/bench-inputs" words 3 10 $((letters / 10)) >generators
        tac generators | paste -sd '' >product
        toolbox_against_gap "a product of ten random words, $letters letters in all" generators product
    done
}

# toolbox_growth WORK SMALL_SECONDS SIZE_RATIO: beside the run just timed, scaled to ten times.
toolbox_growth() {
    bench_row "$1" "$(bench_round "$BENCH_SECONDS") s" "$(bench_round "$2") s" \
        "$(bench_round "$(bench_calc "$BENCH_SECONDS / $2 * 10 / ($3)")")" '' ''
}

# toolbox_minimize WORK RANK FILE FREE_FACTOR
toolbox_minimize() {
    bench_time 3 stallings minimize --brief --format json --rank "$2" "@$3"
    bench_same "$1" "$(toolbox_field free_factor)" "$4"
}

# toolbox_minimize_growth WORK RANK NAME FREE_FACTOR: on NAME.1 and NAME.10.
toolbox_minimize_growth() {
    local small
    toolbox_minimize "$1" "$2" "$3.1" "$4"
    small=$BENCH_SECONDS
    toolbox_minimize "$1" "$2" "$3.10" "$4"
    toolbox_growth "minimize, $1" "$small" "$(wc -c <"$3.10") / $(wc -c <"$3.1")"
}

toolbox_forget_samples() {
    rm -f samples.db*
}

toolbox_sample() {
    BENCH_BEFORE=toolbox_forget_samples bench_time 3 stallings run random --rank 2 --samples 10 \
        --count-only --workers 1 --db samples.db --vertices "$@"
    bench_same 'the samples' "$(sqlite3 samples.db 'SELECT sum(count) FROM job_counts')" 10
}

toolbox_scaling() {
    local size small option
    bench_heading 'A million letters or vertices (Ours) beside a tenth of that (Theirs)'
    for size in 1 10; do
        "$BUILD/bench-scrambled" 3 2 $((size * 100000)) 1 >factor.$size
        "$BUILD/bench-scrambled" 50 25 $((size * 100000)) 1 >wide_factor.$size
        "$BUILD/bench-inputs" words 50 1 $((size * 100000)) >wide_word.$size
        echo "c$("$BUILD/bench-inputs" words 2 1 $((size * 100000)))" >primitive.$size
    done
    toolbox_minimize_growth 'a free factor in rank 3' 3 factor true
    toolbox_minimize_growth 'c times a random word in a and b' 3 primitive true
    toolbox_minimize_growth 'a free factor in rank 50' 50 wide_factor true
    toolbox_minimize_growth 'a random word in rank 50' 50 wide_word false
    for option in '' --finite-index; do
        toolbox_sample 100000 ${option:+"$option"}
        small=$BENCH_SECONDS
        toolbox_sample 1000000 ${option:+"$option"}
        toolbox_growth "random --vertices${option:+ $option}, ten samples" "$small" 10
    done
}

if bench_has_gap; then
    toolbox_in_generators
else
    bench_skip 'GAP FGA' 'install gap-core and gap-fga'
fi
toolbox_scaling
