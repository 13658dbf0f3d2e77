#!/usr/bin/env bash
# Runs one campaign as SHARDS jobs of GNU Parallel, then joins them in DIR/merged.
#
#   with-parallel.sh DIR SHARDS --cases 1000000 [other options of aam fuzz]
#
# For other machines that share DIR, set PARALLEL='--sshloginfile hosts --workdir .'.
# Run it again to resume. The exit code is that of aam merge.
set -uo pipefail
[[ ${2:-} =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 DIR SHARDS [OPTION...]" >&2 && exit 2; }
folder=$1 shards=$2
shift 2

# Parallel replaces {}, {.}, {#} and their like in a command, but never in an input. So the options
# travel as one input, quoted for the shell that takes them apart again.
options=(--jobs 1 --out "$folder/shards" "$@")
# A shard that finds something exits with 1, and the others go on.
# shellcheck disable=SC2016
seq "$shards" | parallel --quote bash -c 'eval "exec aam fuzz --shard $0 $1"' "{1}/$shards" "{2}" \
  :::: - ::: "${options[*]@Q}" >/dev/null
exec aam merge "$folder/shards" --out "$folder/merged"
