#!/usr/bin/env racket
;; Racket's compiler, from Debian's racket. The whole file is one module in R5RS, unless it defines
;; a name twice or defines a built-in one, which only the top level allows.
;;
;;   aam fuzz --interpreter examples/compilers/racket.rkt
#lang racket/base

(define forms
  (with-input-from-file (vector-ref (current-command-line-arguments) 0)
    (lambda () (for/list ([form (in-port)]) form))))

(print-mpair-curly-braces #f)
(current-namespace (make-base-empty-namespace))
(namespace-require '(only racket/kernel module))
(namespace-require/copy 'r5rs)

(define (defines-a-built-in? form)
  (and (pair? form)
       (case (car form)
         [(begin) (ormap defines-a-built-in? (cdr form))]
         [(define) (identifier-binding
                    (namespace-symbol->identifier (if (pair? (cadr form)) (caadr form) (cadr form))))]
         [else #f])))

(if (with-handlers ([exn:fail:syntax? (lambda (_) #f)])
      (and (not (ormap defines-a-built-in? forms)) (eval `(module program r5rs ,@forms))))
    (dynamic-require ''program #f)
    (for-each eval forms))
