;; aam-case 1
;; property: contract-machine-blames-exactly
;; allocator: fresh
;; This is an error at cons/c, and so nobody is blamed.
(smon 'server 'client (cons/c 0 0) 1)
