;; Hindley-Milner type inference with destructive unification, an occurs check and
;; let-polymorphism decided by the nesting level of each type variable.

(import (scheme base) (scheme cxr) (scheme write))

;;; A type is a variable or a list of a constructor and its argument types.

(define-record-type type-variable
  (make-variable level link)
  variable?
  (level variable-level set-variable-level!)
  (link variable-link set-variable-link!))

(define (fresh level) (make-variable level #f))
(define (generic? variable) (eq? (variable-level variable) 'generic))

(define int-type '(int))
(define bool-type '(bool))
(define string-type '(string))
(define (arrow from to) (list '-> from to))

(define (resolve type)
  (if (and (variable? type) (variable-link type))
      (let ((target (resolve (variable-link type))))
        (set-variable-link! type target)
        target)
      type))

(define (map-in-sequence f items)
  (if (null? items)
      '()
      (let ((first (f (car items))))
        (cons first (map-in-sequence f (cdr items))))))

;; Returns a procedure that calls make once for each distinct key, with the count of earlier keys.
(define (make-table make)
  (let ((entries '()))
    (lambda (key)
      (unless (assq key entries)
        (set! entries (cons (cons key (make (length entries))) entries)))
      (cdr (assq key entries)))))

;;; Printing

(define (variable-name index)
  (string #\' (integer->char (+ (char->integer #\a) index))))

(define (make-type-printer)
  (define name-of (make-table variable-name))
  (define (show type level)
    (define (infix own separator left-level right-level arguments)
      (let* ((left (show (car arguments) left-level))
             (text (string-append left separator (show (cadr arguments) right-level))))
        (if (< own level) (string-append "(" text ")") text)))
    (let ((type (resolve type)))
      (if (variable? type)
          (name-of type)
          (case (car type)
            ((->) (infix 0 " -> " 1 0 (cdr type)))
            ((*) (infix 1 " * " 2 2 (cdr type)))
            ((list) (string-append (show (cadr type) 2) " list"))
            (else (symbol->string (car type)))))))
  (lambda (type) (show type 0)))

;;; Errors abandon the current expression. Parts that are not strings are types.

(define abandon #f)

(define (reject . parts)
  (let ((show (make-type-printer)))
    (abandon (apply string-append
                    "error: "
                    (map-in-sequence (lambda (part) (if (string? part) part (show part)))
                                     parts)))))

;;; Unification

(define (for-each-variable visit type)
  (let ((type (resolve type)))
    (if (variable? type)
        (visit type)
        (for-each (lambda (argument) (for-each-variable visit argument)) (cdr type)))))

(define (bind! variable type)
  (for-each-variable
   (lambda (other)
     (when (eq? other variable)
       (reject variable " occurs in " type))
     (set-variable-level! other (min (variable-level other) (variable-level variable))))
   type)
  (set-variable-link! variable type))

(define (unify! a b)
  (let ((a (resolve a))
        (b (resolve b)))
    (cond ((eq? a b) 'same)
          ((variable? a) (bind! a b))
          ((variable? b) (bind! b a))
          ((eq? (car a) (car b)) (for-each unify! (cdr a) (cdr b)))
          (else (reject "cannot match " a " with " b)))))

;;; Polymorphism

(define (generalize! type level)
  (for-each-variable
   (lambda (variable)
     (when (and (not (generic? variable)) (> (variable-level variable) level))
       (set-variable-level! variable 'generic)))
   type)
  type)

(define (instantiate type level)
  (let ((copy-of (make-table (lambda (index) (fresh level)))))
    (let copy ((type type))
      (let ((type (resolve type)))
        (cond ((pair? type) (cons (car type) (map-in-sequence copy (cdr type))))
              ((generic? type) (copy-of type))
              (else type))))))

;;; The initial environment

(define (signature->type signature)
  (let ((variable-for (make-table (lambda (index) (fresh 'generic)))))
    (let convert ((signature signature))
      (cond ((memq signature '(int bool string)) (list signature))
            ((symbol? signature) (variable-for signature))
            ((and (eq? (car signature) '->) (pair? (cdddr signature)))
             (convert `(-> ,(cadr signature) (-> ,@(cddr signature)))))
            (else (cons (car signature) (map-in-sequence convert (cdr signature))))))))

(define initial-environment
  (map (lambda (entry) (cons (car entry) (signature->type (cadr entry))))
       '((+ (-> int int int))
         (zero? (-> int bool))
         (nil (list a))
         (cons (-> a (list a) (list a)))
         (head (-> (list a) a))
         (tail (-> (list a) (list a)))
         (empty? (-> (list a) bool))
         (pair (-> a b (* a b)))
         (first (-> (* a b) a))
         (second (-> (* a b) b)))))

;;; Inference

(define (infer term env level)
  (cond ((integer? term) int-type)
        ((boolean? term) bool-type)
        ((string? term) string-type)
        ((symbol? term) (infer-variable term env level))
        (else
         (case (car term)
           ((fn) (infer-function (cadr term) (caddr term) env level))
           ((if) (infer-if (cadr term) (caddr term) (cadddr term) env level))
           ((let letrec)
            (let ((type (infer-binding (car term) (cadr term) (caddr term) env level)))
              (infer (cadddr term) (cons (cons (cadr term) type) env) level)))
           (else (infer-application (infer (car term) env level) (cdr term) env level))))))

(define (infer-variable name env level)
  (cond ((assq name env) => (lambda (entry) (instantiate (cdr entry) level)))
        (else (reject "unbound variable " (symbol->string name)))))

(define (infer-function parameters body env level)
  (if (null? parameters)
      (infer body env level)
      (let* ((type (fresh level))
             (inner (cons (cons (car parameters) type) env)))
        (arrow type (infer-function (cdr parameters) body inner level)))))

(define (infer-if test yes no env level)
  (unify! (infer test env level) bool-type)
  (let ((type (infer yes env level)))
    (unify! type (infer no env level))
    type))

(define (infer-binding keyword name term env level)
  (let* ((type (fresh (+ level 1)))
         (inner (if (eq? keyword 'letrec) (cons (cons name type) env) env)))
    (unify! type (infer term inner (+ level 1)))
    (generalize! type level)))

(define (infer-application operator arguments env level)
  (if (null? arguments)
      operator
      (let ((result (fresh level)))
        (unify! operator (arrow (infer (car arguments) env level) result))
        (infer-application result (cdr arguments) env level))))

;;; Examples

(define (check title term)
  (let ((answer (call/cc (lambda (k)
                           (set! abandon k)
                           ((make-type-printer) (infer term initial-environment 0))))))
    (for-each display (list title " : " answer))
    (newline)))

(check "sum" '(+ 1 2))
(check "constant" '(fn (x y) x))
(check "compose" '(fn (f g x) (f (g x))))
(check "swap" '(fn (p) (pair (second p) (first p))))
(check "polymorphic let" '(let id (fn (x) x) (pair (id 1) (id "one"))))
(check "captured variable" '(fn (x) (let get (fn (y) x) (+ (get #t) (get 0)))))
(check "map"
       '(letrec map (fn (f xs) (if (empty? xs) nil (cons (f (head xs)) (map f (tail xs)))))
          map))
(check "list of functions" '(cons zero? nil))
(check "monomorphic parameter" '(fn (id) (pair (id 1) (id "one"))))
(check "self-application" '(fn (x) (x x)))
(check "unequal branches" '(if #t 1 nil))
(check "let is not recursive" '(let loop (fn (x) (loop x)) loop))
