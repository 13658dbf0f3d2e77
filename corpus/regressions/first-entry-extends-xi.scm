;; aam-case 1
;; property: memo-reifies-to-real-stack
;; allocator: 0cfa
;; Entering a context that has no results yet extends Ξ (Figure 22).
((λ (x) x) (λ (y) y))
