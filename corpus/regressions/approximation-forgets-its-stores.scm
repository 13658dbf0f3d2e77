;; aam-case 1
;; property: abstract-shift-reset-is-sound
;; allocator: fresh
;; A context that is approximated again inherits its stores (§4.4.2).
((shift f (f (λ (x) x))) (shift d (λ (x) x)))
