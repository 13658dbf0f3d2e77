;; Variables that hold several values, passed as arguments. The state graph of a strict analysis
;; forks and joins at each, as in Figure 3; laziness and then compilation straighten it out.

(define (pick a b c) (if a b c))
(define (relay x y) (pick x y x))

(display (list (relay #t 1) (relay #f 2) (relay 'yes 3)))
(newline)
