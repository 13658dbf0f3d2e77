(define (tally items) (if (null? items) 0 (+ (car items) (tally (cdr items)))))
(display (tally '(1 2 3)))
(newline)
