#!/bin/sh
# CHICKEN's compiler at its highest safe level, from Debian's chicken-bin and libchicken-dev, which
# need gcc. The C is not optimized, since that takes long and is not under test.
#
#   aam fuzz --interpreter examples/compilers/csc.sh --timeout 60
set -eu
csc -O3 -w -C -O0 -o "$1.out" "$1" >&2
exec "$1.out"
