;; aam-case 1
;; property: deltas-match-timestamps
;; allocator: single
(define top0 (λ (b) (λ (x) 0)))
((zero? 0))
