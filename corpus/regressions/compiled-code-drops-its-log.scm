;; aam-case 1
;; property: unwidened-compiled-matches-reference
;; allocator: fresh
;; Compiled code keeps the log that it is given (Appendix 9.5).
(0 0)
