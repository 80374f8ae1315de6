#!/bin/bash
# The rules of docs/architecture.md: floors, no circles of includes, small and shallow folders, and
# SQL that only `schema` has. Run from the top of the tree.
set -euo pipefail

MOST_C_FILES=15
status=0

# complain_of TEXT, with the offenders on stdin.
complain_of() {
    local offenders
    offenders=$(cat)
    [[ -z $offenders ]] || { printf '%s:\n%s\n' "$1" "$offenders" >&2 && return 1; }
}

sources() {
    find core schema daemon worker client -name build -prune -o -name "$1" -print
}

# Lines of "file included-file".
includes=$(sources '*.[ch]' | xargs grep -Ho '^#include "[a-z]*/[^"]*' | sed 's/:#include "/ /')

awk '{ split($1, from, "/"); split($2, to, "/") }
    from[1] != to[1] && to[1] != "core" && (to[1] != "schema" || from[1] == "core")' <<<"$includes" |
    complain_of 'These include from a floor that they may not' || status=1

# circles SED-SCRIPT: those that are left once the script has cut each path down.
circles() {
    sed -E "$1" <<<"$includes" | { tsort >/dev/null || :; } 2>&1
}
circles 's|/[^/ ]*( \|$)|\1|g' | complain_of 'These folders include each other' || status=1
# In core, one header may be written out by several files.
circles '/^core/d; s/\.[ch]( |$)/\1/g' | complain_of 'These modules include each other' || status=1

{ sources '*.c' && find tests -name '*.c'; } | xargs dirname | sort | uniq -c | awk -v most=$MOST_C_FILES '$1 > most' |
    complain_of "These folders have over $MOST_C_FILES C files" || status=1

{ grep -rnI 'internal_[a-z]' core daemon worker client slurm || :; } |
    complain_of 'Only schema may name internal tables' || status=1

{ grep -rnE '"(SELECT|INSERT|UPDATE|DELETE|WITH|PRAGMA|BEGIN|ROLLBACK)\b' client --include='*.[ch]' || :; } |
    complain_of 'SQL lives in schema' || status=1

find core -mindepth 5 -name '*.[ch]' | complain_of 'These lie over three folders below core' || status=1

exit $status
