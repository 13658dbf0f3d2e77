;; The values that a law may range over, and what the laws share.

(define (in-integer? x) (exact-integer? x))
(define (in-count? x) (and (exact-integer? x) (<= 0 x 200)))
(define (in-radix? x) (memv x '(2 8 10 16)))
(define (in-rational? x) (and (number? x) (exact? x)))
(define (in-float? x) (and (real? x) (inexact? x) (finite-float? x)))
(define (in-real? x) (or (in-rational? x) (in-float? x)))
(define (in-moderate? x) (and (in-float? x) (<= -3 x 3)))
(define (in-char? x) (char? x))
(define (in-string? x) (string? x))
(define (in-list? x) (and (list? x) (in-datum? x)))
(define (in-datum? x)
  (cond ((pair? x) (and (in-datum? (car x)) (in-datum? (cdr x))))
        ((vector? x) (in-datum? (vector->list x)))
        (else (or (in-real? x) (char? x) (string? x) (symbol? x) (boolean? x) (null? x)))))

(define (finite-float? x) (= (- x x) 0))
(define (iff a b) (eq? (not a) (not b)))
(define (implies a b) (or (not a) b))
(define (every? test xs) (or (null? xs) (and (test (car xs)) (every? test (cdr xs)))))
(define (fold-up step state n) (if (= n 0) state (step (fold-up step state (- n 1)) n)))

;; A second equal?.
(define (same? a b)
  (cond ((pair? a) (and (pair? b) (same? (car a) (car b)) (same? (cdr a) (cdr b))))
        ((vector? a) (and (vector? b) (same? (vector->list a) (vector->list b))))
        ((string? a) (and (string? b) (same? (string->list a) (string->list b))))
        (else (eqv? a b))))
