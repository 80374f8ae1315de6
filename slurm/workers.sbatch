#!/bin/bash
# A pool of workers for a running daemon, one to a task. The arguments are stallings-worker's:
#
#     sbatch --ntasks=64 workers.sbatch --connect tcp://head:5555 --key node --server-key head
#
# A pre-empted worker hands its unit back, and the requeued job connects again. When a node is lost,
# the others go on. The pool lasts until its time limit or scancel.
#
#SBATCH --job-name=stallings-workers
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --open-mode=append

# Through srun, so that Slurm's signals reach the workers. The script has to outlast them, and passes
# on a signal that is sent to it alone.
srun --no-kill --kill-on-bad-exit=0 --wait=0 stallings-worker "$@" &
step=$!
trap 'signalled=1; kill -TERM $step 2>/dev/null' TERM
while signalled='' && { wait $step; status=$?; } && [[ $signalled ]]; do :; done

# Slurm does not requeue a job that ends by itself in the grace time of a pre-emption.
if [[ -n ${SLURM_JOB_ID-} ]]; then
    job=$SLURM_JOB_ID
    # The last task's own job id is also that of the whole array.
    [[ -z ${SLURM_ARRAY_JOB_ID-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    if [[ $(squeue --noheader --jobs="$job" --states=running --Format=PreemptTime) == *[0-9]* ]]; then
        scontrol requeue "$job" || exec sleep infinity
    fi
fi
exit "$status"
