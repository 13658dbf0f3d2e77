;; The program of §4.4.2. With exact continuations a monovariant analysis finds that it gives #t.
;; Compare shift-reset-in-cps.scm.

(define (id x) x)
(define (twice-around y) (shift k (k (k y))))
(define (g z) (reset (id (twice-around z))))

(<= (g 0) (g 1))
