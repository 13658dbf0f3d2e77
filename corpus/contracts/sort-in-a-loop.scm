;; Any number of calls, each on the result of the last.
;; No blame is possible.
(define (all-positive? xs)
  (or (null? xs) (and (pair? xs) (integer? (car xs)) (positive? (car xs)) (all-positive? (cdr xs)))))

(define timeline (new-timeline))
(tmon timeline
      '(and (not (seq ... (call sort _ _) (star (! (ret sort _))) (call sort _ _)))
            (not (seq ... (bind (call sort ?cmp _) ... (ret sort _) ... (call cmp _ _))))))

(define sort/c
  (-> 'sort timeline
      (-> 'comparator timeline (flat positive?) (flat positive?) (flat boolean?))
      (flat all-positive?)
      (flat all-positive?)))

(define (insertion-sort before? xs)
  (define (insert x sorted)
    (cond ((null? sorted) (list x))
          ((before? x (car sorted)) (cons x sorted))
          (else (cons (car sorted) (insert x (cdr sorted))))))
  (let next ((xs xs) (sorted '()))
    (if (null? xs) sorted (next (cdr xs) (insert (car xs) sorted)))))

(define sort (smon 'sorter 'client sort/c insertion-sort))

(let again ((xs '(2 1)))
  (when (flip) (again (sort <= xs))))
