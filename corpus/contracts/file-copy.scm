;; Two files are open at once, and one outlives the other. It takes 1cfa to tell them apart.
;; No blame is possible.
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

(define from (open "from"))
(define to (open "to"))
(write-to to (read-from from))
(close from)
(write-to to "the end")
(close to)
