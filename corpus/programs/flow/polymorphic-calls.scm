;; The same procedures are called from several places with arguments of different types.

(define (identity x) x)
(define (relay x) (identity x))
(define (twice f x) (f (f x)))

(write (+ 1 (relay 41)))
(newline)
(write (string-length (relay "four")))
(newline)
(write ((relay car) (identity '(head tail))))
(newline)
(write (list (twice - 3) (twice not 3) (twice list 3) (twice cdr '(1 2 3))))
(newline)
