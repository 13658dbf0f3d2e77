;; aam-case 1
;; property: ref-scheme-covers-run
;; allocator: m1
(define (f)
  (define (outer) (lambda () late))
  (define inner (outer))
  (define late 1)
  (inner))
(f)
