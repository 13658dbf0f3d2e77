;; Regular expressions: a parser, a backtracking matcher built from closures, and a second
;; matcher that takes derivatives. The two are compared on every example.

;;; Trees are empty, nothing, (set predicate), (seq a b), (alt a b) and (star a).

(define (kind tree)
  (if (pair? tree) (car tree) tree))

(define (seq a b)
  (cond ((or (eq? a 'nothing) (eq? b 'nothing)) 'nothing)
        ((eq? a 'empty) b)
        ((eq? b 'empty) a)
        (else (list 'seq a b))))

(define (alt a b)
  (cond ((eq? a 'nothing) b)
        ((or (eq? b 'nothing) (eq? a b)) a)
        (else (list 'alt a b))))

(define (star a) (list 'star a))
(define (one-of accept?) (list 'set accept?))

(define (between low high)
  (lambda (c) (and (char<=? low c) (char<=? c high))))

;;; Parsing

(define (parse pattern)
  (define rest (string->list pattern))
  (define (at? c) (and (pair? rest) (char=? (car rest) c)))
  (define (next!)
    (let ((c (car rest)))
      (set! rest (cdr rest))
      c))
  (define (accept! c) (and (at? c) (next!)))
  (define (alternatives)
    (let ((first (sequence)))
      (if (accept! #\|) (alt first (alternatives)) first)))
  (define (sequence)
    (if (or (null? rest) (at? #\|) (at? #\)))
        'empty
        (let ((first (repeated (atom))))
          (seq first (sequence)))))
  (define (repeated tree)
    (cond ((accept! #\*) (star tree))
          ((accept! #\+) (seq tree (star tree)))
          ((accept! #\?) (alt tree 'empty))
          (else tree)))
  (define (atom)
    (let ((c (next!)))
      (case c
        ((#\() (let ((inner (alternatives))) (next!) inner))
        ((#\[) (one-of (if (accept! #\^)
                           (let ((inside? (ranges))) (lambda (c) (not (inside? c))))
                           (ranges))))
        ((#\.) (one-of char?))
        ((#\\) (one-of (escape (next!))))
        (else (one-of (between c c))))))
  (define (escape c)
    (case c
      ((#\d) char-numeric?)
      ((#\s) char-whitespace?)
      (else (between c c))))
  (define (ranges)
    (if (accept! #\])
        (lambda (c) #f)
        (let* ((low (next!))
               (this? (between low (if (accept! #\-) (next!) low)))
               (other? (ranges)))
          (lambda (c) (or (this? c) (other? c))))))
  (alternatives))

;;; Backtracking. A matcher takes characters and a procedure to try on what is left of them.

(define (matcher tree)
  (case (kind tree)
    ((empty) (lambda (chars k) (k chars)))
    ((set) (lambda (chars k) (and (pair? chars) ((cadr tree) (car chars)) (k (cdr chars)))))
    ((seq) (let ((a (matcher (cadr tree))) (b (matcher (caddr tree))))
             (lambda (chars k) (a chars (lambda (rest) (b rest k))))))
    ((alt) (let ((a (matcher (cadr tree))) (b (matcher (caddr tree))))
             (lambda (chars k) (or (a chars k) (b chars k)))))
    ((star) (let ((a (matcher (cadr tree))))
              (define (repeat chars k)
                (or (a chars (lambda (rest) (and (not (eq? rest chars)) (repeat rest k))))
                    (k chars)))
              repeat))))

(define (find-all pattern text)
  (let ((match (matcher (parse pattern))))
    (define (offset chars) (- (string-length text) (length chars)))
    (let scan ((chars (string->list text)))
      (cond ((null? chars) '())
            ((match chars (lambda (rest) (and (not (eq? rest chars)) rest)))
             => (lambda (rest) (cons (substring text (offset chars) (offset rest)) (scan rest))))
            (else (scan (cdr chars)))))))

;;; Derivatives

(define (nullable? tree)
  (case (kind tree)
    ((empty star) #t)
    ((nothing set) #f)
    ((seq) (and (nullable? (cadr tree)) (nullable? (caddr tree))))
    ((alt) (or (nullable? (cadr tree)) (nullable? (caddr tree))))))

(define (derive tree c)
  (case (kind tree)
    ((empty nothing) 'nothing)
    ((set) (if ((cadr tree) c) 'empty 'nothing))
    ((seq) (alt (seq (derive (cadr tree) c) (caddr tree))
                (if (nullable? (cadr tree)) (derive (caddr tree) c) 'nothing)))
    ((alt) (alt (derive (cadr tree) c) (derive (caddr tree) c)))
    ((star) (seq (derive (cadr tree) c) tree))))

(define (derives? tree chars)
  (if (null? chars) (nullable? tree) (derives? (derive tree (car chars)) (cdr chars))))

;;; Examples

(define (try pattern . texts)
  (let* ((tree (parse pattern))
         (match (matcher tree)))
    (define (verdict text)
      (let* ((chars (string->list text))
             (matched? (match chars null?)))
        (list text (if (eq? matched? (derives? tree chars)) matched? 'disagreement))))
    (display pattern)
    (display " ")
    (write (map verdict texts))
    (newline)))

(try "colou?r" "color" "colour" "colouur")
(try "(a|b)*abb" "abb" "babb" "abab")
(try "-?\\d+(\\.\\d+)?" "42" "-3.14" "3." "")
(try "[a-z_][a-z0-9_]*" "x_1" "1x")
(try "(a*)*b" "aab" "aa")
(try "(|x).y" "xy" "xxy" "y")
(write (find-all "\\d+" "7 owls, 12 bats"))
(newline)
(write (find-all "<[^>]*>\\s?" "<b> hi</b>"))
(newline)
