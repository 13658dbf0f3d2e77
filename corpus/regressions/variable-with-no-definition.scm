;; aam-case 1
;; property: unwidened-matches-reference
;; allocator: fresh
(define define)
