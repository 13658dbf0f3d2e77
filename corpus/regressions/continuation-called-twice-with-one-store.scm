;; aam-case 1
;; property: abstract-shift-reset-stays-fresh
;; allocator: fresh
;; Two calls of a continuation need different contexts under fresh allocation (Lemma 24).
(shift h (h (h (λ (x) x))))
