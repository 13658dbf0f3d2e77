;; The monitor of §4.1. Two procedures are wrapped by one monitor, so a regular analysis returns the
;; results of each to the caller of the other, and cannot show that `tens` gives a number.

(define (monitor f in? out?)
  (lambda (x)
    (if (in? x)
        (let ((r (f x)))
          (if (out? r) r (error "blame the procedure")))
        (error "blame the caller"))))

(define (render n) (number->string n))
(define (tens n) (* 10 n))

(define text ((monitor render number? string?) 7))
(define size ((monitor tens number? number?) 7))

(display (list (string-length text) (+ size 1)))
(newline)
