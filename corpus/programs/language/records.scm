;; define-record-type: constructors, predicates, accessors, modifiers and local record types.

(import (scheme base) (scheme write))

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define-record-type point
  (make-point x y)
  point?
  (x point-x set-point-x!)
  (y point-y))

(define-record-type segment
  (make-segment end start)
  segment?
  (start segment-start)
  (end segment-end)
  (label segment-label set-segment-label!))

(define-record-type marker (make-marker) marker?)

(define (coordinates p)
  (list (point-x p) (point-y p)))

(define origin (make-point 0 0))
(define diagonal (make-segment (make-point 3 4) origin))

(show "constructor order" (map coordinates (list (segment-start diagonal) (segment-end diagonal))))
(show "point?" (map point? (list origin diagonal (make-marker) '(0 0) '#(point 0 0) 0)))
(show "other predicates" (list (segment? diagonal) (marker? (make-marker)) (marker? origin)))
(show "a new type" (map (lambda (type?) (type? origin)) (list pair? vector? procedure? symbol?)))
(show "identity" (list (eq? origin (segment-start diagonal)) (eqv? origin (make-point 0 0))))

(set-point-x! origin -1)
(show "mutation is shared" (coordinates (segment-start diagonal)))
(set-segment-label! diagonal "hypotenuse")
(show "field outside the constructor" (segment-label diagonal))
(show "first-class operations" (map point-y (map make-point '(1 2) '(3 4))))
(show "applied constructor" (coordinates (apply make-point '(5 6))))
(show "procedure in a field" ((point-x (make-point - +)) 8))

(define (count-with-tally items)
  (define-record-type tally
    (make-tally total)
    tally?
    (total tally-total set-tally-total!))
  (let ((t (make-tally 0)))
    (for-each (lambda (n) (set-tally-total! t (+ n (tally-total t)))) items)
    (list (tally? t) (tally? origin) (tally-total t))))

(show "local type" (count-with-tally '(1 2 3)))
