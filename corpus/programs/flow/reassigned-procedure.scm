;; set! changes what a call site calls, even while the old procedure is still running.

(define (greet name)
  (set! greet (lambda (name) (list 'again name)))
  (symbol->string name))

(define (visit name)
  (write (greet name))
  (newline))

(define (depth n)
  (if (zero? n) 0 (+ 1 (depth (- n 1)))))

(visit 'first)
(visit 'second)

;; The recursive calls go through the variable, so they reach the wrapper too.
(let ((plain depth)
      (calls 0))
  (set! depth (lambda (n) (set! calls (+ calls 1)) (plain n)))
  (set! greet (lambda (n) (let ((result (depth n))) (vector result calls)))))

(visit 3)
