#include "aam/reference/shared/syntax/expander/prelude.hpp"

#include <utility>

namespace aam {
namespace {

constexpr std::pair<std::string_view, std::string_view> kPrelude[] = {
    {"map", R"scheme(
      (case-lambda
        ((f xs)
         (let next ((xs xs))
           (if (null? xs) '() (cons (f (car xs)) (next (cdr xs))))))
        ((f xs ys)
         (let next ((xs xs) (ys ys))
           (if (or (null? xs) (null? ys))
               '()
               (cons (f (car xs) (car ys)) (next (cdr xs) (cdr ys))))))
        ((f xs . more)
         (let next ((lists (cons xs more)))
           (if (memq '() lists)
               '()
               (cons (apply f (%each car lists)) (next (%each cdr lists))))))))scheme"},
    {"for-each", R"scheme(
      (case-lambda
        ((f xs)
         (do ((xs xs (cdr xs))) ((null? xs)) (f (car xs))))
        ((f xs ys)
         (do ((xs xs (cdr xs)) (ys ys (cdr ys))) ((or (null? xs) (null? ys)))
           (f (car xs) (car ys))))
        ((f xs . more)
         (do ((lists (cons xs more) (%each cdr lists))) ((memq '() lists))
           (apply f (%each car lists))))))scheme"},
    {"%each", R"scheme(
      (lambda (f xs)
        (let next ((xs xs))
          (if (null? xs) '() (cons (f (car xs)) (next (cdr xs)))))))scheme"},
    // The usual counts have clauses of their own, since an analysis loses count through `apply`.
    {"vector-map", R"scheme(
      (case-lambda
        ((f xs) (list->vector (map f (vector->list xs))))
        ((f xs ys) (list->vector (map f (vector->list xs) (vector->list ys))))
        ((f xs . more)
         (list->vector (apply map f (vector->list xs) (%each vector->list more))))))scheme"},
    {"vector-for-each", R"scheme(
      (case-lambda
        ((f xs) (for-each f (vector->list xs)))
        ((f xs ys) (for-each f (vector->list xs) (vector->list ys)))
        ((f xs . more)
         (apply for-each f (vector->list xs) (%each vector->list more)))))scheme"},
    {"string-for-each", R"scheme(
      (case-lambda
        ((f xs) (for-each f (string->list xs)))
        ((f xs ys) (for-each f (string->list xs) (string->list ys)))
        ((f xs . more)
         (apply for-each f (string->list xs) (%each string->list more)))))scheme"},

    {"call-with-values", R"scheme(
      (lambda (producer consumer) (apply consumer (%values->list (producer)))))scheme"},
    {"force", R"scheme(
      (lambda (promise)
        (if (promise? promise)
            (let ((thunk (%promise-thunk promise)))
              (if thunk (%fulfil! promise (thunk)))
              (%promise-value promise))
            promise)))scheme"},
    {"make-promise", R"scheme(
      (lambda (value) (if (promise? value) value (delay value))))scheme"},

    // The (before . after) thunks of the calls to dynamic-wind that are under way, latest first.
    {"%winders", "'()"},
    {"dynamic-wind", R"scheme(
      (lambda (before during after)
        (before)
        (let ((outside %winders))
          (set! %winders (cons (cons before after) outside))
          (let ((result (during)))
            (set! %winders outside)
            (after)
            result))))scheme"},
    // What call/cc means in a program that mentions dynamic-wind.
    {"%winding-call/cc", R"scheme(
      (lambda (receiver)
        (let ((wanted %winders))
          (%call/cc
           (lambda (resume)
             (receiver (lambda results (%wind-to wanted) (apply resume results))))))))scheme"},
    {"%wind-to", R"scheme(
      (lambda (wanted)
        (let travel ((from %winders) (to wanted))
          (cond ((eq? from to))
                ((and (pair? from) (> (length from) (length to)))
                 (set! %winders (cdr from))
                 ((cdar from))
                 (travel (cdr from) to))
                ((pair? to)
                 (travel from (cdr to))
                 ((caar to))
                 (set! %winders to))))))scheme"},

    {"call-with-port", R"scheme(
      (lambda (port use) (let ((result (use port))) (close-port port) result)))scheme"},
    {"call-with-input-file", R"scheme(
      (lambda (name use) (call-with-port (open-input-file name) use)))scheme"},
    {"call-with-output-file", R"scheme(
      (lambda (name use) (call-with-port (open-output-file name) use)))scheme"},
    {"call-with-output-string", R"scheme(
      (lambda (use) (let ((port (open-output-string))) (use port) (get-output-string port))))scheme"},
    {"%with-port", R"scheme(
      (lambda (port thunk)
        (let ((other port))
          (define (exchange) (set! other (%exchange-port! other)))
          (dynamic-wind exchange thunk exchange))))scheme"},
    {"with-input-from-file", R"scheme(
      (lambda (name thunk) (call-with-input-file name (lambda (port) (%with-port port thunk)))))scheme"},
    {"with-output-to-file", R"scheme(
      (lambda (name thunk) (call-with-output-file name (lambda (port) (%with-port port thunk)))))scheme"},
    {"with-output-to-string", R"scheme(
      (lambda (thunk) (call-with-output-string (lambda (port) (%with-port port thunk)))))scheme"},
};

}  // namespace

std::optional<std::string_view> prelude_source(std::string_view name) {
  for (const auto& [defined, source] : kPrelude) {
    if (defined == name) return source;
  }
  return std::nullopt;
}

}  // namespace aam
