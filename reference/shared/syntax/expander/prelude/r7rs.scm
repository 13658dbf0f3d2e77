;; The other procedures that came with R7RS, and that call a procedure or give several values.

;; A parameter answers '%convert and '%swap, as the current ports do.
(define make-parameter
  (case-lambda
    ((value) (%parameter value (lambda (x) x)))
    ((value convert) (%parameter (convert value) convert))))

(define %parameter
  (lambda (value convert)
    (case-lambda
      (() value)
      ((key new)
       (if (eq? key '%convert) (convert new) (let ((old value)) (set! value new) old))))))

(define %parameterize
  (lambda (parameter other thunk)
    (define (exchange) (set! other (parameter '%swap other)))
    (dynamic-wind exchange thunk exchange)))

;; What force means in a program that has delay-force. Each promise of a chain hands its work to the
;; first, so the chain takes no space.
(define %iterative-force
  (lambda (promise)
    (let again ()
      (let ((thunk (and (promise? promise) (%promise-thunk promise))))
        (cond ((not (promise? promise)) promise)
              ((not thunk) (%promise-value promise))
              ((%promise-lazy? promise)
               (let* ((next (thunk)) (work (%promise-thunk next)))
                 (cond ((not (%promise-thunk promise)))
                       (work (%postpone! promise work (%promise-lazy? next))
                             (%postpone! next (lambda () promise) #t))
                       (else (%fulfil! promise (%promise-value next))))
                 (again)))
              (else (%fulfil! promise (thunk)) (again)))))))

(define %member
  (case-lambda
    ((x xs) (member x xs))
    ((x xs same?)
     (let next ((xs xs)) (and (not (null? xs)) (if (same? x (car xs)) xs (next (cdr xs))))))))

(define %assoc
  (case-lambda
    ((key table) (assoc key table))
    ((key table same?)
     (let next ((table table))
       (and (not (null? table)) (if (same? key (caar table)) (car table) (next (cdr table))))))))

(define list-set!
  (lambda (xs k x) (set-car! (list-tail xs k) x)))

(define string-map
  (case-lambda
    ((f xs) (list->string (map f (string->list xs))))
    ((f xs ys) (list->string (map f (string->list xs) (string->list ys))))
    ((f xs . more) (list->string (apply map f (string->list xs) (%each string->list more))))))

(define floor/
  (lambda (n d) (values (floor-quotient n d) (modulo n d))))

(define truncate/
  (lambda (n d) (values (quotient n d) (remainder n d))))

(define exact-integer-sqrt
  (lambda (n) (let ((root (%integer-sqrt n))) (values root (- n (* root root))))))
