#!/bin/bash
# A Slurm job array of workers, each of which exits when the queue is empty. Options after the
# script's name go to `axpsim worker`, and those before it override the lines below:
#
#     DATABASE_URL=postgresql://db.example/axpsim sbatch --array=1-64 slurm-workers.sh
#
#SBATCH --job-name=axpsim
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --mem=5G
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -uo pipefail

: "${DATABASE_URL:?must name the PostgreSQL that holds the queue}"

# SIGTERM makes the worker hand its experiment back. Slurm sends it on pre-emption, and then
# requeues the task. Near the time limit it only warns, so the task must requeue itself.
out_of_time=false
worker=
trap 'kill -TERM $worker 2>/dev/null' TERM
trap 'out_of_time=true; kill -TERM $worker 2>/dev/null' USR1

"${AXPSIM:-axpsim}" worker --drain --threads "${SLURM_CPUS_PER_TASK:-1}" "$@" &
worker=$!

# A signal ends `wait` early.
while kill -0 "$worker" 2>/dev/null; do
    wait "$worker"
done
wait "$worker"
status=$?

# One task's SLURM_JOB_ID is also that of the whole array.
task=$SLURM_JOB_ID
[[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
if $out_of_time; then
    scontrol requeue "$task"
fi
exit "$status"
