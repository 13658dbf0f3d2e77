;; aam-case 1
;; property: replay-reports-change
;; allocator: fresh
;; δ? is true when a join changes something (§3.4.2, Appendix 9.6).
(0 0)
