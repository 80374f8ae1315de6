#!/bin/bash
# `make bench`: every benchmark, in a scratch folder. Run nothing else meanwhile.
#
#   PARTS          which of the parts named at the end to run (default: all)
#   LOW_INDEX      a folder with low_index's C++ headers and liblow_index.a
#   LIBSEMIGROUPS  the prefix where libsemigroups is installed
#   LINS           the folder of GAP's package LINS
#   ACE            the program ace
#   RELEASED       the build folder of commit 57d463c, which is release 1.1.0
#   TMPDIR         where the scratch folder goes; storing needs 10 GB there
set -euo pipefail
export LC_ALL=C
unset STALLINGS_DB

# shellcheck source=tests/bench/common.sh
source "$SOURCE/tests/bench/common.sh"
# shellcheck source=tests/bench/peers.sh
source "$SOURCE/tests/bench/peers.sh"

clean_up() {
    local running
    read -ra running <<<"$(jobs -p | xargs)"
    if ((${#running[@]})); then kill "${running[@]}" 2>/dev/null || :; fi
    wait
    rm -rf "$scratch"
}

scratch=$(mktemp -d "${TMPDIR:-/var/tmp}/stallings-bench-XXXXXX")
trap clean_up EXIT
peers_find "$scratch"
cd "$scratch"
echo "$(stallings --version) on $(nproc) CPUs: $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)"
every_part='counting covers links broad conditions onto targets homology normal descent storing packing
    dispatching enumerating ace folding toolbox python gap'
for part in ${PARTS:-$every_part}; do
    # shellcheck source=/dev/null
    source "$SOURCE/tests/bench/$part.sh"
done
bench_summary
