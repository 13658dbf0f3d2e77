;; Blames client.
(define (open name)
  (define timeline (new-timeline))
  (define contents "")
  (tmon timeline '(seq (star (! (ret close _))) (ret close _)))
  (smon 'file-system 'client
        (cons/c (-> 'read timeline (flat string?))
                (cons/c (-> 'write timeline (flat string?) any/c) (-> 'close timeline any/c)))
        (cons (lambda () contents)
              (cons (lambda (text) (set! contents text)) (lambda () 'closed)))))

(define (read-from file) ((car file)))
(define (write-to file text) ((cadr file) text))
(define (close file) ((cddr file)))

(define file (open "notes"))
(write-to file "hello")
(close file)
(read-from file)
