;; The syntax of R7RS §7.1, with this expander's extensions. form_grammar.hpp has the notation. It
;; may allow more than the expander does, and never less.

(<text> (<form> ...))
(<form>
 (define <name>) (define <name> <expr>) (define <header> <form> <form> ...)
 (define-values <formals> <expr>)
 (define-syntax <name> <transformer>)
 (<distinct> (define-record-type <name> (<name> (<both> <known> <new>) ...) <name> <field> ...))
 (begin <form> ...)
 (import <import-set> ...)
 (define-library <library-name> <declaration> ...)
 <expr>)
(<header> (<distinct> (<name-or-header> <new> ...)) (<distinct> (<name-or-header> <new> ... . <new>)))
(<name-or-header> <name> <header>)
(<formals> <name> (<distinct> (<new> ...)) (<distinct> (<new> ... . <new>)))
(<field> (<new-field>) (<new-field> <name>) (<new-field> <name> <name>))

(<expr>
 <variable> <constant> (quote <any>) (quasiquote <any>)
 (lambda <formals> <form> <form> ...) (λ <formals> <form> <form> ...)
 (case-lambda (<formals> <form> <form> ...) ...)
 (if <expr> <expr>) (if <expr> <expr> <expr>)
 (set! <variable> <expr>)
 (begin <form> ...) (time <form> <form> ...)
 (delay <expr>) (delay-force <expr>)
 (let <bindings> <form> <form> ...) (let <name> <bindings> <form> <form> ...)
 (let* ((<name> <expr>) ...) <form> <form> ...)
 (letrec <bindings> <form> <form> ...) (letrec* <bindings> <form> <form> ...)
 (let-values ((<formals> <expr>) ...) <form> <form> ...)
 (let*-values ((<formals> <expr>) ...) <form> <form> ...)
 (do (<distinct> (<stepped> ...)) (<expr> <form> ...) <form> ...)
 (cond <cond-clause> ...) (cond <cond-clause> ... (else <form> ...))
 (case <expr> <case-clause> ...) (case <expr> <case-clause> ... <last-case-clause>)
 (and <expr> ...) (or <expr> ...)
 (when <expr> <form> <form> ...) (unless <expr> <form> <form> ...)
 (let-syntax ((<name> <transformer>) ...) <any> <any> ...)
 (letrec-syntax ((<name> <transformer>) ...) <any> <any> ...)
 (cond-expand) (cond-expand (<requirement> <any> ...) <any> ...)
 ;; These are ordinary names, unless they are used just so.
 (guard <any> ...) (parameterize <any> ...) (grant <any> ...) (frame <any> ...) (test <any> ...)
 (shift <any> ...) (reset <form> ...)
 (<expr> <expr> ...))
(<bindings> (<distinct> ((<new> <expr>) ...)))
(<stepped> (<new> <expr>) (<new> <expr> <expr>))
(<cond-clause> (<expr> => <expr>) (<expr> <form> ...))
(<case-clause> ((<any> ...) => <expr>) ((<any> ...) <form> ...))
(<last-case-clause> (else => <expr>) (else <form> ...))

(<transformer>
 (syntax-rules (<name> ...) <rule> ...) (syntax-rules <name> (<name> ...) <rule> ...)
 (<known> <any> ...))
(<rule> ((<any> <any> ...) <any>) ((<any> <any> ... . <any>) <any>))

;; What follows the first requirement that decides is never read.
(<requirement>
 <name> (library <library-name>) (not <requirement>)
 (and) (and <requirement> <any> ...) (or) (or <requirement> <any> ...))
(<library-name> (<library-part> <library-part> ...))
(<library-part> <name> <integer>)
(<import-set>
 (only <import-set> <known> ...) (except <import-set> <known> ...)
 (prefix <import-set> <name>) (rename <import-set> (<known> <name>) ...)
 (<imported-part> <imported-part> ...))
(<imported-part> <known> <integer>)
(<declaration>
 (export <export> ...) (import <import-set> ...) (begin <form> ...)
 (include <string> ...) (include-ci <string> ...) (include-library-declarations <string> ...)
 (cond-expand) (cond-expand (<requirement> <any> ...) <any> ...))
(<export> <known> (rename <known> <name>))
