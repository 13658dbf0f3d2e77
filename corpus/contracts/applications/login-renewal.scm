;; A client renews its login after every hundred requests, and sends one more before it logs in again.
;; Blames client.
(define line (new-timeline))
(tmon line
      '(star (seq (call log-in _) (ret log-in _)
                  (star (seq (call request _ _) (ret request _)))
                  (call log-out) (ret log-out _))))

(define accounts '(("root" . admin) ("visitor" . guest)))
(define role #f)

(define log-in
  (smon 'server 'client (-> 'log-in line (flat string?) (flat symbol?))
        (lambda (user)
          (set! role (cdr (assoc user accounts)))
          role)))

(define log-out
  (smon 'server 'client (-> 'log-out line any/c) (lambda () (set! role #f))))

(define request
  (smon 'server 'client (-> 'request line (flat symbol?) (flat integer?) (flat symbol?))
        (lambda (verb item)
          (case verb
            ((get) 'ok)
            ((delete) (if (eq? role 'admin) 'ok 'forbidden))
            (else 'unknown)))))

(define lifetime 100)
(define sent 0)
(define refused 0)

(define (flush-statistics) (request 'get refused))

(define (renew user)
  (log-out)
  (when (positive? refused) (flush-statistics))
  (log-in user)
  (set! sent 0))

(define (send user verb item)
  (when (= sent lifetime) (renew user))
  (set! sent (+ sent 1))
  (when (eq? (request verb item) 'forbidden) (set! refused (+ refused 1))))

(let ((user (if (flip) "root" "visitor")))
  (log-in user)
  (do ((item 0 (+ item 1))) ((not (flip)))
    (send user (if (flip) 'get 'delete) item))
  (log-out))
(display refused)
