;; aam-case 1
;; property: compiled-timestamps-match-deltas
;; allocator: fresh
;; The next frontier is F′ alone (Appendix 9.6).
0
