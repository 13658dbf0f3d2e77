;; A job is retried after a timeout. The second kind of failure skips the release of the lock.
;; Blames scheduler.
(define line (new-timeline))
(tmon line '(star (seq (call acquire _) (ret acquire _) (call release _) (ret release _))))

(define-record-type job
  (make-job name tries)
  job?
  (name job-name)
  (tries job-tries set-job-tries!))

(define holder #f)

(define acquire
  (smon 'lock 'scheduler (-> 'acquire line (flat job?) any/c) (lambda (job) (set! holder job))))

(define release
  (smon 'lock 'scheduler (-> 'release line (flat (lambda (job) (eq? job holder))) any/c)
        (lambda (job) (set! holder #f))))

(define (work job)
  (cond ((flip) 'finished)
        ((< (job-tries job) 3) (raise 'timeout))
        (else (error "the job keeps failing:" (job-name job)))))

(define queue (map (lambda (name) (make-job name 0)) '(backup index mail)))
(define failed '())

(define (requeue! job)
  (set-job-tries! job (+ (job-tries job) 1))
  (set! queue (append queue (list job))))

(define (run job)
  (guard (problem
          ((eq? problem 'timeout)
           (release job)
           (requeue! job))
          ((error-object? problem)
           (set! failed (cons (error-object-irritants problem) failed))))
    (acquire job)
    (work job)
    (release job)))

(let drain ()
  (unless (null? queue)
    (let ((job (car queue)))
      (set! queue (cdr queue))
      (run job)
      (drain))))
(display failed)
(newline)
