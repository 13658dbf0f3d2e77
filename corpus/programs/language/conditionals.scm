;; if, cond, case, and, or, when and unless: their values and what they leave unevaluated.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define notes '())

(define (note value)
  (set! notes (cons value notes))
  value)

(define (evaluated thunk)
  (set! notes '())
  (thunk)
  (reverse notes))

(define (look-up key)
  (cond ((assv key '((1 . one) (2 . two))) => cdr)
        ((memv key '(3 4 5)))
        ((negative? key) 'ignored 'negative)
        (else 'unknown)))

(define (classify value)
  (case value
    ((1 2 3) 'small)
    ((red green) 'colour)
    ((#\a #\e) 'vowel)
    ((#t #f) 'boolean)
    ((()) 'empty)
    ((2.5 100000000000000000000) 'unusual)
    (else 'other)))

(show "only #f is false" (map (lambda (v) (if v 'yes 'no)) '(#f #t 0 () "" nil)))
(show "one-armed if" (evaluated (lambda () (if (note #f) (note 1)) (if (note 2) (note 3)))))
(show "if as an operator" (map (lambda (add?) ((if add? + -) 5 3)) '(#t #f)))
(show "cond" (map look-up '(2 4 -1 9)))
(show "cond stops" (evaluated (lambda () (cond ((note #f) 1) ((note 2) => note) ((note 3))))))
(show "cond falls through" (evaluated (lambda () (cond ((note #f) (note 1))))))
(show "case" (map classify (list 2 'green #\e #f '() 2.5 (expt 10 20) 2.0 (list 1))))
(show "case evaluates its key once"
      (evaluated (lambda () (case (note 'c) ((a) (note 1)) ((b) (note 2)) ((c) (note 3))))))
(show "and" (list (and) (and 1) (and 1 2 3) (and 1 #f 3)))
(show "or" (list (or) (or 1) (or #f 2 3) (or #f #f)))
(show "and stops" (evaluated (lambda () (and (note 1) (note #f) (note 3)))))
(show "or stops" (evaluated (lambda () (or (note #f) (note 2) (note 3)))))
(show "when" (evaluated (lambda () (when (note 1) (note 2) (note 3)) (when #f (note 4)))))
(show "unless" (evaluated (lambda () (unless (note #f) (note 2) (note 3)) (unless 0 (note 4)))))
