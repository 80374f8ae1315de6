#!/bin/bash
# Submits itself to Slurm twice: as an array that computes the shards, and as the job that merges
# them. Each task keeps its database on the node's own disk, and saves a copy in FOLDER from which
# it goes on, on any node, after it is stopped.
set -euo pipefail
shopt -s nullglob

usage() {
    cat <<'END'
Usage: shards.sh [SBATCH_OPTION...] SHARDS FOLDER JOB...

Computes a job in SHARDS pieces and merges them into FOLDER/census.db. All nodes must see FOLDER.
JOB is as for `stallings submit`. Write sbatch's options as --name=value. Prints the id of the
merging job. The same command again submits only what is still missing.

Environment:
  STALLINGS_SCRATCH       a folder on each node's own disk (default: $SLURM_TMPDIR, $TMPDIR, /tmp)
  STALLINGS_SAVE_SECONDS  how often a shard is saved (default: 3600; 0 for only when it is stopped)

Example:
  shards.sh --cpus-per-task=8 --time=4:00:00 100 ~/index-13 index --max-index 13 --count-only
END
}

refuse() {
    echo "shards.sh: $1" >&2
    exit 2
}

make_scratch() {
    scratch=$(mktemp -d "$1/stallings-XXXXXX")
    # Slurm's TERM reaches every process of a task, at any moment.
    trap 'trap "" TERM; rm -rf "$scratch"' EXIT
    db=$scratch/work.db
}

# queue_shard I JOB...: silent unless the job is refused.
queue_shard() {
    local said status=0
    said=$(stallings submit --db "$db" --shard "$1/$shards" "${@:2}" 2>&1 </dev/null) || status=$?
    [ $status = 0 ] || echo "$said" >&2
    return $status
}

# ---- On a node ----

# start_task NAME SLURM_ID: takes up FOLDER/saved/NAME.db, if there is one.
start_task() {
    saved=$folder/saved/$1.db
    task=$2
    stopped='' child=''
    trap 'stop TERM' TERM
    trap 'stop USR1' USR1
    make_scratch "${STALLINGS_SCRATCH:-${SLURM_TMPDIR:-${TMPDIR:-/tmp}}}"
    rm -f "$saved".* # copies that were cut short
    if [ -e "$saved" ]; then
        echo "Going on from $saved"
        cp "$saved" "$db"
    fi
}

stop() {
    stopped=${stopped:-$1}
    [ -z "$child" ] || kill -TERM "$child" 2>/dev/null || true
}

# Runs a command in the background, because only then can the shell pass a signal on.
supervise() {
    local status=0
    "$@" &
    child=$!
    [ -z "$stopped" ] || stop "$stopped"
    while kill -0 "$child" 2>/dev/null; do
        wait "$child" || true
    done
    wait "$child" || status=$?
    child=
    return $status
}

# copy_out FILE: the file appears whole or not at all.
copy_out() (
    trap '' TERM
    # The last writer to close folds the write-ahead log into the database.
    stallings init --db "$db"
    if [ -s "$db-wal" ]; then
        echo "shards.sh: $db is still open, and cannot be copied" >&2
        exit 1
    fi
    copy=$saved.$task.$$
    cp "$db" "$copy"
    sync "$copy"
    mv "$copy" "$1"
)

is_in_grace_time() {
    [[ $(squeue --noheader --jobs="$task" --states=running --Format=PreemptTime) == *[0-9]* ]]
}

# USR1 says that the time limit is near. After TERM it is for Slurm to requeue the task, or not; but
# it never requeues one that ends by itself in the grace time of a pre-emption.
leave_if_stopped() {
    [ -n "$stopped" ] || return 0
    trap '' TERM
    copy_out "$saved"
    echo "Stopped, and saved as $saved"
    if [ "$stopped" = USR1 ] || is_in_grace_time; then
        scontrol requeue "$task"
    fi
    exit 1
}

