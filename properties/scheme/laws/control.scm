;; The forms of chapter 4 from call/cc and two variables, after Filinski's Representing Monads (1994).
;; A program that has these definitions has no built-in mark, shift or reset.
(define naive-denied '())
(define naive-prompts '())
(define naive-call/cc call/cc)

(define (naive-capture receiver)
  (let* ((denied naive-denied) (value (naive-call/cc receiver)))
    (set! naive-denied denied)
    value))
(define (naive-leave thunk)
  (let* ((value (thunk)) (prompt (car naive-prompts)))
    (set! naive-prompts (cdr naive-prompts))
    (prompt value)))
(define (naive-reset thunk)
  (naive-capture (lambda (k) (set! naive-prompts (cons k naive-prompts)) (naive-leave thunk))))
(define (naive-shift body)
  (naive-capture
   (lambda (k) (naive-leave (lambda () (body (lambda all (naive-reset (lambda () (apply k all))))))))))
(define (naive-mark denied thunk)
  (let ((outside naive-denied))
    (set! naive-denied denied)
    (let ((value (thunk))) (set! naive-denied outside) value)))
(define (naive-without some all)
  (cond ((null? all) '())
        ((memq (car all) some) (naive-without some (cdr all)))
        (else (cons (car all) (naive-without some (cdr all))))))

(define-syntax reset (syntax-rules () ((_ e ...) (naive-reset (lambda () e ...)))))
(define-syntax shift (syntax-rules () ((_ k e ...) (naive-shift (lambda (k) e ...)))))
(define-syntax grant
  (syntax-rules () ((_ ps e ...) (naive-mark (naive-without 'ps naive-denied) (lambda () e ...)))))
(define-syntax frame
  (syntax-rules ()
    ((_ ps e ...)
     (naive-mark (append (naive-without 'ps naive-permissions) naive-denied) (lambda () e ...)))))
(define-syntax test
  (syntax-rules () ((_ ps yes no) (if (equal? (naive-without naive-denied 'ps) 'ps) yes no))))
