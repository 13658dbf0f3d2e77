;; A tokenizer, a precedence-climbing parser and a width-aware pretty printer for an expression
;; language. Each printed layout is parsed again and compared with the original tree.

(import (scheme base) (scheme char) (scheme cxr) (scheme write))

;;; Tokens

(define-record-type token
  (make-token kind value offset)
  token?
  (kind token-kind)
  (value token-value)
  (offset token-offset))

(define keywords '("let" "in" "if" "then" "else"))
(define operator-characters (string->list "+-*/^<=&|"))
(define punctuation (string->list "()[],"))

(define (name-character? c)
  (or (char-alphabetic? c) (char-numeric? c) (char=? c #\_)))

(define (operator-character? c)
  (memv c operator-characters))

(define (tokenize text fail)
  (define size (string-length text))
  (define (skip accept? i)
    (if (and (< i size) (accept? (string-ref text i))) (skip accept? (+ i 1)) i))
  (define (skip-to stop i)
    (skip (lambda (c) (not (char=? c stop))) i))
  (let scan ((i 0) (tokens '()))
    (define (emit kind value end)
      (scan end (cons (make-token kind value i) tokens)))
    (define (emit-run accept? classify convert)
      (let* ((end (skip accept? i))
             (lexeme (substring text i end)))
        (emit (classify lexeme) (convert lexeme) end)))
    (if (= i size)
        (reverse (cons (make-token 'end #f i) tokens))
        (let ((c (string-ref text i)))
          (cond ((char-whitespace? c) (scan (+ i 1) tokens))
                ((char=? c #\#) (scan (skip-to #\newline i) tokens))
                ((char-numeric? c)
                 (emit-run char-numeric? (lambda (lexeme) 'literal) string->number))
                ((name-character? c)
                 (emit-run name-character?
                           (lambda (lexeme) (if (member lexeme keywords) 'mark 'name))
                           values))
                ((operator-character? c)
                 (emit-run operator-character? (lambda (lexeme) 'mark) values))
                ((memv c punctuation) (emit 'mark (string c) (+ i 1)))
                ((char=? c #\")
                 (let ((end (skip-to #\" (+ i 1))))
                   (if (= end size)
                       (fail "unterminated string" i)
                       (emit 'literal (substring text (+ i 1) end) (+ end 1)))))
                (else (fail "stray character" i)))))))

;;; Parsing

(define operators
  '(("||" 1 left) ("&&" 2 left) ("==" 3 left) ("<" 3 left) ("<=" 3 left)
    ("+" 4 left) ("-" 4 left) ("*" 5 left) ("/" 5 left) ("^" 7 right)))

(define negation-level 6)
(define call-level 8)

(define (operator-level op) (cadr op))
(define (left-level op) (+ (operator-level op) (if (eq? (caddr op) 'left) 0 1)))
(define (right-level op) (+ (operator-level op) (if (eq? (caddr op) 'right) 0 1)))

(define (parse text fail)
  (define tokens (tokenize text fail))
  (define (at? kind) (eq? (token-kind (car tokens)) kind))
  (define (peek) (token-value (car tokens)))
  (define (advance!)
    (let ((value (peek)))
      (set! tokens (cdr tokens))
      value))
  (define (expected what)
    (fail (string-append "expected " what) (token-offset (car tokens))))
  (define (accept! mark)
    (and (at? 'mark) (string=? (peek) mark) (advance!)))
  (define (expect! mark)
    (or (accept! mark) (expected mark)))
  (define (expression-before mark)
    (let ((tree (expression 0)))
      (expect! mark)
      tree))
  (define (sequence closer)
    (if (accept! closer)
        '()
        (let more ((items (list (expression 0))))
          (if (accept! ",")
              (more (cons (expression 0) items))
              (begin (expect! closer) (reverse items))))))
  (define (primary)
    (cond ((at? 'literal) (advance!))
          ((at? 'name) (string->symbol (advance!)))
          ((accept! "(") (expression-before ")"))
          ((accept! "[") (cons 'list (sequence "]")))
          (else (expected "an expression"))))
  (define (operand)
    (cond ((accept! "-") (list 'negate (expression negation-level)))
          ((accept! "if")
           (let* ((test (expression-before "then"))
                  (yes (expression-before "else")))
             (list 'if test yes (expression 0))))
          ((accept! "let")
           (let ((name (if (at? 'name) (string->symbol (advance!)) (expected "a name"))))
             (expect! "=")
             (let ((value (expression-before "in")))
               (list 'let name value (expression 0)))))
          (else
           (let calls ((tree (primary)))
             (if (accept! "(") (calls `(call ,tree ,@(sequence ")"))) tree)))))
  (define (expression level)
    (let climb ((left (operand)))
      (let ((op (and (at? 'mark) (assoc (peek) operators))))
        (if (and op (>= (operator-level op) level))
            (begin
              (advance!)
              (climb (list 'binary (car op) left (expression (right-level op)))))
            left))))
  (let ((tree (expression 0)))
    (if (at? 'end) tree (expected "the end"))))

;;; A document is a string, a break, or a group or indentation of further documents.
;;; A group goes on one line if it fits; otherwise each of its own breaks starts a new line.

(define space '(break " "))
(define seam '(break ""))
(define (group . parts) (cons 'group parts))
(define (indent . parts) (cons 'indent parts))

(define (flat-width doc)
  (cond ((string? doc) (string-length doc))
        ((eq? (car doc) 'break) (string-length (cadr doc)))
        (else (apply + (map flat-width (cdr doc))))))

(define (render doc width)
  (let ((port (open-output-string))
        (column 0))
    (define (put text)
      (display text port)
      (set! column (+ column (string-length text))))
    (let walk ((doc doc) (margin 0) (flat? #f))
      (define (walk-parts margin flat?)
        (for-each (lambda (part) (walk part margin flat?)) (cdr doc)))
      (case (if (string? doc) 'text (car doc))
        ((text) (put doc))
        ((indent) (walk-parts (+ margin 2) flat?))
        ((group) (walk-parts margin (or flat? (<= (+ column (flat-width doc)) width))))
        ((break)
         (cond (flat? (put (cadr doc)))
               (else
                (newline port)
                (set! column 0)
                (put (make-string margin #\space)))))))
    (get-output-string port)))

;;; Trees become documents, with parentheses only where precedence calls for them.

(define (bracketed opener trees closer)
  (define (items trees)
    (cond ((null? trees) '())
          ((null? (cdr trees)) (list (layout (car trees) 0)))
          (else `(,(layout (car trees) 0) "," ,space ,@(items (cdr trees))))))
  (group opener (apply indent seam (items trees)) seam closer))

(define (layout tree level)
  (define (at-level own . parts)
    (let ((doc (apply group parts)))
      (if (< own level) (group "(" (indent doc) ")") doc)))
  (cond ((number? tree) (number->string tree))
        ((symbol? tree) (symbol->string tree))
        ((string? tree) (string-append "\"" tree "\""))
        (else
         (case (car tree)
           ((list) (bracketed "[" (cdr tree) "]"))
           ((call) (group (layout (cadr tree) call-level) (bracketed "(" (cddr tree) ")")))
           ((negate) (at-level negation-level "-" (layout (cadr tree) (+ negation-level 1))))
           ((binary)
            (let ((op (assoc (cadr tree) operators)))
              (at-level (operator-level op)
                        (layout (caddr tree) (left-level op))
                        space (car op) " "
                        (layout (cadddr tree) (right-level op)))))
           ((if)
            (at-level 0
                      "if " (indent (layout (cadr tree) 0))
                      space "then " (indent (layout (caddr tree) 0))
                      space "else " (indent (layout (cadddr tree) 0))))
           ((let)
            (at-level 0
                      (group "let " (layout (cadr tree) 0) " ="
                             (indent space (layout (caddr tree) 0)) space "in")
                      space (layout (cadddr tree) 0)))))))

;;; Examples

(define (print-line . items)
  (for-each display items)
  (newline))

(define (demonstrate text . widths)
  (call/cc
   (lambda (return)
     (define (fail message offset)
       (print-line text)
       (print-line (make-string offset #\space) "^ " message)
       (return #f))
     (let ((tree (parse text fail)))
       (write tree)
       (newline)
       (for-each (lambda (width)
                   (let ((printed (render (layout tree 0) width)))
                     (print-line printed)
                     (print-line "# width " width ", same tree: "
                                 (equal? tree (parse printed fail)))))
                 widths)))))

(demonstrate "((1-2))-(3-4)*(x^(y^2)) # a comment" 60)
(demonstrate "(-a)^2<= -(b+1)||done()" 60)
(demonstrate "let n=size([10,20,\"six\"]) in if n<3&&ok then f(n)(0) else []" 20)
(for-each demonstrate '("1 + * 2" "f(1, 2" "let 3" "a b" "x ? y" "\"open"))
