#!/usr/bin/env bash
# Runs one campaign as SHARDS jobs of GNU Parallel, then joins them in DIR/merged.
#
#   with-parallel.sh DIR SHARDS --cases 1000000 [other options of aam fuzz]
#
# For other machines that share DIR, set PARALLEL='--sshloginfile hosts --workdir .'.
# Run it again to resume. The exit code is that of aam merge.
set -uo pipefail
folder=$1 shards=$2
shift 2

# A shard that finds something exits with 1, and the others go on. Parallel would replace the {} of
# --interpreter, so its own placeholder is renamed.
seq "$shards" | parallel --quote -I @shard@ \
  aam fuzz --jobs 1 --shard "@shard@/$shards" --out "$folder/shards" "$@" >/dev/null
exec aam merge "$folder/shards" --out "$folder/merged"
