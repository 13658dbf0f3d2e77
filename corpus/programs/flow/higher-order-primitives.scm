;; Primitives are passed, stored and applied, including primitives that call other procedures.

(define (call f . args) (apply f args))

(define operations (list + max list vector cons))
(define cell (list 'old))

(write (map (lambda (op) (op 3 4)) operations))
(newline)
(write (map apply (list car map call) (list '((a b)) (list - '(1 2)) (list string #\s))))
(newline)
(for-each call (list set-car! set-cdr!) (list cell cell) (list reverse '(1 2)))
(write (call-with-values (lambda () (apply values (list (car cell) (cdr cell)))) call))
(newline)
(write (call call/cc (lambda (k) (for-each k '(first second)))))
(newline)
