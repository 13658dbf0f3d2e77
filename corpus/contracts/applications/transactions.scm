;; A table with transactions. A failure is rolled back by a handler, and nothing is written outside one.
;; No blame is possible.
(define line (new-timeline))
(tmon line
      '(star (seq (call begin!) (ret begin! _)
                  (star (seq (call put! _ _) (ret put! _)))
                  (or (seq (call commit!) (ret commit! _))
                      (seq (call rollback!) (ret rollback! _))))))

(define table (list (cons 'alice 10) (cons 'bob 5)))
(define journal '())

(define begin!
  (smon 'store 'client (-> 'begin! line any/c) (lambda () (set! journal '()))))

(define put!
  (smon 'store 'client (-> 'put! line (flat symbol?) (flat integer?) any/c)
        (lambda (key value)
          (let ((entry (assq key table)))
            (set! journal (cons (cons entry (cdr entry)) journal))
            (set-cdr! entry value)))))

(define commit!
  (smon 'store 'client (-> 'commit! line any/c) (lambda () (set! journal '()))))

(define rollback!
  (smon 'store 'client (-> 'rollback! line any/c)
        (lambda ()
          (for-each (lambda (undo) (set-cdr! (car undo) (cdr undo))) journal)
          (set! journal '()))))

(define (balance key) (cdr (assq key table)))

(define (atomically thunk)
  (begin!)
  (guard (reason ((symbol? reason) (rollback!) reason))
    (thunk)
    (commit!)
    'done))

(define (transfer from to amount)
  (atomically
   (lambda ()
     (put! to (+ (balance to) amount))
     (when (< (balance from) amount) (raise 'insufficient))
     (put! from (- (balance from) amount)))))

(let more ()
  (when (flip)
    (if (flip) (transfer 'alice 'bob 3) (transfer 'bob 'alice 4))
    (more)))
(display (balance 'alice))
