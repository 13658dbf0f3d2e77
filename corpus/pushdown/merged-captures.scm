;; The second shift captures twice. The machine of §4.4.2 keeps the two continuations apart, and so
;; finds that x is never one of them. `pushdown` has one address for both.
((λ (h) (h (h (λ (x) x)))) (reset ((shift h (h h)) (shift k k))))
