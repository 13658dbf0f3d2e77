#include "aam/properties/scheme/generator/control_mix.hpp"

namespace aam::properties {
namespace {

// @ is another expression, N a number that is new, and R one of the two that are raised.
constexpr std::string_view kWhole =
    "(let ((p (make-parameter 0 (λ (x) (* x 2)))) (again #f) (n 0)) (call/cc (λ (k) "
    "(guard (e (#t (list (p) (if (error-object? e) (error-object-irritants e) e)))) @))))";
constexpr std::string_view kExtents[] = {
    "(dynamic-wind (λ () (note (list 'in N (p)))) (λ () @) (λ () (note (list 'out N (p)))))",
    "(dynamic-wind (λ () (note 'in)) (λ () @) (λ () (note (guard (e (#t e)) (raise N)))))",
    "(guard (e ((eqv? e R) (note (list 'caught N (p))) @)) @)",
    "(guard (e ((begin (note (list 'tested (p))) #f) 0)) @)",
    "(guard (e ((memv e '(1 2)) => car) (else @)) @)",
    "(with-exception-handler (λ (e) (note (list 'handled N (p))) @) (λ () @))",
    "(with-exception-handler (λ (e) (raise-continuable (list (eqv? e R)))) (λ () @))",
    "(parameterize ((p N)) @)",
    "(parameterize ((p (+ (p) 1))) (let ((v @)) (note (p)) v))",
    "(call/cc (λ (k) @))",
    "(begin (call/cc (λ (c) (set! again c))) (note (p)) @)",
    "(let ((v @)) (note v) @)",
    "(force (delay @))",
    "(force (delay-force (make-promise @)))"};
constexpr std::string_view kEvents[] = {
    "N",
    "(p)",
    "(raise R)",
    "(raise-continuable R)",
    "(list (raise-continuable R))",
    "(error \"no\" N)",
    "(k N)",
    "(if (and again (< n 2)) (begin (set! n (+ n 1)) (again 0)) N)"};
constexpr std::string_view kErrors[] = {
    "(car N)", "(N)", "((λ (x) x))", "(vector-ref (vector) N)", "(undefined)", "(exit N)"};

class Mixer {
 public:
  Mixer(const Vocabulary* vocabulary, Random& random) : vocabulary_(vocabulary), random_(random) {}

  bool allows(std::string_view text) const {
    return vocabulary_ == nullptr || vocabulary_->allows_words_of(text);
  }

  // The last hole gets most of the forms, since that is the body.
  std::string filled(std::string_view pattern, int forms) {
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] == '@') {
        const int share = pattern.rfind('@') == i ? forms : random_.between(0, forms / 2);
        forms -= share;
        text += expression(share);
      } else if (pattern[i] == 'N' || pattern[i] == 'R') {
        text += std::to_string(pattern[i] == 'N' ? next_++ : random_.between(1, 2));
      } else {
        text += pattern[i];
      }
    }
    return text;
  }

 private:
  std::string expression(int forms) {
    const std::string_view pattern = forms > 0 ? random_.pick(kExtents)
                                     : vocabulary_ == nullptr && random_.percent(20)
                                         ? random_.pick(kErrors)
                                         : random_.pick(kEvents);
    return allows(pattern) ? filled(pattern, forms - 1) : expression(forms - 1);
  }

  const Vocabulary* vocabulary_;
  Random& random_;
  int next_ = 3;
};

}  // namespace

std::string control_mix(const Vocabulary* vocabulary, Random& random, int most_forms) {
  Mixer mixer(vocabulary, random);
  return mixer.allows(kWhole) ? mixer.filled(kWhole, random.between(1, most_forms)) : "";
}

}  // namespace aam::properties
