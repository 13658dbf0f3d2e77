;; Persistent AVL maps and leftist heaps, used for shortest paths, a minimum spanning tree,
;; topological order and strongly connected components.

(import (scheme base) (scheme cxr) (scheme write))

(define (reduce-from state step items)
  (if (null? items) state (reduce-from (step state (car items)) step (cdr items))))

(define (show label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

;;; AVL maps with numeric keys. The empty map is #f.

(define-record-type node
  (make-node entry left right height)
  node?
  (entry node-entry)
  (left node-left)
  (right node-right)
  (height node-height))

(define (node-key tree) (car (node-entry tree)))
(define (height tree) (if tree (node-height tree) 0))
(define (tilt tree) (- (height (node-right tree)) (height (node-left tree))))

(define (join entry left right)
  (make-node entry left right (+ 1 (max (height left) (height right)))))

(define (rotate-left tree)
  (let ((pivot (node-right tree)))
    (join (node-entry pivot)
          (join (node-entry tree) (node-left tree) (node-left pivot))
          (node-right pivot))))

(define (rotate-right tree)
  (let ((pivot (node-left tree)))
    (join (node-entry pivot)
          (node-left pivot)
          (join (node-entry tree) (node-right pivot) (node-right tree)))))

(define (balance entry left right)
  (case (- (height right) (height left))
    ((2) (rotate-left (join entry left (if (negative? (tilt right)) (rotate-right right) right))))
    ((-2) (rotate-right (join entry (if (positive? (tilt left)) (rotate-left left) left) right)))
    (else (join entry left right))))

(define (map-ref tree key default)
  (cond ((not tree) default)
        ((< key (node-key tree)) (map-ref (node-left tree) key default))
        ((> key (node-key tree)) (map-ref (node-right tree) key default))
        (else (cdr (node-entry tree)))))

;; Replaces the subtree rooted at key, or the empty place where it belongs, with (change subtree).
(define (map-edit tree key change)
  (cond ((or (not tree) (= key (node-key tree))) (change tree))
        ((< key (node-key tree))
         (balance (node-entry tree) (map-edit (node-left tree) key change) (node-right tree)))
        (else
         (balance (node-entry tree) (node-left tree) (map-edit (node-right tree) key change)))))

(define (map-set tree key value)
  (map-edit tree key
            (lambda (old)
              (join (cons key value) (and old (node-left old)) (and old (node-right old))))))

(define (least-entry tree)
  (if (node-left tree) (least-entry (node-left tree)) (node-entry tree)))

(define (map-delete tree key)
  (map-edit tree key
            (lambda (old)
              (cond ((not old) #f)
                    ((not (node-right old)) (node-left old))
                    (else
                     (let ((next (least-entry (node-right old))))
                       (balance next (node-left old) (map-delete (node-right old) (car next)))))))))

(define (map->list tree)
  (let walk ((tree tree) (later '()))
    (if tree
        (walk (node-left tree) (cons (node-entry tree) (walk (node-right tree) later)))
        later)))

(define (map-keys tree)
  (map car (map->list tree)))

(define (balanced? tree)
  (or (not tree)
      (and (<= -1 (tilt tree) 1) (balanced? (node-left tree)) (balanced? (node-right tree)))))

;;; Leftist heaps of lists, ordered by their first elements. The empty heap is #f.

(define-record-type heap
  (make-heap rank top left right)
  heap?
  (rank heap-rank)
  (top heap-top)
  (left heap-left)
  (right heap-right))

(define (rank h) (if h (heap-rank h) 0))

(define (heap-merge a b)
  (cond ((not a) b)
        ((not b) a)
        ((< (car (heap-top b)) (car (heap-top a))) (heap-merge b a))
        (else
         (let ((kept (heap-left a))
               (merged (heap-merge (heap-right a) b)))
           (if (< (rank kept) (rank merged))
               (make-heap (+ (rank kept) 1) (heap-top a) merged kept)
               (make-heap (+ (rank merged) 1) (heap-top a) kept merged))))))

(define (heap-push h item) (heap-merge h (make-heap 1 item #f #f)))
(define (heap-pop h) (heap-merge (heap-left h) (heap-right h)))

(define (heap-sort items)
  (let drain ((h (reduce-from #f heap-push items)))
    (if h (cons (heap-top h) (drain (heap-pop h))) '())))

;;; An edge is (weight from to). A graph maps each vertex to its outgoing edges.

(define (edge-weight edge) (car edge))
(define (edge-from edge) (cadr edge))
(define (edge-to edge) (caddr edge))
(define (flip edge) (list (edge-weight edge) (edge-to edge) (edge-from edge)))
(define (outgoing graph vertex) (map-ref graph vertex '()))

(define (edges->graph edges)
  (reduce-from #f
               (lambda (graph edge)
                 (map-set graph (edge-from edge) (cons edge (outgoing graph (edge-from edge)))))
               edges))

;; Maps each reachable vertex to its distance followed by the path that leads to it.
(define (shortest-paths graph source)
  (let search ((frontier (heap-push #f (list 0 source))) (settled #f))
    (if frontier
        (let* ((distance (car (heap-top frontier)))
               (trail (cdr (heap-top frontier)))
               (vertex (car trail)))
          (define (extend h edge)
            (heap-push h `(,(+ distance (edge-weight edge)) ,(edge-to edge) ,@trail)))
          (if (map-ref settled vertex #f)
              (search (heap-pop frontier) settled)
              (search (reduce-from (heap-pop frontier) extend (outgoing graph vertex))
                      (map-set settled vertex (list distance (reverse trail))))))
        settled)))

(define (spanning-tree edges vertex-count)
  (define parents (make-vector vertex-count #f))
  (define (root vertex)
    (cond ((vector-ref parents vertex)
           => (lambda (parent)
                (let ((top (root parent)))
                  (vector-set! parents vertex top)
                  top)))
          (else vertex)))
  (define (consider chosen edge)
    (let* ((a (root (edge-from edge)))
           (b (root (edge-to edge))))
      (cond ((= a b) chosen)
            (else (vector-set! parents a b)
                  (cons edge chosen)))))
  (reverse (reduce-from '() consider (heap-sort edges))))

;; Returns a procedure that conses the unvisited vertices reachable from a vertex onto a list,
;; the last one to be finished coming first.
(define (make-explorer graph)
  (define visited #f)
  (define (explore finished vertex)
    (cond ((map-ref visited vertex #f) finished)
          (else
           (set! visited (map-set visited vertex #t))
           (cons vertex (reduce-from finished explore (map edge-to (outgoing graph vertex)))))))
  explore)

(define (topological-order edges)
  (let ((graph (edges->graph edges)))
    (reduce-from '() (make-explorer graph) (map-keys graph))))

(define (strong-components edges)
  (let ((explore (make-explorer (edges->graph (map flip edges)))))
    (define (add-component components vertex)
      (let ((component (explore '() vertex)))
        (if (null? component) components (cons component components))))
    (reverse (reduce-from '() add-component (topological-order edges)))))

;;; Examples

(define squares
  (reduce-from #f (lambda (tree n) (map-set tree n (* n n))) '(1 2 3 9 8 5 4 7)))

(define pruned (reduce-from squares map-delete '(5 1 42 9 8)))

(define roads
  '((7 0 1) (2 0 2) (3 2 1) (4 1 3) (9 2 4) (1 3 4)))

(show "keys" (map-keys squares))
(show "height and balance" (list (height squares) (balanced? squares)))
(show "after deletions" (map->list pruned))
(show "height and balance" (list (height pruned) (balanced? pruned)))
(show "old and new versions" (list (map-ref squares 5 'absent) (map-ref pruned 5 'absent)))
(show "heap sort" (heap-sort '((3 c) (1 a) (4 d) (2 b))))
(for-each (lambda (entry) (show "vertex, distance, path" entry))
          (map->list (shortest-paths (edges->graph roads) 0)))

(let ((tree (spanning-tree roads 5)))
  (show "spanning tree" tree)
  (show "total weight" (apply + (map edge-weight tree))))

(show "topological order" (topological-order roads))
(show "strong components"
      (strong-components '((1 0 1) (1 1 2) (1 2 0) (1 2 3) (1 3 4) (1 4 3) (1 4 5))))
