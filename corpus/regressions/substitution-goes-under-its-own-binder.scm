;; aam-case 1
;; property: cek-stutters-with-ck
;; allocator: fresh
;; Substitution must stop at a binder of its own variable (§2.1.1).
(((λ (h) (h h)) (λ (g) (λ (c) (g c)))) (λ (x) x))
