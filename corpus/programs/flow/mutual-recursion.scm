;; Mutually recursive procedures that return different types, directly and through a trampoline.

(define (on-even n) (if (zero? n) 'even (on-odd (- n 1))))
(define (on-odd n) (if (zero? n) "odd" (on-even (- n 1))))

(define (bounce result)
  (if (procedure? result) (bounce (result)) result))

(define (alternate items)
  (letrec ((keep (lambda (rest kept)
                   (if (null? rest) kept (lambda () (skip (cdr rest) (cons (car rest) kept))))))
           (skip (lambda (rest kept)
                   (if (null? rest) (length kept) (lambda () (keep (cdr rest) kept))))))
    (bounce (keep items '()))))

(write (list (on-even 6) (on-even 7) (alternate '(a b c d)) (alternate '(a b c))))
(newline)
