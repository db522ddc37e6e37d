#!/bin/bash
# A sweep on MPI ranks with OpenMP threads. That suits large cases: the threads share one case and its
# memory. It stops before the time limit, requeues itself and resumes.
#
#   sbatch [--ntasks=N --cpus-per-task=T --time=...] jobs/slurm-hybrid.sh SWEEP.json [options of icsweep run]
#
# ICSWEEP names the program, if it is neither on PATH nor in build/. Load its modules first.
#SBATCH --job-name=icsweep
#SBATCH --ntasks=4
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}

# srun does not inherit --cpus-per-task in every Slurm version.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
    "${ICSWEEP:-$(command -v icsweep || echo build/icsweep)}" run --resume "$@"
status=$?

# 4 means stopped early. A cancelled job stops that way too, but is no longer running. The count ends a job
# whose single cases outlast the time limit.
if ((status == 4 && ${SLURM_RESTART_COUNT:-0} < ${ICSWEEP_REQUEUES:-100})) &&
    [[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T) == RUNNING ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
