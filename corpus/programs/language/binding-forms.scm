;; Scope in the let family, do, internal and repeated definitions, case-lambda and let-values.

(import (scheme base) (scheme case-lambda) (scheme write))

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define x 'outer)

(show "let" (let ((x 'inner) (y x)) (list x y)))
(show "let*" (let* ((x 1) (y (+ x 1)) (x (* y 10))) (list x y)))
(show "no bindings" (list (let () 1) (let* () 2) (letrec () 3)))
(show "letrec"
      (letrec ((ping (lambda (n) (if (zero? n) '() (cons 'ping (pong (- n 1))))))
               (pong (lambda (n) (if (zero? n) '() (cons 'pong (ping (- n 1)))))))
        (ping 3)))
(show "letrec*" (letrec* ((a 2) (later (lambda () c)) (b (* a a)) (c (+ a b))) (later)))
(show "named let" (let loop ((n 3) (acc '())) (if (zero? n) acc (loop (- n 1) (cons n acc)))))
(show "the loop name is not in scope in the inits" (let x ((y x)) y))
(show "do steps in parallel" (do ((a 0 b) (b 1 (+ a b)) (n 10 (- n 1))) ((zero? n) a)))
(show "do without a step" (do ((sum 0) (n 1 (+ n 1))) ((> n 4) 'ignored sum) (set! sum (+ sum n))))
(show "do binds afresh"
      (do ((n 0 (+ n 1))
           (thunks '() (cons (lambda () n) thunks)))
          ((= n 3) (map (lambda (thunk) (thunk)) thunks))))

(define (sum-of-squares a b)
  (define (total) (+ (square-of a) (square-of b)))
  (begin
    (define (square-of n) (* n n))
    (define x 'internal))
  (list x (total)))

(show "internal definitions" (sum-of-squares 3 4))
(show "the global is untouched" x)

(define level 1)
(define (current-level) level)
(define level (+ level 1))
(show "repeated definition" (current-level))
(begin (define width 3) (define height (* width 2)))
(show "definitions in begin" (list width height))

(show "builtin" (abs -4))
(define (abs n) (list 'distance n))
(show "builtin redefined" (abs -4))
(show "builtin shadowed" (let ((+ *) (list vector)) (list (+ 3 4))))

(define range
  (case-lambda
    ((end) (range 0 end))
    ((start end) (range start end 1))
    ((start end step) (if (< start end) (cons start (range (+ start step) end step)) '()))))

(define arity
  (case-lambda
    (() 'none)
    ((a b . more) (list 'several more))
    (all (list 'fallback all))))

(show "case-lambda" (list (range 3) (range 2 5) (range 0 10 4)))
(show "case-lambda with rest" (list (arity) (arity 1) (arity 1 2) (arity 1 2 3)))
(show "let-values" (let-values (((x y) (values 1 2)) ((z) (values x))) (list x y z)))
(show "let-values with rest"
      (let-values (((head . tail) (values 1 2 3)) (all (values 4 5)) (() (values)))
        (list head tail all)))
(show "let*-values" (let*-values (((x y) (values 1 2)) ((x y) (values y x))) (list x y)))
