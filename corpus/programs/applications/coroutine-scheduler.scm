;; Generators, and cooperative tasks with a simulated clock, channels and locks, all on call/cc.

(import (scheme base) (scheme write))

(define (print-line . items)
  (for-each display items)
  (newline))

;;; Generators

(define finished (list 'finished))

(define (finished? value)
  (eq? value finished))

;; The producer is given a yield procedure; each call of the result runs it up to the next yield.
(define (make-generator producer)
  (define return #f)
  (define (yield value)
    (call/cc (lambda (k)
               (set! resume (lambda () (k #f)))
               (return value))))
  (define (resume)
    (producer yield)
    (set! resume (lambda () (return finished)))
    (resume))
  (lambda ()
    (call/cc (lambda (k)
               (set! return k)
               (resume)))))

(define (leaves tree)
  (make-generator
   (lambda (yield)
     (let walk ((tree tree))
       (if (list? tree) (for-each walk tree) (yield tree))))))

(define (hailstones start)
  (make-generator
   (lambda (yield)
     (let loop ((n start))
       (yield n)
       (unless (= n 1)
         (loop (if (even? n) (quotient n 2) (+ (* 3 n) 1))))))))

(define (running-totals source)
  (make-generator
   (lambda (yield)
     (let loop ((total 0))
       (let ((value (source)))
         (unless (finished? value)
           (yield (+ total value))
           (loop (+ total value))))))))

(define (collect source)
  (let ((value (source)))
    (if (finished? value) '() (cons value (collect source)))))

(define (same-sequence? left right)
  (let* ((a (left))
         (b (right)))
    (and (eqv? a b) (or (finished? a) (same-sequence? left right)))))

;;; Queues

(define-record-type queue
  (queue-of front back)
  queue?
  (front queue-front set-queue-front!)
  (back queue-back set-queue-back!))

(define (make-queue) (queue-of '() '()))
(define (queue-empty? q) (null? (queue-front q)))

(define (enqueue! q item)
  (let ((cell (list item)))
    (if (queue-empty? q) (set-queue-front! q cell) (set-cdr! (queue-back q) cell))
    (set-queue-back! q cell)))

(define (dequeue! q)
  (let ((cell (queue-front q)))
    (set-queue-front! q (cdr cell))
    (car cell)))

;;; The scheduler

(define ready (make-queue))
(define sleepers '())
(define clock 0)
(define unfinished 0)
(define current-name #f)
(define to-scheduler #f)

(define (say . items)
  (apply print-line "  [" clock "] " current-name ": " items))

;; Stops the running task, handing register! a procedure that makes it ready again with a value.
(define (suspend register!)
  (let ((name current-name))
    (call/cc
     (lambda (k)
       (register! (lambda (value) (enqueue! ready (cons name (lambda () (k value))))))
       (to-scheduler #f)))))

(define (pause)
  (suspend (lambda (wake) (wake #f))))

(define (sleep-for duration)
  (define due (+ clock duration))
  (suspend
   (lambda (wake)
     (set! sleepers
           (let insert ((rest sleepers))
             (if (or (null? rest) (< due (caar rest)))
                 (cons (cons due wake) rest)
                 (cons (car rest) (insert (cdr rest)))))))))

;; Returns a procedure that waits for the new task and gives its result.
(define (spawn name body)
  (let ((result '())
        (waiting '()))
    (define (start)
      (set! result (list (body)))
      (set! unfinished (- unfinished 1))
      (for-each (lambda (wake) (wake (car result))) waiting)
      (to-scheduler #f))
    (set! unfinished (+ unfinished 1))
    (enqueue! ready (cons name start))
    (lambda ()
      (if (pair? result)
          (car result)
          (suspend (lambda (wake) (set! waiting (cons wake waiting))))))))

(define (simulate title main)
  (print-line title)
  (set! clock 0)
  (set! unfinished 0)
  (spawn 'main main)
  (let loop ()
    (cond ((not (queue-empty? ready))
           (let ((task (dequeue! ready)))
             (set! current-name (car task))
             (call/cc (lambda (k) (set! to-scheduler k) ((cdr task))))
             (loop)))
          ((pair? sleepers)
           (set! clock (caar sleepers))
           ((cdar sleepers) #f)
           (set! sleepers (cdr sleepers))
           (loop))
          ((zero? unfinished) (print-line "  all done at " clock))
          (else (print-line "  deadlock with " unfinished " tasks blocked")))))

;;; Unbuffered channels: whichever side arrives first waits for the other.

(define-record-type channel
  (channel-of senders receivers)
  channel?
  (senders channel-senders)
  (receivers channel-receivers))

(define (make-channel) (channel-of (make-queue) (make-queue)))

(define (send! ch value)
  (if (queue-empty? (channel-receivers ch))
      (suspend (lambda (wake) (enqueue! (channel-senders ch) (cons value wake))))
      ((dequeue! (channel-receivers ch)) value)))

(define (receive! ch)
  (if (queue-empty? (channel-senders ch))
      (suspend (lambda (wake) (enqueue! (channel-receivers ch) wake)))
      (let ((sender (dequeue! (channel-senders ch))))
        ((cdr sender) #f)
        (car sender))))

;;; A lock is a procedure that runs a thunk while no other task holds it.

(define (make-lock)
  (let ((held? #f)
        (waiting (make-queue)))
    (lambda (thunk)
      (if held?
          (suspend (lambda (wake) (enqueue! waiting wake)))
          (set! held? #t))
      (let ((result (thunk)))
        (if (queue-empty? waiting) (set! held? #f) ((dequeue! waiting) #f))
        result))))

;;; Scenarios

(define (take-turns)
  (define (chatter words)
    (lambda () (for-each (lambda (word) (say word) (pause)) words)))
  (spawn 'letters (chatter '(a b c)))
  (spawn 'digits (chatter '(1 2))))

(define (worker-pool)
  (define jobs (make-channel))
  (define (worker)
    (let loop ((total 0))
      (let ((job (receive! jobs)))
        (cond (job (sleep-for job)
                   (say "finished a job of length " job)
                   (loop (+ total job)))
              (else total)))))
  (let* ((first (spawn 'first worker))
         (second (spawn 'second worker)))
    (for-each (lambda (job) (send! jobs job)) '(5 2 4 3 1 #f #f))
    (let* ((a (first))
           (b (second)))
      (say "workloads " a " and " b))))

(define (deposits protect)
  (define balance 0)
  (define (deposit amount)
    (lambda ()
      (protect (lambda ()
                 (let ((seen balance))
                   (sleep-for 1)
                   (set! balance (+ seen amount)))))))
  (lambda ()
    (let* ((small (spawn 'small (deposit 1)))
           (large (spawn 'large (deposit 100))))
      (small)
      (large)
      (say "balance " balance))))

(define (opposite-orders)
  (define (grab outer inner)
    (lambda () (outer (lambda () (say "holding one lock") (pause) (inner pause)))))
  (let ((pen (make-lock))
        (paper (make-lock)))
    (spawn 'writer (grab pen paper))
    (spawn 'painter (grab paper pen))))

(print-line "hailstones: " (collect (hailstones 6)))
(print-line "running totals: " (collect (running-totals (leaves '(1 (2 (3)) () 4)))))
(print-line "same leaves: " (same-sequence? (leaves '(a (b c))) (leaves '((a b) (c)))))
(print-line "same leaves: " (same-sequence? (leaves '(a (b c))) (leaves '(a b))))
(simulate "taking turns" take-turns)
(simulate "worker pool" worker-pool)
(simulate "lost update" (deposits (lambda (thunk) (thunk))))
(simulate "locked update" (deposits (make-lock)))
(simulate "locks in opposite orders" opposite-orders)
