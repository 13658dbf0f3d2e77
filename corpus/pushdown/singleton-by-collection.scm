;; The first binding of x is garbage by the second call. Only an analysis that collects it finds that
;; the result is 'second alone.

(define (id x) x)

(id 'first)
(id 'second)
