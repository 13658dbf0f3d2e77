;; The procedures that call other procedures. Each definition starts in column 1, with its name alone
;; on the first line. Programs cannot use a name that starts with %.

(define map
  (case-lambda
    ((f xs)
     (let next ((xs xs))
       (if (null? xs) '() (cons (f (car xs)) (next (cdr xs))))))
    ((f xs ys)
     (let next ((xs xs) (ys ys))
       (if (or (null? xs) (null? ys))
           '()
           (cons (f (car xs) (car ys)) (next (cdr xs) (cdr ys))))))
    ((f xs . more)
     (let next ((lists (cons xs more)))
       (if (memq '() lists)
           '()
           (cons (apply f (%each car lists)) (next (%each cdr lists))))))))

(define for-each
  (case-lambda
    ((f xs)
     (do ((xs xs (cdr xs))) ((null? xs)) (f (car xs))))
    ((f xs ys)
     (do ((xs xs (cdr xs)) (ys ys (cdr ys))) ((or (null? xs) (null? ys)))
       (f (car xs) (car ys))))
    ((f xs . more)
     (do ((lists (cons xs more) (%each cdr lists))) ((memq '() lists))
       (apply f (%each car lists))))))

(define %each
  (lambda (f xs)
    (let next ((xs xs))
      (if (null? xs) '() (cons (f (car xs)) (next (cdr xs)))))))

;; The usual counts have clauses of their own, since an analysis loses count through `apply`.
(define vector-map
  (case-lambda
    ((f xs) (list->vector (map f (vector->list xs))))
    ((f xs ys) (list->vector (map f (vector->list xs) (vector->list ys))))
    ((f xs . more)
     (list->vector (apply map f (vector->list xs) (%each vector->list more))))))

(define vector-for-each
  (case-lambda
    ((f xs) (for-each f (vector->list xs)))
    ((f xs ys) (for-each f (vector->list xs) (vector->list ys)))
    ((f xs . more)
     (apply for-each f (vector->list xs) (%each vector->list more)))))

(define string-for-each
  (case-lambda
    ((f xs) (for-each f (string->list xs)))
    ((f xs ys) (for-each f (string->list xs) (string->list ys)))
    ((f xs . more)
     (apply for-each f (string->list xs) (%each string->list more)))))

(define call-with-values
  (lambda (producer consumer) (apply consumer (%values->list (producer)))))

(define force
  (lambda (promise)
    (if (promise? promise)
        (let ((thunk (%promise-thunk promise)))
          (if thunk (%fulfil! promise (thunk)))
          (%promise-value promise))
        promise)))

(define make-promise
  (lambda (value) (if (promise? value) value (delay value))))

;; The (before . after) thunks of the calls to dynamic-wind that are under way, latest first.
(define %winders
  '())

(define dynamic-wind
  (lambda (before during after)
    (before)
    (let ((outside %winders))
      (set! %winders (cons (cons before after) outside))
      (let ((result (during)))
        (set! %winders outside)
        (after)
        result))))

;; What call/cc means in a program that mentions dynamic-wind.
(define %winding-call/cc
  (lambda (receiver)
    (let ((wanted %winders))
      (%call/cc
       (lambda (resume)
         (receiver (lambda results (%wind-to wanted) (apply resume results))))))))

(define %wind-to
  (lambda (wanted)
    (let travel ((from %winders) (to wanted))
      (cond ((eq? from to))
            ((and (pair? from) (> (length from) (length to)))
             (set! %winders (cdr from))
             (let ((after (cdar from))) (after))
             (travel (cdr from) to))
            ((pair? to)
             (travel from (cdr to))
             (let ((before (caar to))) (before))
             (set! %winders to))))))

(define call-with-port
  (lambda (port use) (let ((result (use port))) (close-port port) result)))

(define call-with-input-file
  (lambda (name use) (call-with-port (open-input-file name) use)))

(define call-with-output-file
  (lambda (name use) (call-with-port (open-output-file name) use)))

(define call-with-output-string
  (lambda (use) (let ((port (open-output-string))) (use port) (get-output-string port))))

(define %with-port
  (lambda (port thunk)
    (let ((other port))
      (define (exchange) (set! other (%exchange-port! other)))
      (dynamic-wind exchange thunk exchange))))

(define with-input-from-file
  (lambda (name thunk) (call-with-input-file name (lambda (port) (%with-port port thunk)))))

(define with-output-to-file
  (lambda (name thunk) (call-with-output-file name (lambda (port) (%with-port port thunk)))))

(define with-output-to-string
  (lambda (thunk) (call-with-output-string (lambda (port) (%with-port port thunk)))))
