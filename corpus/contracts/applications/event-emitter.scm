;; An emitter never calls a listener that has been removed, even by another listener.
;; No run is blamed. There are few enough to try them all.
(define line (new-timeline))
(tmon line
      '(not (seq ...
                 (bind (call listen _ ?f)
                       (bind (ret listen ?token) ... (ret remove token) ... (call f _))))))

(define listeners '())
(define last-token 0)

(define listen
  (smon 'emitter 'client
        (-> 'listen line (flat symbol?) (-> 'listener line any/c any/c) (flat integer?))
        (lambda (topic listener)
          (set! last-token (+ last-token 1))
          (set! listeners (append listeners (list (vector last-token topic listener #t))))
          last-token)))

(define remove
  (smon 'emitter 'client (-> 'remove line (flat integer?) (flat integer?))
        (lambda (token)
          (for-each (lambda (entry)
                      (when (= (vector-ref entry 0) token) (vector-set! entry 3 #f)))
                    listeners)
          token)))

(define (emit topic . payload)
  (for-each (lambda (entry)
              (when (and (vector-ref entry 3) (eq? (vector-ref entry 1) topic))
                (apply (vector-ref entry 2) payload)))
            listeners))

(define (once topic listener)
  (letrec ((token (listen topic (lambda (value) (remove token) (listener value)))))
    token))

(define seen '())
(define (note value) (set! seen (cons value seen)))

(define logger #f)
(listen 'close (lambda (reason) (remove logger)))
(set! logger (listen 'close note))
(once 'open note)
(listen 'data note)

(for-each (lambda (step)
            (cond ((flip) (emit 'open step))
                  ((flip) (emit 'data (* step step)))
                  (else (emit 'close 'finished))))
          '(1 2 3 4))
(display (length seen))
