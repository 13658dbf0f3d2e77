#!/bin/sh
# Chez Scheme's compiler, from Debian's chezscheme, at its highest safe level.
#
#   aam fuzz --interpreter examples/compilers/chez.sh
exec chezscheme --optimize-level 2 --script "$1"
