;; Blames client.
(define timeline (new-timeline))
(tmon timeline
      '(star (seq (call acquire) (ret acquire _)
                  (star (seq (call use _) (ret use _)))
                  (call release) (ret release _))))

(define total 0)
(define acquire (smon 'lock 'client (-> 'acquire timeline any/c) (lambda () #t)))
(define release (smon 'lock 'client (-> 'release timeline any/c) (lambda () #t)))
(define use
  (smon 'lock 'client (-> 'use timeline (flat integer?) any/c) (lambda (n) (set! total (+ total n)))))

(acquire)
(use 1)
(release)
(use 2)
