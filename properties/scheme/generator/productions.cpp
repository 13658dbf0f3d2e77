#include "aam/properties/scheme/generator/productions.hpp"

#include <array>
#include <vector>

namespace aam::properties {
namespace {

constexpr Production kLambda[] = {
    {'T', 6, 4, "((λ ($0) [$0:U T]) [U])"},
    {'T', 3, 3, "([>UT] [U])"},
    // One function, several calls.
    {'T', 12, 7, "((λ ($0) [$0:* T]) (λ (x) x))"},
    {'T', 10, 7, "((λ ($0) [$0:>UT T]) [>UT])"},
    {'T', 8, 9, "((λ ($1) ($1 ($1 [$1:>TT T]))) [>TT])"},
    {'T', 8, 11, "((λ ($1) ((λ ($0) ($1 [$1:* $0:U T])) ($1 [$1:* U]))) (λ (x) x))"},
    // Two closures of one lambda, with different environments.
    {'T', 6, 16,
     "((λ ($1) ((λ (p) ((λ (q) ({p|q} {p|q})) ($1 [$1:>T>oT T]))) ($1 [$1:>T>oT T]))) (λ (x) (λ "
     "(y) x)))"},
    // One call, made with one store from two places that keep different things alive.
    {'T', 4, 14, "((λ ($1) ((λ ($0) ((λ (x) $0) ($1 $1))) (($1 $1) [T]))) (λ (x) ((λ (y) y) x)))"},
    // One function, called until the store stops changing, so that a context has several callers.
    {'T', 8, 12, "((λ ($1) ($1 ($1 ($1 ($1 [$1:? T]))))) (λ ($0) ([$0:T >TT] $0)))"},
    {'T', 5, 12, "((λ ($1) (($1 $1) (($1 $1) [$1:* T]))) (λ (x) {x|((λ (y) y) x)}))"},
    // The same with a function that calls its argument, so that they arrive at different times.
    {'T', 6, 14,
     "((λ ($0) [$0:? T]) ((λ ($1) ($1 ($1 ($1 ($1 (λ (z) z)))))) (λ (x) (x (λ (y) {x|y})))))"},
    // Either of two values, even to an analysis that collects garbage.
    {'T', 4, 12, "((λ ($1) (($1 [$1:? T]) ($1 [$1:? T]))) (λ (x) (λ (y) x)))"},
    // The same, so that one call has two callers, of which only one keeps $0 alive.
    {'T', 8, 14,
     "((λ ($0) (((λ ($1) (($1 (λ (z) $0)) ($1 (λ (z) z)))) (λ (x) (λ (y) x))) ((λ (y) y) $0))) "
     "[T])"},
    // One function is given two values from one store, by callers that go on differently.
    {'T', 4, 12, "((λ ($0) ((λ ($1) (($1 $1) (($1 (λ (z) $0)) $0))) (λ (x) x))) [T])"},
    // A Church numeral, applied to itself.
    {'T', 3, 16, "((((λ (n) (n n)) (λ (s) (λ (z) (s (s z))))) [>TT]) [T])"},
    {'T', 30, 9, "((λ (w) (w w)) (λ (w) {(w w)|((w w) w)|((λ (x) x) (w w))}))", true},
};

constexpr Production kLambdaIf[] = {
    {'T', 14, 4, "(if [b] [T] [T])"},
    {'o', 8, 3, "({add1|sub1} [o])"},
    {'b', 25, 3, "(zero? [o])"},
    {'T', 6, 24,
     "((λ (r) ((r r) {1|2|3})) (λ (r) (λ (n) (if (zero? n) [T] ([>TT] ((r r) (sub1 n)))))))"},
    {'T', 4, 22, "((λ (r) ((r r) {1|2|3})) (λ (r) (λ (n) (if (zero? n) [T] ((r r) (sub1 n))))))"},
};

constexpr Production kMarks[] = {
    {'T', 14, 3, "(grant ({p|q|p q}) [T])", false, true},
    {'T', 18, 3, "(frame ({|p|q}) [T])", false, true},
    {'T', 22, 4, "(test ({p|q|p q|}) [T] [T])", false, true},
    // Marks on the frame of an operator, which its operand must not see.
    {'T', 8, 7, "(({frame ()|frame (q)|grant (p)} [>UT]) (test (p) [U] [U]))", false, true},
    // One test, reached under different marks, in tail position and not.
    {'T', 14, 13,
     "((λ ($1) ($1 (frame ({|q}) ({grant (p)|grant (q)|frame (p q)} ($1 [$1:>TT T]))))) (λ (x) "
     "(test (p) x [T])))",
     false, true},
    // The same with the test under a call, whose context then has callers with different marks.
    {'T', 12, 14,
     "((λ ($1) ({frame ()|grant (p)} ($1 ({frame ()|frame (q)|grant (p)} ($1 ($1 [$1:? T])))))) (λ "
     "(x) ((λ (y) x) (test (p) x [T]))))",
     false, true},
};

constexpr Production kShift[] = {
    {'o', 16, 3, "(reset [o])", false, true},
    {'T', 12, 4, "(shift $0 [$0:>To o])", false, true},
    {'o', 6, 7, "((λ ($0) (reset [$0:U o])) [U])", false, true},
    {'T', 8, 5, "(shift $1 ($1 [$1:>To T]))", false, true},
    {'o', 10, 10, "(reset ([>oo] (shift $1 ($1 ($1 [$1:>oo o])))))", false, true},
    // A continuation that leaves its reset, and is called twice.
    {'T', 8, 13, "((λ ($1) ($1 ($1 [$1:>TT T]))) (reset ([>TT] (shift k k))))", false, true},
};

constexpr Production kScheme[] = {
    {'T', 8, 3, "({let|let*} (($0 [U])) [$0:U T])"},
    {'T', 4, 5, "(let (($0 [U]) ($1 [o])) [$0:U $1:o T])"},
    {'T', 4, 6, "((λ ($0 $1) [$0:U $1:b T]) [U] [b])"},
    {'T', 3, 4, "((λ () [T]))"},
    {'T', 3, 9, "(let () (define (later) $1) (define $1 [$1:? U]) (later) [$1:U T])"},
    // A variable that is read before its definition has run, by one road or another.
    {'T', 2, 12,
     "(let () (define (early . any) late) (define x {x|late|early|(early)|(apply early "
     "'())|(call/cc early)}) (define late [T]) x late)"},
    {'T', 3, 5, "(begin (display [o]) [T])"},
    {'T', 3, 6, "(cond ([b] [T]) ([b] [T]) (else [T]))"},
    {'T', 2, 5, "(case [o] ((0 1) [T]) (else [T]))"},
    {'T', 2, 6, "(or (and [b] [T]) [T])"},
    {'o', 6, 4, "({+|-|*|max} [o] [o])"},
    {'o', 1, 4, "({quotient|modulo} [o] {2|2|3|0})"},
    {'b', 12, 4, "({<|=|eqv?} [o] [o])"},
    {'b', 8, 3, "({pair?|null?|not|procedure?|number?} [U])"},
    {'b', 6, 3, "({and|or} [b] [b])"},
    // Numbers that are in the heap, or about to be.
    {'b', 8, 8,
     "(let ((n (λ () {(/ 1 2)|(* 1.5 2)|(expt 2 70)|(sqrt -4)}))) ({eqv?|equal?|=} (n) (n)))"},
    {'o', 2, 4, "({+|-|*} {4611686018427387903|-4611686018427387904|9223372036854775807} [o])"},
    // Mutation, of variables and of data, seen through closures.
    {'T', 6, 6, "(let (($1 [T])) (set! $1 [$1:T T]) $1)"},
    {'T', 2, 7, "(let (($1 [T])) (let ((nothing (set! $1 [T]))) $1))"},
    {'T', 5, 11, "(let (($1 [T])) (let (($0 (λ (x) (set! $1 x) x))) [$1:T $0:>TT U] $1))"},
    {'T', 3, 10,
     "(let (($1 [U])) (if ({pair?|number?|procedure?|not} $1) [$1:U T] (begin (set! $1 [$1:? T]) "
     "$1)))"},
    {'T', 3, 10,
     "(let (($1 [o])) (if ({eqv?|equal?} $1 {0|1}) [$1:o T] (let (($0 $1)) [$1:o $0:o T])))"},
    {'T', 4, 12, "(let ((p (cons [T] [U]))) (set-car! p [T]) (car p))"},
    {'T', 3, 14,
     "(let ((v ({vector 0|make-vector 2} [T]))) (vector-set! v {0|1} [T]) (vector-ref v 1))"},
    {'T', 2, 8,
     "(let () (define-record-type <box> (box v) box? (v get put!)) (let ((r (box [T]))) (put! r "
     "[T]) "
     "(get r)))"},
    {'T', 1, 10,
     "(let () (define-record-type <box> (box v) box? (v get)) (define-record-type <bag> (bag v) "
     "bag? (v take)) (let ((r ({box|bag|list} [T]))) (if [b] [T] (get r))))"},
    // Of two parameters only one is assigned.
    {'T', 4, 12, "(let (($1 (λ (x y) (set! x y) y))) ($1 0 [$1:? U]) ($1 0 [$1:? T]))"},
    // What a flat closure may not copy: a variable that it assigns, or one that is defined later.
    {'T', 5, 8, "((λ ($1) ((λ () (set! $1 [$1:? T]))) $1) [T])"},
    {'T', 5, 10,
     "((λ () (define (outer) (λ () late)) (define inner (outer)) (define late [T]) (inner)))"},
    // Objects of several shapes from one site.
    {'T', 2, 16,
     "(let ((make (λ (f) (f 2)))) (make {vector|list}) (let ((v (make make-vector))) (vector-set! "
     "v 1 [T]) (vector-ref v 1)))"},
    // Lists.
    {'l', 30, 4, "(cons [U] [T])"},
    {'l', 20, 4, "(list [U] [U])"},
    {'l', 10, 4, "({append|(λ (x y) (append (reverse x) y))} [T] [T])"},
    {'l', 12, 5, "(map [>oU] {'(1 2)|'(0)|(list 0 1 2)})"},
    {'l', 6, 5, "((λ (x . rest) rest) 0 [U] [U])"},
    {'l', 4, 4, "`(,[U] ,@[T])"},
    {'T', 6, 10, "(let (($1 [lT])) (if (pair? $1) (car $1) [$1:lT T]))"},
    {'T', 4, 18,
     "(let fold ((rest [lU]) ($1 [T])) (if (null? rest) $1 (fold (cdr rest) (let (($0 (car rest))) "
     "[$1:T $0:U T]))))"},
    {'T', 3, 13, "(do ((i 0 (+ i 1)) ($1 [T] [$1:T T])) ((= i 2) $1))"},
    {'T', 1, 4, "({car|cadr} [lT])"},
    // Control.
    {'T', 5, 6, "(call/cc (λ ($0) [$0:>TU T]))"},
    {'T', 3, 9, "(call/cc (λ (k) ([>UT] (k [T]))))"},
    {'T', 6, 22,
     "(let ((again #f)) (let (($1 (call/cc (λ (k) (set! again k) [T])))) (let ((k again)) (set! "
     "again #f) (if k (k [$1:T T]) $1))))"},
    // One call on both sides of a test that an analysis cannot decide. Only one needs v afterwards.
    {'T', 5, 16,
     "(let* ((v [T]) (get (λ () v))) (if (zero? (- 1 {0|1})) {(begin (get) (let ((w v)) w)) (let "
     "((x (get))) x)|(let ((x (get))) x) (begin (get) (let ((w v)) w))}))"},
    // A definition that is run again, after a closure has been made over it.
    {'o', 30, 12,
     "((λ (saved) (reset (define x {(shift k (k k))|(call/cc (λ (k) k))}) (define (outer) (λ () "
     "x)) (if (procedure? x) (begin (set-car! saved (outer)) (x 1)) ((car saved))))) (list #f))",
     false, true},
    // The same, from a continuation that has left its reset.
    {'T', 12, 14,
     "((λ () (let* ((k (reset (define x (shift k k)) (λ () (λ () x)))) (get ((k [T])))) (k [T]) "
     "(get))))",
     false, true},
    // One call, reached under different marks, that returns what a test chose.
    {'T', 12, 12,
     "(let (($1 (λ () (if (test (p) #t #f) [$1:? T] [$1:? T])))) (let (($0 (frame () ($1)))) "
     "($1)))",
     false, true},
    // Two closures of one lambda are entered at one time, and each goes on through the library.
    {'T', 4, 14,
     "(let ((make (λ (x) (λ () {(apply values (list x))|(call/cc (λ (k) x))|x}))) (call (λ (g) "
     "(g)))) (call (make [T])) (call (make [T])))"},
    {'T', 3, 7, "(apply [>UT] (list [U]))"},
    {'T', 2, 9, "(apply (case-lambda ((x) x) ((x y . z) y)) [T] [lT])"},
    {'T', 2, 9, "(let-values ((($0 $1) (values [U] [o]))) [$0:U $1:o T])"},
    {'T', 2, 4, "(force (delay [T]))"},
    {'T', 1, 26, "(dynamic-wind (λ () (display 1)) (λ () [T]) (λ () (display 2)))"},
    // Each handler knows its own conditions by a tag, and passes the others on.
    {'T', 2, 30,
     "(let ((tag (list 0))) (guard (e ((and (pair? e) (eq? (car e) tag)) (cdr e))) (let (($0 (λ "
     "(x) "
     "(raise (cons tag x))))) [$0:>TU T])))"},
    {'T', 2, 20,
     "(let ((tag (list 0))) (with-exception-handler (λ (e) (if (and (pair? e) (eq? (car e) tag)) "
     "([>TT] (cdr e)) (raise-continuable e))) (λ () (let (($0 (λ (x) (raise-continuable (cons tag "
     "x))))) [$0:>TT T]))))"},
    {'T', 2, 16,
     "(call/cc (λ (k) (with-exception-handler (λ (e) (k [T])) (λ () (if [b] [T] {(car 0)|(0)|((λ "
     "(x) "
     "x))|(raise 0)|(error \"no\")})))))"},
    {'T', 2, 26,
     "(let ((p (make-parameter [T]))) (let (($0 (λ (x) (p)))) (parameterize ((p [$0:? T])) [$0:>oT "
     "T])))"},
    {'T', 1, 10, "(let () (define-values (x . y) (values [T] [U])) x)"},
    {'T', 1, 12, "(if [b] [T] {(error \"no\")|(undefined)|(letrec ((x y) (y 1)) x)|((λ (x) x))})"},
};

constexpr Production kPortable[] = {
    {'b', 10, 4, "({=|>} [o] {0|1})"},
    {'T', 4, 24,
     "((λ (r) ((r r) {1|2|3})) (λ (r) (λ (n) (if (= n 0) [T] ([>TT] ((r r) (- n 1)))))))"},
    {'T', 4, 18, "(letrec ((r (λ (n) (if (< n 1) [T] ([>TT] (r (- n 1))))))) (r {1|2|3}))"},
    {'T', 3, 7, "(let* (($0 [U]) ($1 [$0:U o])) [$0:U $1:o T])"},
    {'T', 3, 6, "(begin [U] [T])"},
    {'T', 2, 8, "(cond ([o] => (λ ($0) [$0:o T])) (else [T]))"},
};

constexpr std::pair<std::string_view, std::string_view> kCornerFile[] = {
#include "corners.inc"
};

std::vector<Production> join(std::initializer_list<std::span<const Production>> tables) {
  std::vector<Production> all;
  for (const auto table : tables) all.insert(all.end(), table.begin(), table.end());
  return all;
}

}  // namespace

std::span<const Production> portable_productions() {
  static const std::vector kAll = join({productions(Language::kScheme), kPortable});
  return kAll;
}

std::span<const Production> corner_productions() {
  static const std::vector kAll = [] {
    std::vector<Production> all;
    const std::string_view text = kCornerFile[0].second;
    for (std::size_t start = 0, end = 0; (start = text.find("\n(", end)) != std::string::npos;) {
      for (end = start; end == start || text.substr(end).starts_with("\n ");)
        end = text.find('\n', end + 1);
      all.push_back({'T', 1, 0, text.substr(start + 1, end - start - 1)});
    }
    return all;
  }();
  return kAll;
}

std::span<const Production> productions(Language language) {
  static const std::array kByLanguage = {join({kLambda}), join({kLambda, kLambdaIf}),
                                         join({kLambda, kMarks}), join({kLambda, kShift}),
                                         join({kLambda, kLambdaIf, kMarks, kShift, kScheme})};
  return kByLanguage[static_cast<std::size_t>(language)];
}

}  // namespace aam::properties
