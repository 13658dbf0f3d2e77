;; Arithmetic on Church numerals, where every value is a closure over the same few lambdas.

(define zero (lambda (f) (lambda (x) x)))
(define (successor n) (lambda (f) (lambda (x) (f ((n f) x)))))
(define (add m n) ((m successor) n))
(define (multiply m n) (lambda (f) (m (n f))))
(define (power base exponent) (exponent base))

(define (predecessor n)
  (define (pair a b) (lambda (pick) (pick a b)))
  (define (shift p) (p (lambda (old new) (pair new (successor new)))))
  (((n shift) (pair zero zero)) (lambda (old new) old)))

(define (decode n) ((n (lambda (k) (+ k 1))) 0))

(define two (successor (successor zero)))
(define three (successor two))

(write (map decode (list (add two three) (multiply two three) (predecessor (power two three)))))
(newline)
(write ((three list) 'core))
(newline)
