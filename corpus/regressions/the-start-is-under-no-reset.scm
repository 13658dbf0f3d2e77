;; aam-case 1
;; property: worklist-matches-whole-space
;; allocator: 0cfa
(let ((h 0)) (set! h (reset (zero? h))))
