;; Symbolic differentiation and simplification by pattern-directed rewriting, with each
;; derivative checked against a numerical estimate.

;;; Patterns: a and b match anything, m and n match numbers, and the rest match themselves.

(define (match pattern term bindings)
  (cond ((not bindings) #f)
        ((pair? pattern)
         (and (pair? term)
              (match (cdr pattern) (cdr term) (match (car pattern) (car term) bindings))))
        ((assq pattern bindings) => (lambda (entry) (and (equal? (cdr entry) term) bindings)))
        ((or (memq pattern '(a b)) (and (memq pattern '(m n)) (number? term)))
         (cons (cons pattern term) bindings))
        (else (and (eqv? pattern term) bindings))))

;; Rules are grouped by operator; each is a pattern for the operands and a replacement.
(define rules
  '((+ ((0 a) a)
       ((a n) (+ n a))
       ((a a) (* 2 a))
       ((a (* -1 b)) (- a b)))
    (- ((a 0) a)
       ((0 a) (* -1 a))
       ((a a) 0))
    (* ((0 a) 0)
       ((1 a) a)
       ((a n) (* n a))
       ((m (* n a)) (* (* m n) a))
       ((a (* n b)) (* n (* a b)))
       ((a (/ 1 a)) 1)
       ((a a) (^ a 2)))
    (^ ((a 1) a)
       (((^ a m) n) (^ a (* m n))))
    (d ((x) 1)
       ((n) 0)
       (((+ a b)) (+ (d a) (d b)))
       (((- a b)) (- (d a) (d b)))
       (((* a b)) (+ (* (d a) b) (* a (d b))))
       (((/ a b)) (/ (- (* (d a) b) (* a (d b))) (^ b 2)))
       (((^ a n)) (* (* n (d a)) (^ a (- n 1))))
       (((sin a)) (* (d a) (cos a)))
       (((cos a)) (* -1 (* (d a) (sin a))))
       (((exp a)) (* (d a) (exp a)))
       (((log a)) (/ (d a) a)))))

(define arithmetic `((+ . ,+) (- . ,-) (* . ,*) (/ . ,/) (^ . ,expt)))
(define functions `((sin . ,sin) (cos . ,cos) (exp . ,exp) (log . ,log) ,@arithmetic))

;;; Rewriting

;; Fills in a template from the inside out, simplifying each new node as it is built.
(define (build template bindings)
  (cond ((pair? template)
         (rewrite (car template) (map (lambda (part) (build part bindings)) (cdr template))))
        ((assq template bindings) => cdr)
        (else template)))

(define (rewrite operator operands)
  (let ((folding (assq operator arithmetic)))
    (if (and folding (number? (car operands)) (number? (cadr operands)))
        (apply (cdr folding) operands)
        (let try ((candidates (cond ((assq operator rules) => cdr) (else '()))))
          (cond ((null? candidates) (cons operator operands))
                ((match (caar candidates) operands '())
                 => (lambda (bindings) (build (cadar candidates) bindings)))
                (else (try (cdr candidates))))))))

(define (simplify term) (build term '()))
(define (derivative term) (rewrite 'd (list term)))

;;; Evaluation and printing

(define (evaluate term x)
  (cond ((number? term) term)
        ((symbol? term) x)
        (else (apply (cdr (assq (car term) functions))
                     (map (lambda (operand) (evaluate operand x)) (cdr term))))))

(define (slope-agrees? term slope x)
  (let* ((step 0.00001)
         (rise (- (evaluate term (+ x step)) (evaluate term (- x step)))))
    (< (abs (- (/ rise (* 2 step)) (evaluate slope x))) 0.0001)))

(define (infix term level)
  (cond ((number? term) (number->string term))
        ((symbol? term) (symbol->string term))
        ((null? (cddr term)) (string-append (infix (car term) 0) "(" (infix (cadr term) 0) ")"))
        (else
         (let* ((own (case (car term) ((+ -) 1) ((* /) 2) (else 3)))
                (text (string-append (infix (cadr term) (if (= own 3) 4 own))
                                     " " (infix (car term) 0) " "
                                     (infix (caddr term) (+ own 1)))))
           (if (< own level) (string-append "(" text ")") text)))))

(define (print-line . items)
  (for-each display items)
  (newline))

(define (demonstrate term)
  (let ((slope (derivative term)))
    (print-line "d/dx " (infix term 0) " = " (infix slope 0)
                ", checked: " (slope-agrees? term slope 0.7))))

(define (taylor-coefficients term count)
  (let loop ((term term) (k 0) (factorial 1))
    (if (= k count)
        '()
        (cons (/ (evaluate term 0) factorial)
              (loop (derivative term) (+ k 1) (* factorial (+ k 1)))))))

(for-each (lambda (term) (print-line (infix term 0) " = " (infix (simplify term) 0)))
          '((+ (* x 1) (- x 0))
            (^ (* x x) 3)
            (* (- (sin x) (sin x)) (exp x))))

(for-each demonstrate
          '((- (^ x 3) (* 5 x))
            (* x (log x))
            (* (sin x) (cos x))
            (exp x)
            (/ 1 (+ x 1))))

(print-line "series of (1 + x) ^ -2: " (taylor-coefficients '(^ (+ 1 x) -2) 4))
