;; A pool of connections. One that has been given back is not used until it is taken again.
;; No run is blamed. There are few enough to try them all.
(define-record-type connection
  (make-connection id queries)
  connection?
  (id connection-id)
  (queries connection-queries set-connection-queries!))

(define line (new-timeline))
(tmon line
      '(not (seq ...
                 (bind (call give-back ?c)
                       (star (! (ret take c)))
                       (or (call query c _) (call give-back c))))))

(define idle (map (lambda (id) (make-connection id 0)) '(1 2 3)))

(define (connection-or-false? x) (or (not x) (connection? x)))

(define take
  (smon 'pool 'client (-> 'take line (flat connection-or-false?))
        (lambda ()
          (and (pair? idle)
               (let ((first (car idle)))
                 (set! idle (cdr idle))
                 first)))))

(define give-back
  (smon 'pool 'client (-> 'give-back line (flat connection?) any/c)
        (lambda (c) (set! idle (append idle (list c))))))

(define query
  (smon 'pool 'client (-> 'query line (flat connection?) (flat symbol?) any/c)
        (lambda (c table)
          (set-connection-queries! c (+ (connection-queries c) 1))
          (cdr (assq table '((users . 12) (orders . 40) (items . 7)))))))

(define (with-connection use)
  (let ((c (take)))
    (and c
         (let ((result (use c)))
           (give-back c)
           result))))

(define (report c)
  (+ (query c 'users)
     (if (flip) (with-connection (lambda (other) (query other 'orders))) 0)))

(define (serve requests)
  (do ((left requests (- left 1))
       (total 0 (+ total (with-connection (if (flip) report (lambda (c) (query c 'items)))))))
      ((zero? left) total)))

(display (serve 5))
(newline)
