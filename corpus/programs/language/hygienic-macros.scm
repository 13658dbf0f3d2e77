;; syntax-rules: hygiene in both directions, local macros and the whole pattern language.

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((saved a)) (set! a b) (set! b saved)))))

(define-syntax my-or
  (syntax-rules ()
    ((_) #f)
    ((_ test more ...) (let ((value test)) (if value value (my-or more ...))))))

(define-syntax keyword-kind
  (syntax-rules (else)
    ((_ else) 'keyword)
    ((_ other) 'expression)))

(show "swap!" (let ((saved 1) (other 2)) (swap! saved other) (list saved other)))
(show "my-or" (let ((value 5)) (my-or #f value)))
(show "keywords shadowed at the use" (let ((if list) (let 3)) (my-or #f (if let let))))
(show "macro shadowed by a variable" (let ((swap! list)) (swap! 1 2)))
(show "literal" (list (keyword-kind else) (let ((else 1)) (keyword-kind else))))
(show "else shadowed in cond" (let ((else #f)) (cond (else 'wrong) (#t 'right))))
(show "=> shadowed in cond" (let ((=> 0)) (cond (1 => 'plain))))

(show "let-syntax closes over its scope"
      (let ((place 'definition))
        (let-syntax ((where (syntax-rules () ((_) place))))
          (let ((place 'use))
            (list (where) place)))))

(show "let-syntax is not recursive"
      (let ((twice (lambda (n) (* 2 n))))
        (let-syntax ((twice (syntax-rules () ((_ n) (list (twice n))))))
          (twice 4))))

(show "letrec-syntax"
      (letrec-syntax ((evens (syntax-rules () ((_) '()) ((_ x y ...) (cons x (odds y ...)))))
                      (odds (syntax-rules () ((_) '()) ((_ x y ...) (evens y ...)))))
        (evens 0 1 2 3 4)))

(define-syntax define-tagger
  (syntax-rules ()
    ((_ name tag)
     (define-syntax name
       (syntax-rules ()
         ((_ item (... ...)) (list 'tag item (... ...))))))))

(define-tagger point planar)
(show "macro-defining macro" (point 1 (+ 1 1)))

(define-syntax define-both
  (syntax-rules ()
    ((_ a b value) (begin (define hidden value) (define a hidden) (define b hidden)))))

(show "introduced definitions" (let ((hidden 0)) (define-both p q 9) (list p q hidden)))

(define-syntax with-temporaries
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (first rest ...) binding ...) (with-temporaries (rest ...) binding ... (temp first)))))

(show "each expansion has fresh names" (with-temporaries (1 2 3)))

(define-syntax regroup
  (syntax-rules ()
    ((_ title (key value ...) ...) '((title key) ... (value ... key) ... (value ... ...)))))

(define-syntax ends
  (syntax-rules ()
    ((_ first middle ... last) '(last (middle ...) first))))

(define-syntax with-dots
  (syntax-rules ::: ()
    ((_ item :::) '((item ...) :::))))

(define-syntax shape
  (syntax-rules ()
    ((_ 0) 'zero)
    ((_ "text") 'that-string)
    ((_ #(head tail ...)) '(vector #(tail ... head)))
    ((_ (_ _)) 'two-elements)
    ((_ (item ...)) '(proper item ...))
    ((_ (head item ... . tail)) '(dotted tail item ... . head))
    ((_ _) 'atom)))

(show "nested ellipses" (regroup t (a 1 2) (b) (c 3)))
(show "pattern after an ellipsis" (list (ends 1 2) (ends 1 2 3 4)))
(show "custom ellipsis" (with-dots a b))
(show "constant patterns" (list (shape 0) (shape "text") (shape 1)))
(show "vector pattern" (shape #(1 2 3)))
(show "list patterns" (list (shape (a b)) (shape ()) (shape (a b c))))
(show "dotted pattern" (list (shape (a . z)) (shape (a b c . z))))
