;; String ports, and reading characters, lines and data from strings and from standard input.

(import (scheme base) (scheme read) (scheme write))

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

(define (drain next port)
  (let ((item (next port)))
    (if (eof-object? item) '() (cons item (drain next port)))))

(define (read-all text)
  (drain read (open-input-string text)))

(define (printed print value)
  (call-with-output-string (lambda (port) (print value port))))

(show "atoms" (read-all "name -12 3/6 2.5 #xff #t #\\a \"a b\""))
(show "compound data" (read-all "(1 (2 . 3) . (4)) #(a #(b)) [c] ()"))
(show "comments" (read-all "1 ; line\n #| block |# 2 #;(datum) 3"))
(show "abbreviations" (equal? (read-all "'a `(,b ,@c)") '('a `(,b ,@c))))
(show "nothing to read" (read-all "  "))
(show "characters" (drain read-char (open-input-string "a b")))
(show "lines" (drain read-line (open-input-string "one\n\nthree")))

(let* ((port (open-input-string "(x)y"))
       (datum (read port))
       (peeked (peek-char port))
       (taken (read-char port)))
  (show "read stops after the datum" (list datum peeked taken))
  (show "end of input" (eof-object? (peek-char port)))
  (show "input port" (list (input-port? port) (output-port? port)))
  (close-input-port port))

(let ((port (open-output-string)))
  (show "empty output" (get-output-string port))
  (write 'total port)
  (write-char #\= port)
  (show "output so far" (get-output-string port))
  (display 42 port)
  (newline port)
  (show "output lines" (drain read-line (open-input-string (get-output-string port))))
  (show "output port" (list (input-port? port) (output-port? port))))

(define sample '("say \"hi\"" #\x (1.5 . #(y))))

(show "display" (printed display sample))
(show "write" (printed write sample))
(show "write then read" (equal? (read-all (printed write sample)) (list sample)))

(show "heading from standard input" (read-line))
(show "peeked" (peek-char))
(show "first character" (read-char))
(show "quantities" (apply + (map cadr (read))))
(show "remaining data" (drain read (current-input-port)))
(show "standard input is exhausted" (eof-object? (read-char)))
(display "explicit port: ok" (current-output-port))
(newline (current-output-port))
