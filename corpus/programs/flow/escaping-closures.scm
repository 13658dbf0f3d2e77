;; Closures escape through a variable, a pair and a vector, and outlive the call that made them.

(define latest #f)
(define cell (cons #f '()))
(define slots (make-vector 2 #f))

(define (publish! secret)
  (set! latest (lambda () secret))
  (set-car! cell (lambda (new) (set! secret new)))
  (vector-set! slots (if (number? secret) 0 1) (lambda () (list secret))))

(publish! 7)
(define first-reader latest)
(publish! 'word)
((car cell) "replaced")

(write (list (first-reader) (latest) ((vector-ref slots 0)) ((vector-ref slots 1))))
(newline)
