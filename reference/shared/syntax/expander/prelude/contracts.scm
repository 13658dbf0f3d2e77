;; The forms of Figure 40, for `aam contracts`. Each call of one gets a copy, so (%monitor 'here) is the
;; place of that call. A contract holds a procedure of a site, the two parties and a value.

(define %contract:flip
  (lambda () (%monitor 'flip)))

(define %contract:new-timeline
  (lambda () (vector '%timeline (%monitor 'timeline))))

(define %contract:tmon
  (lambda (timeline contract) (%monitor 'attach timeline contract)))

(define %contract:smon
  (lambda (provider consumer contract value)
    (%monitor 'expect '(symbol symbol contract) provider consumer contract)
    ((vector-ref contract 1) (%monitor 'here) provider consumer value)))

(define %contract:any/c
  (vector '%contract (lambda (site provider consumer value) value)))

(define %contract:flat
  (lambda (test)
    (vector '%contract
            (lambda (site provider consumer value)
              (if (test value) value (%monitor 'blame site provider value))))))

(define %contract:cons/c
  (lambda (first rest)
    (%monitor 'expect '(contract contract) first rest)
    (vector '%contract
            (lambda (site provider consumer value)
              (unless (pair? value) (%monitor 'blame site provider value))
              (cons ((vector-ref first 1) site provider consumer (car value))
                    ((vector-ref rest 1) site provider consumer (cdr value)))))))

(define %contract:->
  (lambda parts
    (apply %monitor 'expect '(symbol timeline contract) parts)
    (let* ((label (car parts))
           (timeline (cadr parts))
           (checks (reverse (%each (lambda (contract) (vector-ref contract 1)) (cddr parts))))
           (range (car checks))
           (domains (reverse (cdr checks)))
           (count (length domains)))
      (vector
       '%contract
       (lambda (site provider consumer inner)
         (define (wrapper . arguments)
           (let* ((site (%monitor 'enter wrapper consumer arguments))
                  (checked (let next ((checks domains) (rest arguments))
                             (if (null? rest)
                                 '()
                                 (cons ((car checks) site consumer provider (car rest))
                                       (next (cdr checks) (cdr rest)))))))
             (%monitor 'call site consumer timeline wrapper checked)
             (let ((result (range site provider consumer (apply inner checked))))
               (%monitor 'return site provider timeline wrapper result)
               result)))
         (%monitor 'wrap site provider inner wrapper label count)
         wrapper)))))
