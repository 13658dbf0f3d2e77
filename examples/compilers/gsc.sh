#!/bin/sh
# Gambit's compiler, from Debian's gambc, which needs gcc. The whole file is one block. The C is not
# optimized, since that takes long and is not under test.
#
#   aam fuzz --interpreter examples/compilers/gsc.sh --timeout 60
#   aam fuzz --interpreter examples/compilers/gsc.sh --timeout 60 --supports r7rs
set -eu
# Gambit 4.9.3 has much of R7RS built in, but no import. The first line has all that aam adds.
sed '1{/^(import /d}' "$1" >"$1.gambit.scm"
gsc -:f8 -prelude '(declare (block))' -cc-options -O0 -o "$1.o1" "$1.gambit.scm" >&2
exec gsi -:-8 "$1.o1"
