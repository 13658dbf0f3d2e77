;; Long loops through each kind of tail position, and deep non-tail recursion.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define iterations 100000)

(define (through-cond n)
  (cond ((zero? n) 'done)
        ((even? n) (through-cond (- n 1)))
        ((- n 1) => through-cond)))

(define (through-and-or n)
  (or (zero? n) (and n (through-and-or (- n 1)))))

(define (through-when n finish)
  (when (zero? n) (finish 'done))
  (when (positive? n) (through-when (- n 1) finish)))

(define (through-apply n)
  (if (zero? n) 'done (apply through-apply (list (- n 1)))))

(define (through-case n)
  (case n
    ((0) 'done)
    (else (through-let (- n 1)))))

(define (through-let n)
  (let* ((next n))
    (through-case next)))

(show "cond" (through-cond iterations))
(show "and, or" (through-and-or iterations))
(show "when" (call/cc (lambda (finish) (through-when iterations finish))))
(show "apply in a loop" (through-apply iterations))
(show "case and let, mutually" (through-case iterations))

(define (count-down n)
  (if (zero? n) '() (cons n (count-down (- n 1)))))

(define (sum numbers)
  (if (null? numbers) 0 (+ (car numbers) (sum (cdr numbers)))))

(let ((numbers (count-down 10000)))
  (show "deep recursion" (sum numbers))
  (show "long argument list" (apply + numbers)))
