;; aam-case 1
;; property: p4f-matches-reference
;; allocator: single
(shift h (0))
