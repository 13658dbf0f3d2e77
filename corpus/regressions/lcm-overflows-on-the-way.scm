;; aam-case 1
;; property: abstract-delta-covers-concrete
;; allocator: 0cfa
(lcm -5 8.988465674311579e307 0)
