;; Two calls enter h with the same argument and store. The later is made in the very round in which
;; that context gets its result, so neither finds the other in its table. Without the rendezvous of
;; §4.5 the memoizing machine finds no result for this program at all.

((λ (h) (h (h (h (λ (y) y))))) (λ (x) x))
