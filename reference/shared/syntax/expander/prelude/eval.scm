;; R7RS §6.12. %expand gives core expressions as data; see eval_rows.cpp.

;; An environment is its import sets, and then its definitions.
(define environment
  (lambda sets (list (if (null? sets) '((scheme base)) sets))))

(define scheme-report-environment
  (lambda (version) (environment '(scheme r5rs))))

(define null-environment
  (lambda (version) (environment '(scheme r5rs))))

(define %interaction
  (list '()))

(define interaction-environment
  (lambda () %interaction))

(define load
  (lambda (name . place)
    (call-with-input-file name
      (lambda (port)
        (do ((form (read port) (read port))) ((eof-object? form))
          (eval form (if (null? place) %interaction (car place))))))))

(define eval
  (lambda (datum . given)
    (define place (if (null? given) %interaction (car given)))
    (define unset (list 'unset))
    (define (cell name env) (assq name (if (symbol? name) (cdr place) env)))
    (define (declare names env)
      (cond ((null? names) env)
            ((not (symbol? (car names))) (declare (cdr names) (cons (cons (car names) unset) env)))
            (else (unless (cell (car names) env)
                    (set-cdr! place (cons (cons (car names) unset) (cdr place))))
                  (declare (cdr names) env))))
    ;; #f if the clause does not take so many arguments.
    (define (bind names has-rest? arguments env)
      (cond ((null? names) (and (null? arguments) env))
            ((and has-rest? (null? (cdr names))) (cons (cons (car names) arguments) env))
            (else (and (pair? arguments)
                       (bind (cdr names) has-rest? (cdr arguments)
                             (cons (cons (car names) (car arguments)) env))))))
    (define (enter clauses arguments env)
      (when (null? clauses) (error "eval: the procedure cannot take these arguments:" arguments))
      (let* ((clause (cdar clauses)) (inner (bind (car clause) (cadr clause) arguments env)))
        (if inner (run (caddr clause) inner) (enter (cdr clauses) arguments env))))
    (define (run e env)
      (case (car e)
        ((quote) (cadr e))
        ((variable)
         (let ((found (cell (cadr e) env)))
           (if (and found (not (eq? (cdr found) unset)))
               (cdr found)
               (error "eval: this is not defined:" (cadr e)))))
        ((lambda) (lambda arguments (enter (cadr e) arguments env)))
        ((call) (let ((parts (%each (lambda (part) (run part env)) (cadr e)))) (apply (car parts) (cdr parts))))
        ((if) (run (if (run (cadr e) env) (caddr e) (cadddr e)) env))
        ((let) (run (cadddr e) (cons (cons (cadr e) (run (caddr e) env)) env)))
        ((letrec) (run (caddr e) (declare (cadr e) env)))
        ((set!) (set-cdr! (cell (cadr e) env) (run (caddr e) env)))
        ((handle) (%under (run (cadr e) env) (lambda () (run (caddr e) env))))
        ((handler) (%handler))
        (else (let next ((steps (cadr e)))
                (cond ((null? (cdr steps)) (run (car steps) env))
                      (else (run (car steps) env) (next (cdr steps))))))))
    ;; What earlier calls have defined is declared again, so that this one may assign it.
    (let ((core (%expand datum (car place) (%each car (cdr place)) %libraries)))
      (run core '()))))
