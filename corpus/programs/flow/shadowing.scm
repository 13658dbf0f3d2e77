;; One name is bound at many depths, and closures must keep the binding they were made under.

(define x 1)
(define (global-x) x)

(define (nest x)
  (let ((outer (lambda () x))
        (x (list x)))
    (lambda (car)
      (let ((x (car x)))
        (set! x (vector x))
        (list (global-x) (outer) x)))))

(write ((nest 'a) length))
(newline)
(write ((nest "b") car))
(newline)
(write ((lambda (x) (x (lambda (x) x))) (lambda (lambda) (lambda x))))
(newline)
