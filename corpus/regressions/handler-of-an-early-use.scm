;; aam-case 1
;; property: worklist-is-certified
;; allocator: 0cfa
(with-exception-handler 0 (λ () late (define late)))
