#include "aam/properties/limp/random_language.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace aam::properties {
namespace {

// Every metavariable holds an `e`, a name, or a list of either, so any rule keeps to the grammar.
class LanguageWriter {
 public:
  explicit LanguageWriter(Random& random) : random_(random) {}

  std::string text() {
    std::string all = R"((limp 2)
(define-language
  [e ::= (var symbol) (unit) (box e) (pair e e) (tuple e ...) (lam symbol e) (let1 symbol e e)
         (fun (parameter ...) e)]
  [parameter ::= (par symbol e)])
(define-binders (var _) [(lam x body) x body]
)";
    all += fmt::format("  [(let1 x a b) x {}]", random_.one_of({"b", "a b", "a"}));
    all += fmt::format(" [(fun (list (par x d) ...) b) x {}])", random_.one_of({"b", "d b"}));
    all += "\n(define-pattern value (unit) (var _)";
    all += some_of({"(lam _ _)", "(box (value _))", "(pair (value _) _)", "(tuple (value _) ...)"});
    all += ")\n(define-context E hole";
    all += some_of({"(box E)", "(pair E _)", "(pair (value _) E)", "(lam _ E)", "(let1 _ E _)",
                    "(tuple (value _) ... E _ ...)", "(tuple _ ... E _ ...)"});
    all += ")\n(define-judgment (near in out)";
    for (int count = random_.between(2, 5); count > 0; --count) all += inference();
    all += ")\n(define-judgment (good in)\n  [(good (value _))]";
    for (int count = random_.between(0, 2); count > 0; --count) all += test();
    all += ")\n(define-metafunction\n  [(first a) b (near a b)] [(first a) a])\n(define-reduction";
    for (int count = random_.between(1, 3); count > 0; --count) all += reduction();
    return all + ")\n" + claim();
  }

 private:
  std::string some_of(std::initializer_list<const char*> choices) {
    std::string chosen;
    for (const char* one : choices) chosen += random_.percent(55) ? fmt::format(" {}", one) : "";
    return chosen;
  }

  std::string bind(std::vector<std::string>& names) {
    return names.emplace_back(fmt::format("m{}", ++count_));
  }

  void begin_rule() {
    terms_.clear();
    names_.clear();
    lists_.clear();
  }

  // Operands are drawn in order, so each is a statement of its own.
  std::string form(std::string_view head, std::string_view fields, int depth, bool is_pattern) {
    std::string text = fmt::format("({}", head);
    for (const char field : fields) {
      text += ' ';
      text += field == 'x' ? (is_pattern ? bind(names_) : name())
                           : (is_pattern ? pattern(depth - 1) : term(depth - 1));
    }
    return text + ')';
  }

  std::string pattern(int depth) {
    switch (depth <= 0 ? 0 : random_.below(10)) {
      case 1: return form("box", "e", depth, true);
      case 2: return form("pair", "ee", depth, true);
      case 3: return form("lam", "xe", depth, true);
      case 4: return form("let1", "xee", depth, true);
      case 5: return form("value", "e", 1, true);
      case 6: return "(tuple " + bind(lists_) + " ...)";
      case 7: return "(tuple _ ... " + bind(terms_) + " _ ...)";
      case 8: return form("fun _", "e", depth, true);
      default: return !terms_.empty() && random_.percent(8) ? random_.pick(terms_) : bind(terms_);
    }
  }

  std::string name() {
    if (!terms_.empty() && random_.percent(10)) return "(fresh 'x " + random_.pick(terms_) + ')';
    return !names_.empty() && random_.percent(60) ? random_.pick(names_)
                                                  : random_.one_of({"'x", "'y"});
  }

  std::string substitution(bool has_several) {
    std::string text = "(substitute " + term(0) + ' ';
    text +=
        fmt::format(fmt::runtime(has_several ? "(list (var 'x) (var {})) " : "(var {}) "), name());
    return text + (has_several ? form("list", "ee", 1, false) : term(0)) + ')';
  }

