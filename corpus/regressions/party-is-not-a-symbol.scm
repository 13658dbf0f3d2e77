;; aam-case 1
;; property: contract-machine-blames-exactly
;; allocator: fresh
;; The judge's own wrappers once took any value for a party, and it crashed on reading their blame.
(smon 0 'client (flat zero?) 1)
