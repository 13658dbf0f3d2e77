#!/usr/bin/env bash
# One shard of a campaign, as a task of a Slurm job array. DIR must be shared between the nodes.
#
#   job=$(sbatch --parsable --array=1-64 with-slurm.sh DIR 64 --cases 1000000)
#   sbatch --dependency="afterany:$job" --wrap 'aam merge DIR/shards --out DIR/merged'
#
# A task that is preempted or runs out of time saves its work, and resumes when it is run again.
#SBATCH --job-name=aam-fuzz
#SBATCH --requeue
set -euo pipefail
folder=$1 shards=$2
shift 2

exec aam fuzz --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --out "$folder/shards" "$@"
