;; aam-case 1
;; property: value-stacks-hold-the-chain
;; allocator: 0cfa
;; A first write is stamped with the next time (§3.4.5).
(0 0)
