;; A promise is settled once. A generator whose continuation is kept too long settles one again.
;; Blames producer.
(define (make-deferred)
  (define line (new-timeline))
  (define waiting '())
  (define (settle value)
    (for-each (lambda (callback) (callback value)) (reverse waiting)))
  (tmon line '(seq (call settle _) (ret settle _)))
  (cons (smon 'promise 'producer (-> 'settle line (flat number?) any/c) settle)
        (lambda (callback) (set! waiting (cons callback waiting)))))

(define (settle! deferred value) ((car deferred) value))
(define (then deferred callback) ((cdr deferred) callback))

(define (make-generator body)
  (define return #f)
  (define resume #f)
  (define (yield value)
    (call/cc
     (lambda (k)
       (unless (and resume (> value 2.5)) (set! resume k))
       (return value))))
  (lambda ()
    (call/cc
     (lambda (k)
       (set! return k)
       (if resume
           (resume #f)
           (begin (body yield) (return #f)))))))

(define total 0)

(define (measurements count)
  (make-generator
   (lambda (yield)
     (do ((i 1 (+ i 1))) ((> i count))
       (let ((deferred (make-deferred)) (value (* i (if (flip) 0.5 0.75))))
         (then deferred (lambda (x) (set! total (+ total x))))
         (yield value)
         (settle! deferred value))))))

(define (consume generator most)
  (let next ((taken 0))
    (if (and (< taken most) (generator))
        (next (+ taken 1))
        taken)))

(display (consume (measurements (if (flip) 3 6)) 10))
(newline)
(display total)
(newline)
