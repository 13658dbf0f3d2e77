;; aam-case 1
;; property: analyzer-covers-run
;; allocator: 0cfa
0
