;; shift-reset.scm in continuation-passing style. Its continuations are now in variables, which are
;; treated less precisely, so the same analysis finds that it may give #t or #f.

(define (id x k) (k x))
(define (twice-around y j) (j (j y)))
(define (g z h) (h (twice-around z (lambda (v) (id v (lambda (i) i))))))

(g 0 (lambda (first) (g 1 (lambda (second) (<= first second)))))
