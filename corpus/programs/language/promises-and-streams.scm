;; delay and force: laziness, memoisation, a promise that forces itself, and infinite streams.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(let* ((runs 0)
       (promise (delay (begin (set! runs (+ runs 1)) (list 'value)))))
  (show "runs before forcing" runs)
  (show "forced" (force promise))
  (show "same object each time" (eq? (force promise) (force promise)))
  (show "runs after forcing" runs))

(let* ((x 'early)
       (promise (delay x)))
  (set! x 'late)
  (show "read when forced" (force promise))
  (set! x 'too-late)
  (show "and then remembered" (force promise)))

(show "nested" (force (force (delay (delay 7)))))
(show "the first result to arrive wins"
      (letrec ((entered #f)
               (promise (delay (if entered
                                   'inner
                                   (begin (set! entered #t) (force promise) 'outer)))))
        (force promise)))

(define-syntax lazy-cons
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define (head stream) (car stream))
(define (tail stream) (force (cdr stream)))

(define (prefix stream n)
  (if (zero? n) '() (cons (head stream) (prefix (tail stream) (- n 1)))))

(define (iterate step seed)
  (lazy-cons seed (iterate step (step seed))))

(define (combine op a b)
  (lazy-cons (op (head a) (head b)) (combine op (tail a) (tail b))))

(define (select keep? stream)
  (if (keep? (head stream))
      (lazy-cons (head stream) (select keep? (tail stream)))
      (select keep? (tail stream))))

(define counting (iterate (lambda (n) (+ n 1)) 1))
(define triangles (lazy-cons 1 (combine + triangles (tail counting))))
(define lucas (lazy-cons 2 (lazy-cons 1 (combine + lucas (tail lucas)))))
(define pascal (iterate (lambda (row) (map + (cons 0 row) (append row '(0)))) '(1)))

(show "counting" (prefix counting 5))
(show "triangles" (prefix triangles 8))
(show "even triangles" (prefix (select even? triangles) 5))
(show "hundredth Lucas number" (list-ref (prefix lucas 101) 100))
(show "Pascal's triangle" (prefix pascal 5))
