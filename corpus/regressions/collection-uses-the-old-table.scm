;; aam-case 1
;; property: exact-gc-is-locally-complete
;; allocator: 0cfa
;; Collection sees what its step added to Ξ (§4.3.1).
((λ (c) ((λ (x) x) c)) (λ (x) x))
