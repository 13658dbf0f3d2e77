;; Escaping and re-entered continuations, dynamic-wind and multiple values.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define (traced proc)
  (let ((events '()))
    (proc (lambda (event) (set! events (cons event events))))
    (reverse events)))

(define (within name note thunk)
  (dynamic-wind (lambda () (note (list 'enter name)))
                thunk
                (lambda () (note (list 'leave name)))))

(define (first-negative numbers)
  (call-with-current-continuation
   (lambda (return)
     (for-each (lambda (n) (when (negative? n) (return n))) numbers)
     #f)))

(define (all-values thunk)
  (call-with-values thunk list))

(show "unused" (+ 1 (call/cc (lambda (k) 2))))
(show "escape" (+ 1 (call/cc (lambda (k) (* 100 (k 2))))))
(show "early return" (map first-negative '((3 -4 -5) (1 2))))
(show "procedure?" (call/cc procedure?))
(show "applied" (call/cc (lambda (k) (apply k '(done)))))
(show "call/cc of call/cc" ((call/cc call/cc) (lambda (ignored) 'landed)))

(show "re-entry"
      (traced (lambda (note)
                (let* ((again #f)
                       (n (call/cc (lambda (k) (set! again k) 1))))
                  (note n)
                  (when (< n 20) (again (* n 3)))))))

(show "re-entry binds afresh"
      (let ((again #f) (thunks '()))
        (let ((n (call/cc (lambda (k) (set! again k) 0))))
          (set! thunks (cons (lambda () n) thunks))
          (if (< n 2)
              (again (+ n 1))
              (map (lambda (thunk) (thunk)) thunks)))))

(show "wind and return"
      (traced (lambda (note) (note (within 'a note (lambda () 'result))))))

(show "wind and escape"
      (traced (lambda (note)
                (call/cc
                 (lambda (out)
                   (within 'a note
                           (lambda () (within 'b note (lambda () (out #f) (note 'skipped))))))))))

(show "wind and re-enter"
      (traced (lambda (note)
                (let ((inside #f))
                  (define (body) (call/cc (lambda (k) (set! inside k) #t)))
                  (when (within 'a note (lambda () (within 'b note body)))
                    (inside #f))))))

(show "jump between siblings"
      (traced (lambda (note)
                (within 'parent note
                        (lambda ()
                          (let ((left (within 'left note (lambda () (call/cc values)))))
                            (when left
                              (within 'right note (lambda () (left #f))))))))))

(show "no values" (all-values values))
(show "one value" (all-values (lambda () 1)))
(show "several values" (call-with-values (lambda () (values 10 3 2)) -))
(show "values through tail positions" (all-values (lambda () (let () (if #t (values 1 2) 0)))))
(show "values through a continuation" (all-values (lambda () (call/cc (lambda (k) (k 1 2 3))))))
(show "values through dynamic-wind"
      (all-values (lambda () (within 'a list (lambda () (values 'x 'y))))))
