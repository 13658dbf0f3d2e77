;; An access check that is proved to pass (§4.3.2). Untrusted code is denied `read`, but calls a
;; trusted procedure that grants it again, in tail position.

(define (read-file) (test (read) 'contents (error "access denied")))
(define (trusted-read) (grant (read) (read-file)))
(define (applet service) (frame (draw) (service)))

(applet trusted-read)
