;; The procedures that copy, fill and search, against naive definitions from R7RS §6.4 to §6.9.
;;
;; A string, a vector or a bytevector stands for a list of small integers. Each procedure is tried with
;; each number of its optional arguments, and must raise an error just if its range is not valid.

(define (upto from n) (if (= n 0) '() (cons from (upto (+ from 1) (- n 1)))))
(define (counted xs) (if (pair? xs) (+ 1 (counted (cdr xs))) 0))
(define (front xs n) (if (= n 0) '() (cons (car xs) (front (cdr xs) (- n 1)))))
(define (back xs n) (if (= n 0) xs (back (cdr xs) (- n 1))))

;; `range` is the optional arguments: none, a start, or a start and an end.
(define (start-of range) (if (null? range) 0 (car range)))
(define (end-of xs range) (if (= (counted range) 2) (cadr range) (counted xs)))
(define (valid? xs range) (<= 0 (start-of range) (end-of xs range) (counted xs)))
(define (slice xs range)
  (if (valid? xs range) (back (front xs (end-of xs range)) (start-of range)) 'error))
(define (overwritten xs at ys)
  (if (and (list? ys) (<= 0 at (- (counted xs) (counted ys))))
      (joined (front xs at) (joined ys (back xs (+ at (counted ys)))))
      'error))

;; Mostly within a sequence of n elements, and sometimes just outside.
(define (place i n) (if (< i 32) (modulo i (+ n 1)) (if (even? i) -1 (+ n 1))))
(define (every-range? n i j holds?)
  (let ((a (place i n)) (b (place j n)))
    (every? holds? (list '() (list a) (list a b) (list b a) (list a (+ n 1))))))
(define (outcome thunk) (guard (e (#t 'error)) (thunk)))

;; Some characters take one byte, and others two, three or four.
(define (nth-char i) (integer->char (+ i (vector-ref '#(0 #x300 0 #x4E00 #x1F000) (modulo i 5)))))
(define (char-number c) (modulo (char->integer c) 256))

;; A kind is a list: its constructor, its length, its reference, and the two ways between an integer
;; and an element.
(define (strings) (list string string-length string-ref nth-char char-number))
(define (vectors) (list vector vector-length vector-ref list car))
(define (bytevectors) (list bytevector bytevector-length bytevector-u8-ref + +))
(define (lists) (list list counted (lambda (xs i) (car (back xs i))) list car))
(define (chars-in kind) (joined (front kind 3) (list nth-char char-number)))
(define (element kind i) ((cadddr kind) i))
(define (made kind xs) (apply (car kind) (mapped (cadddr kind) xs)))
(define (held kind all)
  (mapped (lambda (i) ((car (back kind 4)) ((caddr kind) all i))) (upto 0 ((cadr kind) all))))

(define (copies? procedure from to n i j)
  (every-range? n i j
    (lambda (range)
      (let* ((xs (upto 1 n)) (source (made from xs)))
        (and (same? (outcome (lambda () (held to (apply procedure source range)))) (slice xs range))
             (same? (held from source) xs))))))

(define (is-new? copy set! kind n)
  (let* ((source (made kind (upto 1 (+ n 1)))) (copied (copy source)))
    (set! copied n (element kind 0))
    (and (same? (held kind source) (upto 1 (+ n 1))) (same? (held kind copied) (joined (upto 1 n) '(0))))))

(define (fills? fill! kind n i j)
  (every-range? n i j
    (lambda (range)
      (let* ((xs (upto 1 n)) (all (made kind xs)) (part (slice xs range)))
        (same? (outcome (lambda () (apply fill! all (element kind 0) range) (held kind all)))
               (if (list? part) (overwritten xs (start-of range) (mapped (lambda (x) 0) part)) 'error))))))

;; Into another sequence, and into the same one, where the ranges may overlap either way.
(define (moves? copy! kind n m at i j)
  (every-range? n i j
    (lambda (range)
      (let ((xs (upto 1 n)) (ys (upto 101 m)))
        (define (moved to from)
          (outcome (lambda () (apply copy! to (place at ((cadr kind) to)) from range) (held kind to))))
        (and (same? (moved (made kind ys) (made kind xs)) (overwritten ys (place at m) (slice xs range)))
             (let ((all (made kind xs)))
               (same? (moved all all) (overwritten xs (place at n) (slice xs range)))))))))

(define (appends? append kind n m)
  (let* ((xs (upto 1 n)) (ys (upto 101 m)) (a (made kind xs)) (b (made kind ys)))
    (same? (mapped (lambda (all) (held kind all)) (list (append) (append a) (append a b) (append b a b)))
           (list '() xs (joined xs ys) (joined ys (joined xs ys))))))

(define (makes? make kind n)
  (and (same? (held kind (make n (element kind 8))) (mapped (lambda (x) 8) (upto 0 n)))
       (= ((cadr kind) (make n)) n) (eq? (outcome (lambda () (make -1))) 'error)))

(define-law copying-vectors ((n count) (i count) (j count))
  (copies? vector-copy (vectors) (vectors) n i j) (copies? vector->list (vectors) (lists) n i j)
  (copies? vector->string (chars-in (vectors)) (strings) n i j)
  (is-new? vector-copy vector-set! (vectors) n) (is-new? vector-append vector-set! (vectors) n))

(define-law copying-strings ((n count) (i count) (j count))
  (copies? string-copy (strings) (strings) n i j) (copies? string->list (strings) (chars-in (lists)) n i j)
  (copies? string->vector (strings) (chars-in (vectors)) n i j)
  (copies? (lambda (s . range) (substring s (start-of range) (end-of (upto 0 n) range))) (strings) (strings) n i j)
  (is-new? string-copy string-set! (strings) n) (is-new? string-append string-set! (strings) n))

(define (utf8 c)
  (let ((code (char->integer c)))
    (define (bytes code count lead)
      (if (= count 0) (list (+ lead code)) (joined (bytes (quotient code 64) (- count 1) lead) (list (+ 128 (modulo code 64))))))
    (cond ((< code #x80) (list code)) ((< code #x800) (bytes code 1 #xC0))
          ((< code #x10000) (bytes code 2 #xE0)) (else (bytes code 3 #xF0)))))
(define (encoded xs) (if (null? xs) '() (joined (utf8 (nth-char (car xs))) (encoded (cdr xs)))))

(define-law copying-bytes ((n count) (i count) (j count))
  (copies? bytevector-copy (bytevectors) (bytevectors) n i j)
  (copies? utf8->string (bytevectors) (strings) n i j)
  (every-range? n i j
    (lambda (range)
      (let ((part (slice (upto 1 n) range)))
        (same? (outcome (lambda () (held (bytevectors) (apply string->utf8 (made (strings) (upto 1 n)) range))))
               (if (list? part) (encoded part) 'error)))))
  (is-new? bytevector-copy bytevector-u8-set! (bytevectors) n)
  (is-new? bytevector-append bytevector-u8-set! (bytevectors) n))

(define-law writing-ranges ((n count) (i count) (j count))
  (copies? (lambda (s . range) (let ((out (open-output-string))) (apply write-string s out range) (get-output-string out)))
           (strings) (strings) n i j)
  (copies? (lambda (b . range) (let ((out (open-output-bytevector))) (apply write-bytevector b out range) (get-output-bytevector out)))
           (bytevectors) (bytevectors) n i j)
  (fills? (lambda (b zero . range) (apply read-bytevector! b (open-input-bytevector (make-bytevector (+ n 1) zero)) range))
          (bytevectors) n i j))

(define-law filling ((n count) (i count) (j count))
  (fills? vector-fill! (vectors) n i j) (fills? string-fill! (strings) n i j)
  (makes? make-vector (vectors) n) (makes? make-string (strings) n)
  (makes? make-bytevector (bytevectors) n) (makes? make-list (lists) n))

(define-law moving-vectors ((n count) (m count) (at count) (i count) (j count))
  (moves? vector-copy! (vectors) n m at i j) (appends? vector-append (vectors) n m))
(define-law moving-strings ((n count) (m count) (at count) (i count) (j count))
  (moves? string-copy! (strings) n m at i j) (appends? string-append (strings) n m))
(define-law moving-bytes ((n count) (m count) (at count) (i count) (j count))
  (moves? bytevector-copy! (bytevectors) n m at i j) (appends? bytevector-append (bytevectors) n m))

(define-law copying-lists ((n count) (m count) (i count) (x datum))
  (appends? append (lists) n m) (is-new? list-copy list-set! (lists) n)
  (is-new? (lambda (xs) (append xs '())) list-set! (lists) n)
  (let* ((xs (joined (made (lists) (upto 1 n)) (if (pair? x) 0 x))) (copy (list-copy xs)))
    (and (same? copy xs) (eq? (back copy n) (back xs n))
         (every? (lambda (k) (and (not (eq? (back copy k) (back xs k))) (eq? (car (back copy k)) (car (back xs k)))))
                 (upto 0 n))))
  (let ((xs (made (lists) (upto 1 n))) (k (place i n)))
    (and (eq? (outcome (lambda () (list-tail xs k))) (if (<= 0 k n) (back xs k) 'error))
         (eq? (outcome (lambda () (list-ref xs k))) (if (< -1 k n) (car (back xs k)) 'error)))))

;; The first element that is alike wins. A test of one's own gets the key first.
(define-law searching-with-a-test ((n count) (m count) (i count))
  (let* ((xs (joined (upto 1 n) (upto 0 m))) (table (mapped list xs)))
    (define (entry alike?)
      (let ((found (search (lambda (row) (alike? i (car row))) table))) (and found (car found))))
    (every? (lambda (alike?)
              (and (eq? (member i xs alike?) (search (lambda (x) (alike? i x)) xs))
                   (eq? (assoc i table alike?) (entry alike?))))
            (list = < > (lambda (a b) #f))))
  (let ((xs (joined (upto 1 n) (upto 0 m))))
    (every? (lambda (find) (eq? (find i xs) (search (lambda (x) (= i x)) xs))) (list memq memv member)))
  (let ((table (mapped list (joined (upto 1 n) (upto 0 m)))))
    (every? (lambda (find)
              (let ((found (search (lambda (row) (= i (car row))) table)))
                (eq? (find i table) (and found (car found)))))
            (list assq assv assoc)))
  (every? (lambda (find) (eq? (outcome (lambda () (find 'absent (joined (mapped list (upto 1 n)) 0)))) 'error))
          (list memq memv member assq assv assoc)))
