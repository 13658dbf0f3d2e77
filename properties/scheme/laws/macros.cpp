#include "aam/properties/scheme/laws/macros.hpp"

#include <fmt/format.h>

#include <map>

#include "aam/properties/scheme/laws/naive_macros.hpp"
#include "aam/properties/scheme/laws/runs.hpp"

namespace aam::properties {
namespace {

enum class Rigor : std::uint8_t { kR5rs, kR7rs, kAnything };

// Macros that take data apart and put them together again, under a quote.
class PatternMacroWriter {
 public:
  PatternMacroWriter(Rigor rigor, Random& random)
      : rigor_(rigor),
        random_(random),
        ellipsis_(has_r7rs() && random.percent(15) ? "etc" : "...") {}

  std::string write() {
    std::string rules;
    std::vector<Sexp> patterns;
    for (int count = random_.percent(70) ? 1 : 2; count > 0; --count) {
      paths_.clear();
      Sexp left = list_pattern({}, random_.between(1, 3));
      patterns.push_back(left);
      Sexp right = list_template({}, random_.between(1, 2));
      if (rigor_ == Rigor::kAnything && random_.percent(12))
        disturb(random_.percent(50) ? left : right);
      rules += fmt::format(" ((_ {}) '{})", line_of(left), line_of(right));
    }
    if (rigor_ != Rigor::kAnything || random_.percent(80)) rules += " ((_ x) 'none)";
    Sexp use = instance(random_.pick(patterns));
    if (rigor_ == Rigor::kAnything && random_.percent(35)) disturb(use);
    const bool has_odd_literal = rigor_ == Rigor::kAnything && random_.percent(6);
    return fmt::format("({} ((m (syntax-rules {}(to{}){}))) (m {}))",
                       random_.one_of({"let-syntax", "letrec-syntax"}),
                       ellipsis_ == "..." ? "" : "etc ",
                       has_odd_literal ? random_.one_of({" _", " ..."}) : "", rules, line_of(use));
  }

 private:
  // The ellipses that a place is under, by their numbers.
  using Path = std::vector<int>;

  bool has_r7rs() const { return rigor_ != Rigor::kR5rs; }

  Sexp variable(const Path& under) {
    return {paths_.emplace(fmt::format("v{}", paths_.size()), under).first->first};
  }

  Sexp pattern(const Path& under, int depth) {
    if (depth > 0 && random_.percent(40)) return list_pattern(under, depth);
    if (random_.percent(75)) return variable(under);
    return {random_.one_of({"to", "to", "1", "\"s\"", "#t", "#\\a", has_r7rs() ? "_" : "2"})};
  }

  Sexp list_pattern(const Path& under, int depth) {
    Sexp list{random_.percent(20) ? "#(" : "("};
    const auto add_some = [&] {
      for (int count = random_.between(0, 2); count > 0; --count)
        list.items.push_back(pattern(under, depth - 1));
    };
    add_some();
    if (random_.percent(60)) {
      Path inner = under;
      inner.push_back(++ellipses_);
      list.items.insert(list.items.end(), {pattern(inner, depth - 1), {ellipsis_}});
      if (!has_r7rs()) return list;
      if (random_.percent(50)) add_some();
    }
    if (list.text == "(" && !list.items.empty() && random_.percent(20))
      list.items.insert(list.items.end(), {{"."}, variable(under)});
    return list;
  }

  // Adds the variable to the list, under the ellipses that it still needs.
  void add_use(Sexp& list, const std::string& name, Path under, int depth) {
    const Path& path = paths_.at(name);
    int ellipses = 0;
    while (path.size() > under.size() && random_.percent(ellipses == 0                ? 75
                                                         : rigor_ == Rigor::kAnything ? 30
                                                                                      : 0)) {
      under.push_back(path[under.size()]);
      ++ellipses;
    }
    if (path.size() <= under.size() && (depth <= 0 || random_.percent(55))) {
      list.items.push_back({name});
    } else {
      Sexp inner = list_template(under, depth - 1, /*may_have_tail=*/false);
      add_use(inner, name, under, depth - 1);
      list.items.push_back(inner);
    }
    list.items.insert(list.items.end(), static_cast<std::size_t>(ellipses), {ellipsis_});
  }

