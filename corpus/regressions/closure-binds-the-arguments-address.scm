;; aam-case 1
;; property: imperative-matches-reference
;; allocator: fresh
;; Applying a closure allocates for its parameter (Figures 8 and 10).
((λ (x) 0) 0)
