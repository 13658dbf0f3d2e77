;; aam-case 1
;; property: pushdown-covers-shift-reset
;; allocator: 0cfa
;; Each turn captures a frame that holds the last continuation captured (§4.4.2).
((λ (w) ((w w) (λ (x) x))) (λ (w) (λ (v) (v (shift k ((w w) k))))))
