;; apply with leading arguments, and procedures that take rest arguments.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define (everything . all) all)
(define (after-two a b . more) (list a b more))

(define (compose . procs)
  (if (null? (cdr procs))
      (car procs)
      (lambda args ((car procs) (apply (apply compose (cdr procs)) args)))))

(show "rest only" (list (everything) (everything 1) ((lambda args args) 1 2)))
(show "required and rest" (list (after-two 1 2) (after-two 1 2 3 4)))
(show "apply" (list (apply + '()) (apply + '(1 2)) (apply + 1 2 '(3 4)) (apply + 1 '())))
(show "apply across the dot" (list (apply after-two 1 '(2 3)) (apply after-two 1 2 3 '(4))))
(show "apply of apply" (apply apply list 1 '(2 (3 4))))
(show "transpose" (apply map list '((1 2 3) (4 5 6))))
(show "compose" ((compose list - max) 3 9 4))

(let* ((original (list 1 2 3))
       (received (apply everything original)))
  (set-car! received 'changed)
  (show "the rest list is fresh" (list original received)))

(define (greeting name . options)
  (string-append (if (null? options) "hello" (car options)) ", " name))

(show "optional argument" (list (greeting "moon") (greeting "moon" "good night")))
