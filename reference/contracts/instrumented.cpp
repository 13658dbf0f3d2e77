#include "aam/reference/contracts/instrumented.hpp"

#include <fmt/core.h>

namespace aam::contracts {
namespace {

// A contract is a function of the two parties and a value, which gives the value to use in its
// place.
constexpr std::string_view kWrappers = R"scheme(
(define (aam:try procedure arguments) (apply procedure arguments) (error "it takes them"))
(define aam:wrappers '())
(define (display value) (void))
(define (newline) (void))
(define (flip)
  (and (pair? aam:flips)
       (let ((first (car aam:flips))) (set! aam:flips (cdr aam:flips)) first)))

(define aam:labels '())
(define aam:numbers '())
(define (aam:data value)
  (cond ((pair? value)
         (let* ((first (aam:data (car value))) (rest (aam:data (cdr value))))
           (list 'cons first rest)))
        ((or (symbol? value) (null? value)) (list 'quote value))
        ((eq? value (void)) '(void))
        ((not (or (number? value) (string? value) (boolean? value)))
         (unless (assq value aam:numbers)
           (set! aam:numbers
                 (cons (cons value (if (null? aam:numbers) 1 (+ (cdar aam:numbers) 1))) aam:numbers)))
         (cons 'fn (cons (cdr (assq value aam:numbers))
                         (cond ((assq value aam:labels) => cdr) (else '())))))
        (else value)))
(define (aam:each f xs ys)
  (if (null? xs) '() (let ((first (f (car xs) (car ys)))) (cons first (aam:each f (cdr xs) (cdr ys))))))
(define (aam:send timeline party kind parts)
  (write (list 'event (vector-ref timeline 0) party
               (cons kind (aam:each (lambda (part _) (aam:data part)) parts parts)))))
(define (aam:blame party) (write (list 'blame party)) (error "blame"))

(define aam:timelines 0)
(define (new-timeline) (set! aam:timelines (+ aam:timelines 1)) (vector aam:timelines))
(define (aam:timeline? value) (number? (vector-ref value 0)))
(define (aam:contract? value) (procedure? (vector-ref value 0)))
(define (aam:expect . tests) (if (memq #f tests) (error "wrong type")))
(define (tmon timeline contract)
  (aam:expect (aam:timeline? timeline))
  (write (list 'attach (vector-ref timeline 0) contract)))

(define (smon provider consumer contract value)
  (aam:expect (symbol? provider) (symbol? consumer))
  ((vector-ref contract 0) provider consumer value))
(define any/c (vector (lambda (provider consumer value) value)))
(define (flat test)
  (vector (lambda (provider consumer value) (if (test value) value (aam:blame provider)))))
(define (cons/c first rest)
  (aam:expect (aam:contract? first) (aam:contract? rest))
  (vector (lambda (provider consumer value)
            (unless (pair? value) (aam:blame provider))
            (let ((checked (smon provider consumer first (car value))))
              (cons checked (smon provider consumer rest (cdr value)))))))
(define (-> label timeline . contracts)
  (define (domains contracts)
    (if (null? (cdr contracts)) '() (cons (car contracts) (domains (cdr contracts)))))
  (define (range contracts) (if (null? (cdr contracts)) (car contracts) (range (cdr contracts))))
  (define (same-length? xs ys)
    (if (and (pair? xs) (pair? ys)) (same-length? (cdr xs) (cdr ys)) (eq? xs ys)))
  (apply aam:expect (symbol? label) (aam:timeline? timeline) (pair? contracts)
         (map aam:contract? contracts))
  (vector
   (lambda (provider consumer inner)
     (define (wrapper . arguments)
       (unless (same-length? arguments (domains contracts)) (aam:blame consumer))
       (let ((checked (aam:each (lambda (contract argument) (smon consumer provider contract argument))
                                (domains contracts) arguments)))
         (aam:send timeline consumer 'call (cons wrapper checked))
         (let ((result (smon provider consumer (range contracts) (apply inner checked))))
           (aam:send timeline provider 'ret (list wrapper result))
           result)))
     (unless (procedure? inner) (aam:blame provider))
     (write (list 'wrap provider))
     (set! aam:probed (- aam:probed 1))
     (if (= aam:probed -1)
         (let ((known (assq inner aam:wrappers)))
           (cond ((not known) (aam:try inner (domains contracts)))
                 ((same-length? (cdr known) contracts) (aam:try list '()))
                 (else (aam:try car '())))))
     (set! aam:wrappers (cons (cons wrapper contracts) aam:wrappers))
     (set! aam:labels (cons (list wrapper label) aam:labels))
     wrapper)))
)scheme";

}  // namespace

std::string instrumented(const std::string& program, const std::vector<bool>& flips,
                         std::optional<std::size_t> probed) {
  std::string choices;
  for (const bool flip : flips) choices += flip ? " #t" : " #f";
  return fmt::format("(define aam:flips '({})) (define aam:probed {}){}{}", choices,
                     probed ? std::to_string(*probed) : "-1", kWrappers, program);
}

}  // namespace aam::contracts
