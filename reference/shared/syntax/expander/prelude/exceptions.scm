;; R7RS §6.11. A handler, as the machines know it, is a procedure of three clauses: for an error that
;; a machine has met, for raise, and for raise-continuable. Each clause installs the outer handler for
;; itself. So it is called under none, or an analysis would visit each handler under each other one.

;; Calls the thunk with this handler, or with none if it is #f.
(define %under
  (lambda (maybe thunk)
    (if maybe (let ((handler maybe)) (%handle handler (thunk))) (%handle #f (thunk)))))

(define with-exception-handler
  (lambda (handle thunk)
    (let* ((outer (%handler))
           (fail (lambda (condition)
                   (%under outer
                           (lambda ()
                             (handle condition)
                             (raise (%make-error 'returned "a handler returned from raise:" (list condition)))))))
           (handler (case-lambda
                      (() (fail (%make-error (%caught-kind) (%caught-message) '())))
                      ((condition) (fail condition))
                      ((condition continuable) (%under outer (lambda () (handle condition)))))))
      (%handle handler (thunk)))))

(define raise
  (lambda (condition)
    (let ((handler (%handler))) (if handler (%handle #f (handler condition)) (%uncaught condition)))))

(define raise-continuable
  (lambda (condition)
    (let ((handler (%handler)))
      (if handler (%handle #f (handler condition #t)) (%uncaught condition)))))

;; (guard (name clause ...) body ...). The clauses run once the body has been left, and if none
;; applies, they go back in to raise the condition again.
(define %guard
  (lambda (body clauses)
    ((call/cc
      (lambda (leave)
        (with-exception-handler
         (lambda (condition)
           ((call/cc
             (lambda (return)
               (leave (lambda ()
                        (clauses condition (lambda () (return (lambda () (raise-continuable condition)))))))))))
         (lambda () (let ((result (body))) (lambda () result)))))))))

(define file-error?
  (lambda (x) (and (error-object? x) (eq? (%error-kind x) 'file))))

(define read-error?
  (lambda (x) (and (error-object? x) (eq? (%error-kind x) 'read))))

;; What error and dynamic-wind mean in a program that has handlers.
(define %catchable-error
  (case-lambda
    ((message . irritants)
     (let ((handler (%handler)))
       (if handler
           (%handle #f (handler (%make-error 'other message irritants)))
           (apply %error message irritants))))
    (() (%error))))

(define %handled-dynamic-wind
  (lambda (before during after)
    (before)
    (let ((outside %winders) (handler (%handler)))
      (set! %winders
            (cons (cons (lambda ()
                          (if handler (let ((own handler)) (%handle own (before))) (%handle #f (before))))
                        (lambda ()
                          (if handler (let ((own handler)) (%handle own (after))) (%handle #f (after)))))
                  outside))
      (let ((result (during)))
        (set! %winders outside)
        (after)
        result))))

(define emergency-exit
  (case-lambda
    (() (%handle #f (%exit #t)))
    ((status) (%handle #f (%exit status)))))

(define exit
  (case-lambda
    (() (%wind-to '()) (emergency-exit))
    ((status) (%wind-to '()) (emergency-exit status))))
