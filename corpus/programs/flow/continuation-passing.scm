;; Continuation-passing style with separate success and failure continuations.

(define (sum-tree tree succeed fail)
  (cond ((null? tree) (succeed 0))
        ((number? tree) (succeed tree))
        ((pair? tree)
         (sum-tree (car tree)
                   (lambda (left)
                     (sum-tree (cdr tree) (lambda (right) (succeed (+ left right))) fail))
                   fail))
        (else (fail tree))))

(define (report tree)
  (write (sum-tree tree number->string (lambda (leaf) (list 'not-a-number leaf))))
  (newline))

(report '(1 (2 3) ((4))))
(report '(1 (two 3)))
