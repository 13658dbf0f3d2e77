;; Branches that never run hold type errors, a wrong argument count and an endless loop.

(define verbose #f)

(define (spin) (spin))
(define (never-called x) (x x))

(define (size value)
  (cond ((string? value) (string-length value))
        ((pair? value) (length value))
        ((vector? value) (never-called value))
        (else (error "no size for" value))))

(define (guarded use-it? value)
  (if use-it? (value 2) value))

(when verbose (spin))
(write (list (size "abc") (size '(1 2)) (guarded #t -) (guarded #f 'not-a-procedure)))
(newline)
(write (if (< (size "abc") 10) 'short (apply size '(1 2 3))))
(newline)
(write (call/cc (lambda (return) (return 'early) (car verbose))))
(newline)
