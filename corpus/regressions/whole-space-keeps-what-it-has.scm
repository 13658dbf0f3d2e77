;; aam-case 1
;; property: ref-whole-space-covers-run
;; allocator: 0cfa
;; Each pass keeps the contexts and the store that it began with (§3.3.2).
((λ (x) x) 0)
