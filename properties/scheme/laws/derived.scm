;; The derived forms, from lambda, if, set!, define and one another. Each is as naive as it can be.
(define-syntax let
  (syntax-rules ()
    ((_ ((name value) ...) . body) ((lambda (name ...) . body) value ...))
    ((_ self ((name value) ...) . body)
     (((lambda () (define self (lambda (name ...) . body)) self)) value ...))))
(define-syntax let*
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ (first . others) . body) (let (first) (let* others . body)))))
(define-syntax letrec*
  (syntax-rules () ((_ ((name value) ...) . body) (let () (define name value) ... (let () . body)))))
(define-syntax letrec (syntax-rules () ((_ . all) (letrec* . all))))
(define-syntax naive-either
  (syntax-rules () ((_ test use otherwise) (let ((value test)) (if value (use value) otherwise)))))
(define-syntax and
  (syntax-rules () ((_) #t) ((_ last) last) ((_ first . others) (if first (and . others) #f))))
(define-syntax or
  (syntax-rules ()
    ((_) #f) ((_ last) last) ((_ first . others) (naive-either first (lambda (x) x) (or . others)))))
(define-syntax when (syntax-rules () ((_ test . steps) (if test (begin . steps)))))
(define-syntax unless (syntax-rules () ((_ test . steps) (if test (if #f #f) (begin . steps)))))
(define-syntax cond
  (syntax-rules (else =>)
    ((_) (if #f #f))
    ((_ (else . steps)) (begin . steps))
    ((_ (test) . others) (or test (cond . others)))
    ((_ (test => use) . others) (naive-either test use (cond . others)))
    ((_ (test . steps) . others) (if test (begin . steps) (cond . others)))))
(define-syntax naive-case
  (syntax-rules (else =>)
    ((_ key) (if #f #f))
    ((_ key (else => use)) (use key))
    ((_ key (else . steps)) (begin . steps))
    ((_ key ((datum ...) . steps) . others)
     (if (or (eqv? key 'datum) ...) (naive-case key (else . steps)) (naive-case key . others)))))
(define-syntax case (syntax-rules () ((_ value . clauses) (let ((key value)) (naive-case key . clauses)))))
(define-syntax do
  (syntax-rules ()
    ((_ ((name first . next) ...) (test . results) step ...)
     (let again ((name first) ...)
       (if test (begin (if #f #f) . results) (begin step ... (again (begin name . next) ...)))))))
(define-syntax let*-values
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ ((names value) . others) . body)
     (call-with-values (lambda () value) (lambda names (let*-values others . body))))))
(define-syntax naive-let-values
  (syntax-rules ()
    ((_ () ((names all) ...) body) (let*-values ((names (apply values all)) ...) . body))
    ((_ ((names value) . others) (done ...) body)
     (let ((all (call-with-values (lambda () value) list)))
       (naive-let-values others (done ... (names all)) body)))))
(define-syntax let-values (syntax-rules () ((_ bindings . body) (naive-let-values bindings () body))))
(define (naive-takes? names arguments)
  (if (pair? names)
      (and (pair? arguments) (naive-takes? (cdr names) (cdr arguments)))
      (or (symbol? names) (null? arguments))))
(define-syntax case-lambda
  (syntax-rules ()
    ((_ (names . body) ...)
     (lambda all (cond ((naive-takes? 'names all) (apply (lambda names . body) all)) ... (else (car '())))))))
