#!/usr/bin/env bash
# Submits one campaign as a Slurm job array of SHARDS tasks, and a job that then joins them in
# DIR/merged. Prints the id of that last job. DIR must be shared between the nodes.
#
#   SBATCH_TIMELIMIT=4:00:00 with-slurm.sh DIR SHARDS --cases 1000000 [other options of aam fuzz]
#
# Each task is this same script, so `sbatch --array=1-SHARDS with-slurm.sh DIR SHARDS ...` submits
# the array alone. A task that is preempted, or nears its time limit, saves its work and is queued
# again to resume.
#SBATCH --job-name=aam-fuzz
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
#SBATCH --open-mode=append
set -euo pipefail
[[ ${2:-} =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 DIR SHARDS [OPTION...]" >&2 && exit 2; }
folder=$1 shards=$2

if [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  # Where there are several clusters, sbatch prints ID;CLUSTER.
  array=$(sbatch --parsable --array="1-$shards" "$0" "$@")
  IFS=';' read -r id cluster <<<"$array"
  merge=$(sbatch --parsable --job-name=aam-merge --dependency="afterany:$id" \
    ${cluster:+"--clusters=$cluster"} --wrap "aam merge ${folder@Q}/shards --out ${folder@Q}/merged")
  echo "${merge%%;*}"
  exit
fi

aam fuzz --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --out "$folder/shards" "${@:3}" &
fuzzer=$!

# --requeue covers preemption and a failed node. At its time limit a task has to queue itself.
# The last task has the whole array's job id, so a task is named by its index.
trap 'kill -s TERM "$fuzzer"; wait "$fuzzer" || true
  exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"' USR1
# Slurm sends SIGTERM to the fuzzer too. The task must last until that has stored its state.
trap 'wait "$fuzzer"' TERM
wait "$fuzzer"
