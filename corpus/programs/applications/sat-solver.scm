;; A DPLL satisfiability solver with unit propagation and pure literals, applied to graph
;; colouring, pigeonholes and tautologies. A literal is a nonzero integer, negative for "not".

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (find-first wanted? items)
  (cond ((null? items) #f)
        ((wanted? (car items)) (car items))
        (else (find-first wanted? (cdr items)))))

(define (append-each f items)
  (apply append (map f items)))

(define (one-to n)
  (do ((k n (- k 1))
       (numbers '() (cons k numbers)))
      ((zero? k) numbers)))

(define (print-line . items)
  (for-each display items)
  (newline))

;;; The solver

(define (assume literal clauses)
  (let ((opposite (- literal)))
    (let loop ((clauses clauses))
      (cond ((null? clauses) '())
            ((memv literal (car clauses)) (loop (cdr clauses)))
            ((memv opposite (car clauses))
             (cons (keep (lambda (other) (not (= other opposite))) (car clauses))
                   (loop (cdr clauses))))
            (else (cons (car clauses) (loop (cdr clauses))))))))

(define (unit-literal clauses)
  (let ((clause (find-first (lambda (clause) (null? (cdr clause))) clauses)))
    (and clause (car clause))))

(define (pure-literal clauses)
  (let ((literals (apply append clauses)))
    (find-first (lambda (literal) (not (memv (- literal) literals))) literals)))

;; Returns a list of true literals, or #f, and the number of decisions made.
(define (solve clauses)
  (define decisions 0)
  (define (search clauses model)
    (define (try literal)
      (search (assume literal clauses) (cons literal model)))
    (cond ((null? clauses) model)
          ((memq '() clauses) #f)
          ((unit-literal clauses) => try)
          ((pure-literal clauses) => try)
          (else
           (set! decisions (+ decisions 1))
           (or (try (caar clauses)) (try (- (caar clauses)))))))
  (let ((model (search clauses '())))
    (values model decisions)))

(define (satisfies? model clauses)
  (not (find-first (lambda (clause) (not (find-first (lambda (l) (memv l model)) clause)))
                   clauses)))

(define (report title clauses describe)
  (call-with-values (lambda () (solve clauses))
    (lambda (model decisions)
      (print-line title ": " (length clauses) " clauses, decisions: " decisions)
      (if model
          (print-line "  model " (describe model) ", checked: " (satisfies? model clauses))
          (print-line "  unsatisfiable")))))

;;; Colouring. Pigeons in holes are the vertices of a complete graph in colours.

(define (colour-graph title vertices edges colours)
  (define palette (one-to colours))
  (define (has vertex colour) (+ (* (- vertex 1) colours) colour))
  (define (some-colour vertex)
    (map (lambda (colour) (has vertex colour)) palette))
  (define (differ edge)
    (map (lambda (colour) (list (- (has (car edge) colour)) (- (has (cadr edge) colour))))
         palette))
  (define (describe model)
    (map (lambda (vertex) (find-first (lambda (colour) (memv (has vertex colour) model)) palette))
         (one-to vertices)))
  (report title (append (map some-colour (one-to vertices)) (append-each differ edges)) describe))

(define (complete-graph n)
  (append-each (lambda (a) (map (lambda (b) (list a b)) (one-to (- a 1)))) (one-to n)))

;;; Formulas become clauses by giving each connective a variable of its own.

(define (refute title formula)
  (define names '())
  (define clauses '())
  (define count 0)
  (define (fresh!)
    (set! count (+ count 1))
    count)
  (define (variable name)
    (unless (assq name names)
      (set! names (cons (cons name (fresh!)) names)))
    (cdr (assq name names)))
  (define (conjunction a b)
    (let ((both (fresh!)))
      (set! clauses `((,(- both) ,a) (,(- both) ,b) (,both ,(- a) ,(- b)) ,@clauses))
      both))
  (define (encode formula)
    (cond ((symbol? formula) (variable formula))
          ((eq? (car formula) 'not) (- (encode (cadr formula))))
          (else
           (let* ((a (encode (cadr formula)))
                  (b (encode (caddr formula))))
             (case (car formula)
               ((and) (conjunction a b))
               ((or) (- (conjunction (- a) (- b))))
               ((implies) (- (conjunction a (- b)))))))))
  (define (describe model)
    (map (lambda (entry) (list (car entry) (and (memv (cdr entry) model) #t))) (reverse names)))
  (let ((root (encode formula)))
    (report title (cons (list (- root)) clauses) describe)))

(define pentagon '((1 2) (2 3) (3 4) (4 5) (5 1)))

(report "no clauses" '() values)
(report "a chain of units" '((1) (-1 2) (-2 -3) (3 4)) reverse)
(colour-graph "pentagon in two colours" 5 pentagon 2)
(colour-graph "pentagon in three colours" 5 pentagon 3)
(colour-graph "three pigeons in two holes" 3 (complete-graph 3) 2)
(refute "counterexample to transitivity"
        '(implies (and (implies p q) (implies q r)) (implies p r)))
(refute "counterexample to the converse" '(implies (or (not p) q) (implies q p)))
