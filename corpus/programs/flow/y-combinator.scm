;; Recursion by self-application: one fixed-point combinator serves functions of different types.

(define (fix make)
  ((lambda (self) (self self))
   (lambda (self) (make (lambda (x) ((self self) x))))))

(define factorial
  (fix (lambda (recur)
         (lambda (n) (if (zero? n) 1 (* n (recur (- n 1))))))))

(define mirror
  (fix (lambda (recur)
         (lambda (tree)
           (if (pair? tree) (cons (recur (cdr tree)) (recur (car tree))) tree)))))

(write (list (factorial 6) (mirror '((a . b) . c))))
(newline)
