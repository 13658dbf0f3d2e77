;; An access check that is proved to fail (§4.3.2). The trusted procedure has returned by the time of
;; the check, so only the frame of the untrusted code is on the stack.

(define (read-file) (test (read) 'contents 'denied))
(define (trusted-lookup) (grant (read) read-file))
(define (applet service) (frame (draw) ((service))))

(applet trusted-lookup)
