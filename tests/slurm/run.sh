#!/bin/bash
# Runs both scripts of slurm/ on a real Slurm on this machine, pre-empts each, takes a node from the
# pool, and compares the results with those of a plain run. The cluster lives in network and process
# namespaces of its own, and ends with them.
set -euo pipefail

if [ $$ != 1 ]; then
    sudo=()
    [ $EUID = 0 ] || { sudo=(sudo) && echo "Slurm's daemons need root: going on through sudo."; }
    exec "${sudo[@]}" env SOURCE="$SOURCE" PATH="$PATH:/usr/sbin:/sbin" \
        unshare --net --pid --mount-proc --kill-child "$0"
fi

fail() {
    echo "FAILED: $1" >&2
    squeue >&2 || true
    tail -n 15 ./*.log ./*.out ./*/logs/* >&2 || true
    exit 1
}

wait_until() {
    local deadline=$((SECONDS + 300))
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "never came true: $*"
        sleep 0.1
    done
}

start_cluster() {
    ip link set lo up
    ip addr add 127.0.0.2/8 dev lo
    mkdir -p state spool/{first,second} scratch
    export SLURM_CONF=$PWD/slurm.conf STALLINGS_SCRATCH=$PWD/scratch
    cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$PWD/munge.sock,cred_expire=10
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool/%n
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MailProg=/bin/true
NodeName=first NodeHostname=localhost NodeAddr=127.0.0.1 Port=7001 CPUs=2
NodeName=second NodeHostname=localhost NodeAddr=127.0.0.1 Port=7002 CPUs=1
PartitionName=borrowed Nodes=first Default=YES PriorityTier=1
PartitionName=owners Nodes=first PriorityTier=2 PreemptMode=OFF
PartitionName=both Nodes=ALL PriorityTier=1
END
    mungekey -c -k "$PWD/munge.key"
    munged -F -S "$PWD/munge.sock" --key-file="$PWD/munge.key" --pid-file="$PWD/munged.pid" \
        --seed-file="$PWD/munge.seed" --origin=127.0.0.1 2>munged.log &
    wait_until test -S munge.sock
    slurmctld -D >slurmctld.log 2>&1 &
    slurmd -D -N first >first.log 2>&1 &
    slurmd -D -N second >second.log 2>&1 &
    wait_until nodes_are_idle
}

nodes_are_idle() { [ "$(sinfo --noheader --partition=both --format=%t)" = idle ]; }
has_left() { [ -z "$(squeue --noheader --jobs="$1")" ]; }
query() { sqlite3 -cmd '.timeout 5000' "$@"; }
holds() { [ "$(query "$1" "SELECT $2 FROM jobs")" = 1 ]; }
shard_is_under_way() { holds "$(echo scratch/*/work.db)" 'found > 0 AND progress < 0.5'; }

# The node's owners want all of it for a moment.
pre_empt() {
    srun --partition=owners --ntasks=2 --quiet true
}

contents() {
    query "$1" "SELECT name, relators, state, found FROM jobs" \
        "SELECT rank, finite_index, count FROM job_counts ORDER BY 1, 2" \
        "SELECT canonical, graph FROM subgroups ORDER BY 1" | sha256sum
}

use_job() {
    job=("$@")
    rm -f plain.db
    stallings run --db plain.db "${job[@]}" >/dev/null 2>&1
}

same_as_plain_run() {
    holds "$1" "state = 'done' AND found > 0" || fail "the job in $1 is not done"
    [ "$(contents "$1")" = "$(contents plain.db)" ] || fail "$1 differs from a plain run"
    echo "passed: $2"
}

test_stored_shards() {
    local merge
    merge=$("$SOURCE/slurm/shards.sh" 3 stored "${job[@]}")
    wait_until has_left "$merge"
    same_as_plain_run stored/census.db "stored shards and their merge"
}

has_workers() { stallings status --db pool.db | grep "serves pool.db; workers: $1\$"; }
has_restarted() { scontrol show job "$1" | grep "Restarts=$2"; }

# start_pool SBATCH_OPTION...: prints its id.
start_pool() {
    sbatch --parsable --ntasks=2 "$@" "$SOURCE/slurm/workers.sbatch" \
        --connect tcp://127.0.0.1:5555 --key 'a node' --server-key head
}

# The job is paused between disturbances, so that it lasts through them all.
while_working() {
    local found
    found=$(query pool.db 'SELECT coalesce(found, 0) FROM jobs')
    stallings resume --db pool.db 1 >/dev/null
    wait_until holds pool.db "found > $found"
    "$@"
    stallings pause --db pool.db 1 >/dev/null || fail "the job ended before: $*"
}

end_pool() {
    scancel "$1"
    wait_until has_left "$1"
    wait_until has_workers 0
}

lose_a_node() {
    local pool
    pool=$(start_pool --partition=both --nodes=2)
    wait_until has_workers 2
    while_working scontrol update nodename=second state=down reason=test
    wait_until has_workers 1
    sleep 3
    { has_workers 1 && has_restarted "$pool" 0; } >/dev/null || fail "a lost node ended the others"
    end_pool "$pool"
}

pre_empt_a_pool() {
    local pool restarts=0 grace
    pool=$(start_pool)
    for grace in 60 0; do
        scontrol update partitionname=borrowed gracetime=$grace
        wait_until has_workers 2
        while_working pre_empt
        has_restarted "$pool" $((++restarts)) >/dev/null ||
            fail "the pool was not requeued, with a grace time of $grace s"
    done
    wait_until has_workers 2
    end_pool "$pool"
}

test_pool() {
    local daemon pool
    mkdir authorized
    stallings keygen head >/dev/null
    stallings keygen 'a node' >/dev/null
    cp 'a node' authorized
    stallings submit --db pool.db "${job[@]}" >/dev/null
    stallings pause --db pool.db 1 >/dev/null
    stallingsd --db pool.db --workers 0 \
        --listen tcp://127.0.0.1:5555 --key head --authorized authorized 2>stallingsd.log &
    daemon=$!
    lose_a_node
    pre_empt_a_pool
    pool=$(start_pool)
    stallings resume --db pool.db 1 >/dev/null
    wait_until holds pool.db "state = 'done'"
    end_pool "$pool"
    kill "$daemon"
    wait "$daemon"
    same_as_plain_run pool.db "pools of workers that lose a node, and are pre-empted and requeued"
}

test_shards() {
    local merge folder='100% of it'
    merge=$("$SOURCE/slurm/shards.sh" --cpus-per-task=2 2 "$folder" "${job[@]}")
    wait_until shard_is_under_way
    pre_empt
    wait_until shard_is_under_way
    # What Slurm sends when the time limit is near.
    scancel --batch --signal=USR1 "$(squeue --noheader --states=running --format=%i)"
    wait_until has_left "$merge"
    [ "$(cat "$folder"/logs/shard-*.log | grep -c 'Going on from')" = 2 ] ||
        fail "the shards did not go on twice from what they saved"
    ! find scratch "$folder/saved" -mindepth 1 | grep . || fail "these files were left behind"
    same_as_plain_run "$folder/census.db" "shards, pre-empted and requeued, and their merge"
}

top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT
trap 'exit 1' INT TERM
chmod 755 "$top"
cd "$top"
start_cluster

use_job index --max-index 16 --up-to-conjugacy --name "* [a] \$(false)" --relators '[a * a, (b)^3]'
test_stored_shards
# Long enough to be caught in the middle. Any unit lost or repeated changes the totals.
use_job index --max-index 12 --up-to-conjugacy --count-only
test_pool
test_shards
