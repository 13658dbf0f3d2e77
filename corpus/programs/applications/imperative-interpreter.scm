;; An interpreter for a small imperative language with closures, arrays, loops and exceptions.
;; Programs are compiled to Scheme closures in continuation-passing style and then run.

(import (scheme base) (scheme cxr) (scheme write))

;;; Environments are association lists whose entries are mutable cells.

(define (extend env names arguments)
  (append (map cons names arguments) env))

;;; A context says where each kind of non-local exit goes.

(define-record-type context
  (make-context on-return on-break on-throw)
  context?
  (on-return context-return)
  (on-break context-break)
  (on-throw context-throw))

(define (with-break ctx k)
  (make-context (context-return ctx) k (context-throw ctx)))

(define (with-handler ctx k)
  (make-context (context-return ctx) (context-break ctx) k))

(define (throw ctx value)
  ((context-throw ctx) value))

(define (function-context ctx k)
  (make-context k (lambda (ignored) (throw ctx '(break-outside-loop))) (context-throw ctx)))

(define (with-cell name env ctx k)
  (let ((cell (assq name env)))
    (if cell (k cell) (throw ctx (list 'unbound name)))))

;;; Compiled code takes an environment, a context and a continuation.

(define (compile-term term)
  (cond ((symbol? term) (compile-variable term))
        ((not (pair? term)) (lambda (env ctx k) (k term)))
        ((assq (car term) special-forms) => (lambda (entry) (apply (cdr entry) (cdr term))))
        (else (compile-call term))))

(define (compile-variable name)
  (lambda (env ctx k)
    (with-cell name env ctx (lambda (cell) (k (cdr cell))))))

(define (compile-operands terms)
  (if (null? terms)
      (lambda (env ctx k) (k '()))
      (let ((first (compile-term (car terms)))
            (rest (compile-operands (cdr terms))))
        (lambda (env ctx k)
          (first env ctx
                 (lambda (value)
                   (rest env ctx (lambda (others) (k (cons value others))))))))))

(define (compile-call terms)
  (let ((operands (compile-operands terms)))
    (lambda (env ctx k)
      (operands env ctx
                (lambda (results)
                  (if (procedure? (car results))
                      ((car results) (cdr results) ctx k)
                      (throw ctx (list 'not-a-function (car results)))))))))

(define (declaration? term)
  (and (pair? term) (eq? (car term) 'var)))

(define (compile-block . terms)
  (cond ((null? terms) (lambda (env ctx k) (k 'nothing)))
        ((declaration? (car terms))
         (compile-declaration (cadar terms) (caddar terms) (cdr terms)))
        ((null? (cdr terms)) (compile-term (car terms)))
        (else
         (let ((first (compile-term (car terms)))
               (rest (apply compile-block (cdr terms))))
           (lambda (env ctx k)
             (first env ctx (lambda (ignored) (rest env ctx k))))))))

;; The variable is in scope in its own initialiser, which lets functions recur.
(define (compile-declaration name initialiser body)
  (let ((initialise (compile-term initialiser))
        (rest (apply compile-block body)))
    (lambda (env ctx k)
      (let ((inner (extend env (list name) '(nothing))))
        (initialise inner ctx
                    (lambda (value)
                      (set-cdr! (car inner) value)
                      (rest inner ctx k)))))))

(define (compile-assignment name term)
  (let ((compute (compile-term term)))
    (lambda (env ctx k)
      (compute env ctx
               (lambda (value)
                 (with-cell name env ctx (lambda (cell) (set-cdr! cell value) (k value))))))))

(define (compile-if test consequent . alternative)
  (let ((decide (compile-term test))
        (yes (compile-term consequent))
        (no (apply compile-block alternative)))
    (lambda (env ctx k)
      (decide env ctx (lambda (value) ((if value yes no) env ctx k))))))

(define (compile-while test . body)
  (let ((decide (compile-term test))
        (step (apply compile-block body)))
    (lambda (env ctx k)
      (let ((inner (with-break ctx k)))
        (let repeat ((last 'nothing))
          (decide env ctx (lambda (value) (if value (step env inner repeat) (k last)))))))))

(define (compile-for name from below . body)
  (compile-block `(var ,name ,from)
                 `(while (< ,name ,below)
                    (block ,@body)
                    (set ,name (+ ,name 1)))))

(define (compile-function parameters . body)
  (let ((enter (apply compile-block body))
        (arity (length parameters)))
    (lambda (env ctx k)
      (k (lambda (arguments caller return)
           (if (= (length arguments) arity)
               (enter (extend env parameters arguments) (function-context caller return) return)
               (throw caller (list 'expected arity 'arguments))))))))

(define (exit-compiler destination)
  (lambda terms
    (let ((compute (apply compile-block terms)))
      (lambda (env ctx k) (compute env ctx (destination ctx))))))

(define (compile-try body name . handler)
  (let ((attempt (compile-term body))
        (recover (apply compile-block handler)))
    (lambda (env ctx k)
      (define (catcher value)
        (recover (extend env (list name) (list value)) ctx k))
      (attempt env (with-handler ctx catcher) k))))

(define special-forms
  `((block . ,compile-block)
    (set . ,compile-assignment)
    (if . ,compile-if)
    (while . ,compile-while)
    (for . ,compile-for)
    (function . ,compile-function)
    (try . ,compile-try)
    (return . ,(exit-compiler context-return))
    (break . ,(exit-compiler context-break))
    (throw . ,(exit-compiler context-throw))))

;;; Built-in functions check their arguments and throw into the running program.

(define (builtin name valid? proc)
  (cons name
        (lambda (arguments ctx k)
          (if (apply valid? arguments)
              (k (apply proc arguments))
              (throw ctx (list 'bad-arguments name arguments))))))

(define (anything? . arguments) #t)
(define (numbers? a b) (and (number? a) (number? b)))
(define (divisible? a b) (and (numbers? a b) (not (zero? b))))

(define (in-bounds? array index . ignored)
  (and (vector? array) (integer? index) (< -1 index (vector-length array))))

(define (print-line . items)
  (for-each (lambda (item) (display " ") (display item)) items)
  (newline)
  'nothing)

(define globals
  (list (builtin '+ numbers? +)
        (builtin '- numbers? -)
        (builtin '* numbers? *)
        (builtin '/ divisible? /)
        (builtin '% divisible? modulo)
        (builtin '< numbers? <)
        (builtin '= anything? equal?)
        (builtin 'array anything? vector)
        (builtin 'size vector? vector-length)
        (builtin 'get in-bounds? vector-ref)
        (builtin 'put in-bounds? (lambda (array i value) (vector-set! array i value) value))
        (builtin 'print anything? print-line)))

(define (run title . program)
  (define (finish value) (print-line "result:" value))
  (define (crash value) (print-line "uncaught:" value))
  (display title)
  (newline)
  ((apply compile-block program)
   globals
   (function-context (make-context #f #f crash) finish)
   finish))

;;; Sample programs

(run "recursion"
     '(var gcd (function (a b) (if (= b 0) a (gcd b (% a b)))))
     '(gcd 252 105))

(run "closures"
     '(var account (function (balance) (function (change) (set balance (+ balance change)))))
     '(var savings (account 100))
     '(var wallet (account 5))
     '(print (savings 20) (wallet -2) (savings 1)))

(run "insertion sort"
     '(var items (array 5 2 8 1))
     '(for i 1 (size items)
        (var item (get items i))
        (var j i)
        (while (< 0 j)
          (if (< (get items (- j 1)) item) (break))
          (put items j (get items (- j 1)))
          (set j (- j 1)))
        (put items j item))
     'items)

(run "early return"
     '(var root (function (n) (for i 0 n (if (= (* i i) n) (return i))) "none"))
     '(array (root 9) (root 2)))

(run "exceptions"
     '(var attempt (function (action) (try (print (action)) problem (print "caught" problem))))
     '(attempt (function () (/ 6 4)))
     '(attempt (function () (/ 1 0)))
     '(attempt (function () (get (array 1) 3)))
     '(attempt (function () missing))
     '(attempt (function () (7)))
     '(attempt (function (extra) extra))
     '(attempt (function () (break)))
     '(try (throw 1) code (throw (+ code 1))))