  Sexp list_template(const Path& under, int depth, bool may_have_tail = true) {
    Sexp list{random_.percent(15) ? "#(" : "("};
    // Variables of different ellipses can repeat together, if they do so equally often.
    std::vector<std::string> usable;
    for (const auto& [name, path] : paths_) {
      if (path.empty() || std::ranges::mismatch(under, path).in1 == under.end() ||
          (rigor_ == Rigor::kAnything && path.size() >= under.size()))
        usable.push_back(name);
    }
    for (int count = depth >= 0 ? random_.between(1, 2) : 0; count > 0; --count) {
      if (!usable.empty() && random_.percent(85)) {
        add_use(list, random_.pick(usable), under, depth);
      } else if (has_r7rs() && random_.percent(40)) {
        const Sexp escaped =
            random_.percent(50) ? Sexp{ellipsis_} : Sexp{"(", {{"a"}, {ellipsis_}}};
        list.items.push_back({"(", {{ellipsis_}, escaped}});
      } else {
        list.items.push_back({random_.one_of({"a", "7", "to", ellipsis_ == "..." ? "b" : "..."})});
      }
    }
    const auto plain =
        std::ranges::find_if(paths_, [](const auto& one) { return one.second.empty(); });
    if (may_have_tail && list.text == "(" && random_.percent(20))
      list.items.insert(list.items.end(), {{"."}, {plain != paths_.end() ? plain->first : "z"}});
    return list;
  }

  Sexp instance(const Sexp& of) {
    if (of.text[0] == 'v' || of.text == "_") {
      const Sexp atom{std::to_string(++atoms_)};
      return random_.percent(80) ? atom : Sexp{"(", {{"b"}, atom}};
    }
    Sexp list{of.text};
    for (std::size_t i = 0; i < of.items.size(); ++i) {
      const bool repeats = i + 1 < of.items.size() && of.items[i + 1].text == ellipsis_;
      if (of.items[i].text == "." && (list.items.empty() || random_.percent(40))) break;
      for (int count = !repeats              ? 1
                       : random_.percent(50) ? 2
                                             : random_.between(0, 3);
           count > 0; --count)
        list.items.push_back(instance(of.items[i]));
      i += repeats ? 1 : 0;
    }
    return list;
  }

  // One small change, which leaves it a datum.
  void disturb(Sexp& whole) {
    Sexp& part = *random_.pick(whole.subtrees());
    const bool is_dotted = std::ranges::count(part.items, ".", &Sexp::text) > 0;
    const Sexp other{random_.one_of({"v0", "to", "1", "\"t\"", ellipsis_.c_str()})};
    if (!part.is_compound() || is_dotted) {
      if (part.text != ".") part = other;
    } else if (random_.percent(20)) {
      part.text = part.text == "(" ? "#(" : "(";
    } else if (part.items.empty() || random_.percent(40)) {
      part.items.push_back(other);
    } else if (part.text == "(" && random_.percent(30)) {
      part.items.insert(part.items.end(), {{"."}, {"end"}});
    } else {
      part.items.erase(part.items.begin() +
                       static_cast<std::ptrdiff_t>(random_.below(part.items.size())));
    }
  }

  Rigor rigor_;
  Random& random_;
  std::string ellipsis_;
  int ellipses_ = 0;
  int atoms_ = 0;
  std::map<std::string, Path> paths_;  // of the variables of the rule at hand
};

// Macros and their uses bind the same few names, so any slip of hygiene captures one. Each macro
// takes a name and an expression.
class HygieneWriter {
 public:
  explicit HygieneWriter(Random& random) : random_(random) {}

  std::string write() { return "(let ((a 'outer-a) (b 'outer-b)) " + with_macro(3) + ')'; }

 private:
  std::string name() { return random_.pick(names_); }

  std::string transformer(int depth) {
    const std::string given = fmt::format("name{}", ++count_);
    const std::string operand = fmt::format("operand{}", count_);
    const std::string literal = random_.percent(35) ? name() : "";
    std::string text = "(syntax-rules (" + literal + ')';
    if (!literal.empty()) text += fmt::format(" ((_ {} {}) 'literal)", literal, operand);
    names_.push_back(given);
    operands_.push_back(operand);
    text += fmt::format(" ((_ {} {}) {}))", given, operand, expr(depth));
    names_.pop_back();
    operands_.pop_back();
    return text;
  }

