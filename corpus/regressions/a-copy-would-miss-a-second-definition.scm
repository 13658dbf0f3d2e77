;; aam-case 1
;; property: ref-scheme-covers-run
;; allocator: m1
(define (f saved)
  (define x (call/cc (lambda (k) k)))
  (define (outer) (lambda () x))
  (if (procedure? x) (begin (set-car! saved (outer)) (x 1)) ((car saved))))
(f (list #f))
