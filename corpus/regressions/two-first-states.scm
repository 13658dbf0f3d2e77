;; aam-case 1
;; property: unwidened-compiled-stutters-with-lazy
;; allocator: 0cfa
(define x (x))
