;; aam-case 1
;; property: timestamped-matches-reference
;; allocator: fresh
;; Allocating an address, with no write to it, does not change the store.
(define top0)
