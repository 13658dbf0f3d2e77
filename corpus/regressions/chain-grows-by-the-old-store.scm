;; aam-case 1
;; property: timestamps-index-the-chain
;; allocator: 0cfa
;; The chain of stores grows by the new store (§3.4.1, §3.4.2).
(0 0)
