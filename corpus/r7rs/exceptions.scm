(import (scheme base) (scheme write) (scheme lazy))
(define (show x) (write x) (newline))
(define trail '())
(define (note x) (set! trail (cons x trail)))

;; A guard with no matching clause goes back in to raise again, so the thunks run twice.
(show (guard (outer (#t (list outer (reverse trail))))
        (guard (inner ((string? inner) 'wrong))
          (dynamic-wind (lambda () (note 'in)) (lambda () (raise 'up)) (lambda () (note 'out))))))

;; A handler runs under the handler outside it.
(show (with-exception-handler
       (lambda (e) (* e 10))
       (lambda () (with-exception-handler (lambda (e) (+ 1 (raise-continuable (+ e 1))))
                                          (lambda () (raise-continuable 1))))))

(show (guard (e ((assq 'b e) => cdr) ((assq 'a e))) (raise (list (cons 'a 23)))))
(show (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
        (error "too big:" 1 '(2))))
(show (map (lambda (try) (guard (e (#t 'caught)) (try)))
           (list (lambda () (car 0)) (lambda () (vector-ref (vector) 1)) (lambda () 'fine))))

;; A handler sees the parameters of the raise, and a guard's clauses those of the guard.
(define depth (make-parameter 0 (lambda (n) (* n 2))))
(show (guard (e (#t (list e (depth))))
        (with-exception-handler (lambda (e) (raise (depth)))
                                (lambda () (parameterize ((depth 4)) (raise 'x))))))
(show (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (write 'hidden))
        (get-output-string port)))

(define (count-down n) (if (= n 0) (delay 'done) (delay-force (count-down (- n 1)))))
(show (force (count-down 50)))
