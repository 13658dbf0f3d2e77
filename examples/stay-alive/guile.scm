;; Guile as a tool that stays alive:
;;
;;   aam fuzz --stay-alive --interpreter 'guile --no-auto-compile examples/stay-alive/guile.scm'
(use-modules (ice-9 rdelim))

(define (run-program path)
  (let ((module (make-fresh-user-module))
        (input (string-append (string-drop-right path 4) ".in")))
    (with-input-from-file input
      (lambda ()
        (call-with-input-file path
          (lambda (port)
            (do ((form (read port) (read port))) ((eof-object? form))
              (eval form module))))))))

(do ((path (read-line) (read-line))) ((eof-object? path))
  (let ((status (catch #t
                  (lambda () (run-program path) 0)
                  (lambda (key . details)
                    (print-exception (current-error-port) #f key details)
                    (force-output (current-error-port))
                    1))))
    (format #t "aam-status ~a~%" status)
    (force-output)))
