;; aam-case 1
;; property: scheme-marks-match-cm
;; allocator: fresh
;; An operand does not see the marks that were set for its operator (Figure 17).
((frame () (λ (x) x)) (test (q) (λ (x) x) (λ (x) x)))
