;; Objects as dispatch closures, with private state, delegation and a late-bound self.

(define (send object message . args)
  (apply (object message) object args))

(define (make-counter count)
  (lambda (message)
    (case message
      ((value) (lambda (self) count))
      ((step) (lambda (self) 1))
      ((tick!) (lambda (self) (set! count (+ count (send self 'step))) self))
      (else (lambda (self . args) (cons message args))))))

(define (with-step step parent)
  (lambda (message)
    (if (eq? message 'step) (lambda (self) step) (parent message))))

(define slow (make-counter 0))
(define fast (with-step 5/2 (make-counter 10)))

(send (send slow 'tick!) 'tick!)
(send fast 'tick!)
(write (list (send slow 'value) (send fast 'value) (send fast 'unknown 1 2)))
(newline)
