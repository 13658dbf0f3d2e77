;; A parser marks its place, and then either resets to the mark or drops it. Marks do not nest.
;; No blame is possible.
(define line (new-timeline))
(tmon line
      '(not (or (seq (star (! (call mark))) (or (call reset) (call drop)))
                (seq ... (call mark) (star (and (! (call reset)) (! (call drop)))) (call mark)))))

(define input (vector 'name 'equals 'number 'name 'open 'close 'name 'equals 'name 'end))
(define place 0)
(define marked #f)

(define (guarded label procedure) (smon 'lexer 'parser (-> label line any/c) procedure))
(define mark (guarded 'mark (lambda () (set! marked place))))
(define rewind (guarded 'reset (lambda () (set! place marked))))
(define drop (guarded 'drop (lambda () (set! marked #f))))
(define next
  (guarded 'next
           (lambda ()
             (let ((token (vector-ref input place)))
               (set! place (min (+ place 1) (- (vector-length input) 1)))
               token))))

(define (attempt rule)
  (mark)
  (let ((tree (call-with-current-continuation
               (lambda (give-up)
                 (rule (lambda kinds
                         (let ((token (next)))
                           (if (memq token kinds) token (give-up #f)))))))))
    (if tree (drop) (rewind))
    tree))

(define (assignment expect)
  (let* ((target (expect 'name)) (sign (expect 'equals)) (value (expect 'name 'number)))
    (list 'assign target value)))

(define (invocation expect)
  (let* ((callee (expect 'name)) (left (expect 'open)) (right (expect 'close)))
    (list 'invoke callee)))

(define (statement)
  (if (flip)
      (or (attempt assignment) (attempt invocation))
      (or (attempt invocation) (attempt assignment))))

(define (program)
  (let next-statement ((trees '()))
    (let ((tree (statement)))
      (if tree (next-statement (cons tree trees)) (reverse trees)))))

(display (program))