compute_shard() {
    local shard=$SLURM_ARRAY_TASK_ID status timed_out=124
    local result=$folder/shards/$shard.db
    [ ! -e "$result" ] || return 0
    # The last task's own job id is also that of the whole array.
    start_task "$shard" "${SLURM_ARRAY_JOB_ID}_$shard"
    [ -e "$db" ] || queue_shard "$shard" "$@"
    while true; do
        status=0
        supervise timeout --foreground "${STALLINGS_SAVE_SECONDS:-3600}" \
            stallingsd --db "$db" --workers "$SLURM_CPUS_ON_NODE" --exit-when-idle || status=$?
        leave_if_stopped
        [ $status != 0 ] || break
        copy_out "$saved"
        [ $status = $timed_out ] || exit $status
    done
    # The daemon also exits 0 on a signal that reached it alone, with the job unfinished.
    if ! stallings status --db "$db" --format json 1 | grep -E '"state": ?"done"' >/dev/null; then
        stallings status --db "$db" 1 >&2
        exit 1
    fi
    copy_out "$result"
    rm -f "$saved"
}

merge_shards() {
    local results=("$folder"/shards/*.db) status=0
    [ ! -e "$folder/census.db" ] || return 0
    if [ ${#results[@]} = 0 ]; then
        echo "shards.sh: no shard has finished; see $folder/logs" >&2
        exit 1
    fi
    start_task census "$SLURM_JOB_ID"
    [ -e "$db" ] || stallings init --db "$db" >/dev/null
    supervise stallings merge --db "$db" "${results[@]}" || status=$?
    leave_if_stopped
    [ $status = 0 ] || exit $status
    copy_out "$folder/census.db"
    rm -f "$saved"
}

# ---- Where it is submitted ----

# A folder holds the shards of one job, which is tried here rather than on every node.
claim_folder() {
    local record
    record=$(printf '%q ' "$shards" "$@")
    make_scratch "${TMPDIR:-/tmp}"
    queue_shard 0 --force "$@"
    if [ -e "$folder/job" ]; then
        [ "$(<"$folder/job")" = "$record" ] || refuse "$folder holds another job: $(<"$folder/job")"
    elif [ -e "$folder/census.db" ]; then
        refuse "$folder/census.db is there already; name another folder"
    fi
    mkdir -p "$folder"/{logs,saved,shards}
    printf '%s\n' "$record" >"$folder/job"
}

# enqueue NAME SBATCH_ARGUMENT...: prints the job's id.
enqueue() {
    local id
    id=$(sbatch --job-name="stallings-$1" --nodes=1 --ntasks=1 --requeue --open-mode=append \
        --signal=B:USR1@120 "${options[@]}" --parsable "${@:2}") || exit
    echo "${id%%;*}"
}

submit() {
    local logs=${folder//%/%%}/logs missing='' shard array after=()
    claim_folder "$@"
    if [ -e "$folder/census.db" ]; then
        echo "$folder/census.db is complete" >&2
        return
    fi
    for ((shard = 0; shard < shards; shard++)); do
        [ -e "$folder/shards/$shard.db" ] || missing+=,$shard
    done
    if [ -n "$missing" ]; then
        array=$(enqueue shard --array="${missing#,}" --output="$logs/shard-%a.log" \
            "$0" --as-shard "$shards" "$folder" "$@")
        # After any end, so that a failed shard is named by the merge instead of leaving it pending.
        after=(--dependency="afterany:$array")
        echo "The shards are job $array; their logs go to $folder/logs" >&2
    fi
    enqueue merge "${after[@]}" --output="$logs/merge.log" "$0" --as-merge "$shards" "$folder"
}

options=()
role=submit
while [[ ${1-} == -* ]]; do
    case $1 in
    --help | -h) usage && exit ;;
    --as-shard) role=compute_shard ;;
    --as-merge) role=merge_shards ;;
    *) options+=("$1") ;;
    esac
    shift
done
if [[ $role == submit && $# -lt 3 ]]; then
    usage >&2
    exit 2
fi
[[ $1 =~ ^[1-9][0-9]*$ ]] ||
    refuse "SHARDS must be a positive number, not '$1'; write sbatch's options as --name=value"
[[ $2 != *\\* ]] || refuse "Slurm cannot write its logs in a folder whose name holds a backslash"
command -v stallings >/dev/null || refuse "stallings is not on the PATH"
shards=$1
folder=$(realpath -m -- "$2")
shift 2
$role "$@"
