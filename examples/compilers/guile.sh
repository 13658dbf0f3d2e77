#!/bin/sh
# Guile's compiler at -O3, from Debian's guile-3.0. The whole file is one module.
#
#   aam fuzz --interpreter examples/compilers/guile.sh
#   aam fuzz --interpreter 'examples/compilers/guile.sh {} --r7rs' --supports r7rs
program=$1
shift
exec guile --no-auto-compile -q "$@" -c '
  (use-modules (system base compile) (system vm loader))
  (let* ((module (make-fresh-user-module))
         (code (read-and-compile (open-input-file (cadr (command-line)) #:encoding "UTF-8")
                                 #:env module #:optimization-level 3 #:warning-level 0)))
    (set-current-module module)
    ((load-thunk-from-memory code)))' "$program"
