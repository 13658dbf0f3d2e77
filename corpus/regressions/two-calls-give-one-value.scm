;; aam-case 1
;; property: worklist-certain-errors-happen
;; allocator: 0cfa
(if (odd? (random 1)) (integer->char 0) (integer->char (char->integer #\a)))
