#!/usr/bin/env bash
# Builds the adapters, and tests them at several widths. Arguments go to aam fuzz. No other script
# runs this one, since LLVM is large.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tools/setup.sh
source "$here/../../../tools/setup.sh"

need_packages "${build_packages[@]}" llvm-16-dev
cmake -S "$here" -B "$build/llvm" -G Ninja -DCMAKE_BUILD_TYPE=Release --log-level=WARNING >&2
cmake --build "$build/llvm" >&2
for domain in constant_range known_bits; do
  for type in s4 u4 s64 u64; do
    echo "== $domain $type"
    "$root/tools/run" fuzz --domain "'$build/llvm/$domain' $type" "$@"
  done
done