  std::string with_macro(int depth) {
    const std::string macro = random_.one_of({"m", "n"});
    const std::size_t style = random_.below(3);
    // Only let-syntax lets a macro use an outer one of its own name. The others would not end.
    const std::vector outer = macros_;
    if (style > 0) std::erase(macros_, macro);
    const std::string rules = transformer(std::min(depth - 1, 2));
    macros_ = outer;
    macros_.push_back(macro);
    std::string text = style == 2
                           ? fmt::format("(let () (define-syntax {} {}) ", macro, rules)
                           : fmt::format("({} (({} {})) ",
                                         style == 0 ? "let-syntax" : "letrec-syntax", macro, rules);
    if (style == 2 && random_.percent(50)) text += "(define " + name() + " 'later) ";
    text += expr(std::max(depth - 1, 1));
    macros_ = outer;
    return text + ')';
  }

  std::string use(int depth) {
    std::string text = '(' + random_.pick(macros_) + ' ';
    text += name() + ' ';
    return text + expr(depth - 1) + ')';
  }

  std::string expr(int depth) {
    if (depth <= 0)
      return !operands_.empty() && random_.percent(45) ? random_.pick(operands_) : name();
    if (!macros_.empty() && random_.percent(operands_.empty() ? 45 : 20)) return use(depth);
    const std::size_t shape = random_.below(8);
    if (shape == 0) return with_macro(depth);
    if (shape == 1 && !macros_.empty()) return "(let ((list 0) (let 1) (quote 2)) " + use(1) + ')';
    const std::string bound = name();
    const std::string first = expr(depth - 1);
    const std::string body = !macros_.empty() && random_.percent(60) ? use(depth) : expr(depth - 1);
    switch (shape) {
      case 2: return fmt::format("(list '{} {} {})", bound, first, body);
      case 3: return fmt::format("((lambda ({}) (list {} {})) {})", bound, first, body, ++count_);
      case 4:
        return fmt::format("(let () (define {} {}) (list {} {}))", bound, ++count_, first, body);
      case 5: return fmt::format("(begin (set! {} {}) (list {} {}))", bound, ++count_, first, body);
      default: return fmt::format("(let (({} (list {} {}))) {})", bound, ++count_, first, body);
    }
  }

  Random& random_;
  std::vector<std::string> names_ = {"a", "b"};
  std::vector<std::string> operands_;
  std::vector<std::string> macros_;
  int count_ = 0;
};

oracle::Verdict judge_expansion(oracle::Subject& subject, const Allocator& /*allocator*/) {
  using oracle::Verdict;
  const std::vector<Sexp> forms = read_sexp(subject.program.source().text).items;
  if (forms.size() != 1 || !forms[0].is_form("quote") || forms[0].items.size() != 2)
    return Verdict::skipped("it is not one quoted expression");
  std::string plain;
  std::string wrong;
  try {
    plain = line_of(expanded_naively(forms[0].items[1]));
  } catch (const MacroError& error) {
    wrong = error.what();
  } catch (const BeyondNaiveMacros& reason) {
    return Verdict::skipped(reason.what());
  }
  std::optional<Run> run;
  try {
    run = run_text(line_of(forms[0].items[1]), subject);
  } catch (const InputError& error) {
    return wrong.empty() ? Verdict::fail("the expander refuses it: " + error.cause)
                         : Verdict::pass();
  }
  if (!wrong.empty()) return Verdict::fail("the expander accepts it, though " + wrong);
  return same_ending(*run, "the expression", run_text(plain, subject), "its naive expansion");
}

}  // namespace

std::string macro_expression(bool is_r7rs, Random& random) {
  if (random.percent(25)) return HygieneWriter(random).write();
  return PatternMacroWriter(is_r7rs ? Rigor::kR7rs : Rigor::kR5rs, random).write();
}

std::string quoted_macro_expression(Random& random) {
  return '\'' +
         (random.percent(35) ? HygieneWriter(random).write()
                             : PatternMacroWriter(Rigor::kAnything, random).write()) +
         '\n';
}

oracle::Judge macros_match_naive_expansion() { return {{"worklist"}, judge_expansion}; }

}  // namespace aam::properties
