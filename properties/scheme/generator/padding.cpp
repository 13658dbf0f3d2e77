#include "aam/properties/scheme/generator/padding.hpp"

#include <fmt/format.h>

#include "aam/properties/scheme/generator/values.hpp"

namespace aam::properties {
namespace {

// In each, @ is the expression. [text] is repeated, with # as its number; elsewhere # is the count.
constexpr std::string_view kPaddings[] = {
    // Nesting.
    "[(let ((pad# #)) ]@[)]",
    "[((λ (pad#) ]@[) #)]",
    "[(if (number? #) ]@[ 0)]",
    "[(begin # ]@[)]",
    "[(car (list ]@[))]",
    "[(let ((pad ]@[)) pad)]",
    "[(or (not #) ]@[)]",
    // Names, and closures over all of them.
    "(let ([(pad# #)]) ((λ () [pad# ]@)))",
    "(let () [(define (pad#) #)] [(pad#)] @)",
    "(let* ((pad @) [(pad pad)]) pad)",
    // Arguments.
    "((λ ([pad# ]pad) pad) [# ]@)",
    "(list-ref ((λ pad pad) [# ]@) #)",
    "(apply (λ ([pad# ]pad) pad) (list [# ]@))",
    "(call-with-values (λ () (values [# ]@)) (λ ([pad# ]pad) pad))",
    // Fields, and quoted data.
    "(vector-ref (vector [# ]@) #)",
    "(let ((pad (make-vector (+ # 1) 0))) (vector-set! pad # @) (vector-ref pad #))",
    "(let () (define-record-type pad (pad-new [pad# ]pad-last) pad? [(pad# pad-get#)] (pad-last "
    "pad-get)) "
    "(pad-get (pad-new [# ]@)))",
    "(if (memv (cadr (assv # '([(# pad#)] (# #)))) '([# ]#)) @ 0)",
    // Many values at one place: constants, objects, procedures.
    "(let ((pad (λ (pad) (if (eqv? pad 0) (+ pad pad) pad)))) [(pad #)] @)",
    "(let ((pad (λ (pad) (car pad)))) [(pad (cons 'pad# #))] (pad (list @)))",
    "(let ((pad (λ (pad) (pad)))) [(pad (λ () #))] (pad (λ () @)))",
    "(case # [((#) 0)] (else @))",
    // Macros, which bind the names that generated programs use.
    "(let-syntax ((pad (syntax-rules () ((_ e) [(let ((a #) (b #) (f #) (h #)) ]e[)])))) (pad @))",
    "(letrec-syntax ((pad (syntax-rules () ((_ e) e) ((_ d . more) (pad . more))))) (pad [# ]@))",
    "(let-syntax ((pad (syntax-rules () ((_ d ... e) (begin 'd ... e))))) (pad [pad# ]@))",
    // Stack, and garbage.
    "(let pad ((pad-left #)) (if (= pad-left 0) @ (car (list (pad (- pad-left 1))))))",
    "(let ((pad @)) (do ((pad-left # (- pad-left 1))) ((= pad-left 0) pad) (make-vector 2000 "
    "pad)))",
};

std::string repeated(std::string_view text, int count) {
  std::string all;
  const auto add = [&](std::string_view part, int number) {
    for (const char c : part) all += c == '#' ? std::to_string(number) : std::string(1, c);
  };
  for (std::size_t open = 0; (open = text.find('[')) != std::string::npos;) {
    const std::size_t close = text.find(']');
    add(text.substr(0, open), count);
    for (int number = 0; number < count; ++number)
      add(text.substr(open + 1, close - open - 1), number);
    text.remove_prefix(close + 1);
  }
  add(text, count);
  return all;
}

}  // namespace

Padding padding(int most, Random& random) {
  const std::string_view chosen = random.pick(kPaddings);
  const int count = threshold(most, random);
  const std::size_t hole = chosen.find('@');
  return {repeated(chosen.substr(0, hole), count), repeated(chosen.substr(hole + 1), count)};
}

}  // namespace aam::properties