  std::string term(int depth) {
    switch (depth <= 0 ? 0 : random_.below(11)) {
      case 1: return form("box", "e", depth, false);
      case 2: return form("pair", "ee", depth, false);
      case 3: return form("lam", "xe", depth, false);
      case 4: return form("var", "x", depth, false);
      case 5: return lists_.empty() ? "(unit)" : "(tuple " + random_.pick(lists_) + " ...)";
      case 6:
      case 7: return substitution(false);
      case 8: return substitution(true);
      default: return terms_.empty() ? "(unit)" : random_.pick(terms_);
    }
  }

  // A judgment is asked only about parts of what there is, so that it has finitely many calls.
  std::string clause() {
    const std::string known = term(0);
    switch (random_.below(7)) {
      case 0: return fmt::format(" (good {})", known);
      case 1: return fmt::format(" (side-condition (free? (var {}) {}))", name(), known);
      case 2: return fmt::format(" (side-condition (alpha-equal? {} {}))", term(1), known);
      case 3: return lists_.empty() ? "" : fmt::format(" (good {}) ...", random_.pick(lists_));
      case 4: return fmt::format(" (where (in-hole E_{} (value _)) {})", ++count_, known);
      default: return fmt::format(" (near {} {})", known, pattern(random_.between(0, 1)));
    }
  }

  std::string clauses(int most) {
    std::string all;
    for (int count = random_.between(0, most); count > 0; --count) all += clause();
    return all;
  }

  std::string inference() {
    begin_rule();
    // The whole term is among what it may give, which makes cycles.
    const std::string whole = bind(terms_);
    const std::string head = fmt::format("(name {} {})", whole, pattern(random_.between(0, 2)));
    const std::string premises = clauses(2);
    return fmt::format("\n  [{} --- (near {} {})]", premises, head,
                       random_.percent(85) ? term(0) : random_.one_of({"(unit)", "(box (unit))"}));
  }

  std::string test() {
    begin_rule();
    const std::string head = pattern(1);
    return fmt::format("\n  [{} --- (good {})]", clauses(2), head);
  }

  // It takes a constructor apart, so that most runs end.
  std::string reduction() {
    begin_rule();
    const bool is_within = random_.percent(60);
    const std::string left =
        random_.percent(50) ? form("pair", "ee", 2, true) : form("let1", "xee", 1, true);
    const std::string conditions = clauses(1);
    std::string right = random_.percent(20) ? "(first " + term(0) + ')' : term(1);
    if (right.starts_with("(pair")) right = term(0);
    return is_within
               ? fmt::format("\n  (--> (in-hole E {}) (in-hole E {}){})", left, right, conditions)
               : fmt::format("\n  (--> {} {}{})", left, right, conditions);
  }

  // The runs start from what its clauses compute, so that the final states show any difference.
  std::string claim() {
    begin_rule();
    terms_ = {"a", "b"};
    std::string text =
        "(define-claim generated (for-all [a e] [b e])\n  (given (where _ a)" + clauses(1);
    text += ")\n  (from (pair a " + form("tuple (first a)", "ee", 3, false) + "))\n  ";
    const std::string_view kind =
        random_.one_of({"always", "never", "finally", "-->", "-->*", "deterministic"});
    if (kind == "deterministic") return text + "(deterministic))\n";
    if (kind.starts_with("-->")) return text + fmt::format("(never _ ({} a (value _))))\n", kind);
    text += fmt::format("({} {}", kind, pattern(1));
    return text + clauses(1) + "))\n";
  }

  Random& random_;
  int count_ = 0;
  std::vector<std::string> terms_;
  std::vector<std::string> names_;
  std::vector<std::string> lists_;
};

}  // namespace

std::string random_language(Random& random) { return LanguageWriter(random).text(); }

}  // namespace aam::properties
