;; One call returns four times, with a value of a different type each time.

(define (collect)
  (let ((resume #f)
        (pending (list "text" 'name (lambda () 'called)))
        (seen '()))
    (let ((value (call/cc (lambda (k) (set! resume k) 0))))
      (set! seen (cons (if (procedure? value) (value) value) seen))
      (if (null? pending)
          (reverse seen)
          (let ((next (car pending)))
            (set! pending (cdr pending))
            (resume next))))))

(write (collect))
(newline)
