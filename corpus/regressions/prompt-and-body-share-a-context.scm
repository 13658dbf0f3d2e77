;; aam-case 1
;; property: pushdown-covers-shift-reset
;; allocator: 0cfa
;; A reset that is a function's body has a context apart from the function's.
((λ (c) (λ (x) x)) ((λ (d) (reset d)) (λ (x) x)))
