;; aam-case 1
;; property: regular-covers-pushdown
;; allocator: 0cfa
;; The call that is under no reset must not return to the one that is, as if that were the answer.
((λ (g) ((reset (g 0)) (g 0))) (λ (x) 0))
