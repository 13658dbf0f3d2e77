;; aam-case 1
;; property: local-continuations-reify-to-real-stack
;; allocator: 0cfa
;; Ξ records the popped continuation (Figure 16).
((λ (f) f) (λ (x) x))
