;; A cache closes the handle that it evicts, but forgets that the last lookup is remembered too.
;; Blames cache.
(define-record-type handle (make-handle name) handle? (name handle-name))

(define line (new-timeline))
(tmon line '(not (seq ... (bind (call close ?h) ... (call use h)))))

(define open (smon 'disk 'cache (-> 'open line (flat symbol?) (flat handle?)) make-handle))
(define close (smon 'disk 'cache (-> 'close line (flat handle?) any/c) (lambda (h) #t)))
(define use (smon 'disk 'cache (-> 'use line (flat handle?) (flat symbol?)) handle-name))

(define capacity 3)
(define entries '())
(define last-entry #f)

(define (all-but-last items)
  (if (null? (cdr items)) '() (cons (car items) (all-but-last (cdr items)))))

(define (evict!)
  (close (cdr (list-ref entries (- (length entries) 1))))
  (set! entries (all-but-last entries)))

(define (load! name)
  (when (= (length entries) capacity) (evict!))
  (let ((entry (cons name (open name))))
    (set! entries (cons entry entries))
    entry))

(define (lookup name)
  (cond ((and last-entry (eq? (car last-entry) name)) (cdr last-entry))
        ((assq name entries) => (lambda (entry) (set! last-entry entry) (cdr entry)))
        (else (cdr (load! name)))))

(define names '#(a b c d e f g h))

(define (any-name)
  (let pick ((bits 3) (index 0))
    (if (zero? bits)
        (vector-ref names index)
        (pick (- bits 1) (+ (* 2 index) (if (flip) 1 0))))))

(define served 0)

(define (serve)
  (use (lookup (any-name)))
  (set! served (+ served 1)))

(let more ()
  (when (flip) (serve) (more)))
(for-each (lambda (entry) (close (cdr entry))) entries)
(display served)
