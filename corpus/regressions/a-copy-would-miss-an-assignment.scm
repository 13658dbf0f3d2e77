;; aam-case 1
;; property: ref-scheme-covers-run
;; allocator: m1
(define (f x) (define (get) x) (define (put) (set! x #t)) (put) (get))
(f 0)
