;; A producer and a consumer share a ring of four places, under a lock that is not re-entrant.
;; No blame is possible.
(define line (new-timeline))
(tmon line
      '(star (seq (call lock) (ret lock _)
                  (star (or (seq (call enqueue _) (ret enqueue _)) (seq (call dequeue) (ret dequeue _))))
                  (call unlock) (ret unlock _))))

(define size 4)
(define places (make-vector size 0))
(define head 0)
(define used 0)

(define (full?) (= used size))
(define (empty?) (zero? used))

(define lock (smon 'ring 'worker (-> 'lock line any/c) (lambda () #t)))
(define unlock (smon 'ring 'worker (-> 'unlock line any/c) (lambda () #t)))

(define enqueue
  (smon 'ring 'worker (-> 'enqueue line (flat integer?) any/c)
        (lambda (item)
          (vector-set! places (modulo (+ head used) size) item)
          (set! used (+ used 1)))))

(define dequeue
  (smon 'ring 'worker (-> 'dequeue line (flat integer?))
        (lambda ()
          (let ((item (vector-ref places head)))
            (set! head (modulo (+ head 1) size))
            (set! used (- used 1))
            item))))

(define (locked thunk) (dynamic-wind lock thunk unlock))

(define produced 0)
(define consumed 0)

(define (producer)
  (locked (lambda ()
            (unless (full?)
              (set! produced (+ produced 1))
              (enqueue produced)))))

(define (consumer)
  (call/cc
   (lambda (leave)
     (locked (lambda ()
               (when (empty?) (leave 'starved))
               (set! consumed (+ consumed (dequeue))))))))

(let schedule ()
  (if (flip) (producer) (consumer))
  (when (flip) (schedule)))
(display consumed)
