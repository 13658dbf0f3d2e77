;; aam-case 1
;; property: cesk-matches-cek
;; allocator: fresh
;; β extends the closure's environment, not the argument's (§2.1.1, Figure 1).
((λ (g) (g (λ (x) x))) (λ (b) b))
