#include "aam/oracle/explain/render.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "aam/oracle/explain/describe.hpp"

namespace aam::oracle {
namespace {

class Renderer {
 public:
  Renderer(const Terms& terms, bool is_brief)
      : terms_(terms), program_(terms.program), is_brief_(is_brief) {}

  std::string text(Term term, int depth) const {
    if (depth < 0) return "…";
    const Label label = terms_.label(term);
    const auto form = [&](const std::string& head) {
      return fmt::format("{}({})", head, parts(term, depth));
    };
    const auto form_at = [&](std::string_view head, const std::string& first) {
      return fmt::format("{}({}, {})", head, first, parts(term, depth));
    };
    switch (terms_.head(term)) {
      case Head::kNumber: return std::to_string(label);
      case Head::kList: return fmt::format("[{}]", parts(term, depth));
      case Head::kTime: return time(term);
      case Head::kAddress: return address(term);
      case Head::kBinding: return fmt::format("{} ↦ {}", name(label), parts(term, depth + 1));
      case Head::kEnv: return fmt::format("{{{}}}", parts(term, depth));
      case Head::kAtom: return describe(program_, terms_.atom_of(term));
      case Head::kDatum: return terms_.text_of(term);
      case Head::kObject: return form(describe(program_, terms_.atom_of(term)));
      case Head::kClosure:
        return is_brief_ ? expression(label) : form_at("clos", expression(label));
      case Head::kContinuation: return form("continuation " + at(label));
      case Head::kDelayed: return form("addr");
      case Head::kChoice: return fmt::format("one of {{{}}}", parts(term, depth));
      case Head::kHalt: return "halt";
      case Head::kFrame:
        return is_brief_
                   ? fmt::format("{} part {}", expression(label), text(terms_.part(term, 0), 0))
                   : form_at("frame", at(label));
      case Head::kEval: return form_at("ev", expression(label));
      case Head::kContinue: return form("co");
      case Head::kApply: return form_at("ap", at(label));
      case Head::kAnswer: return form("ans");
      case Head::kFault:
        return fmt::format("{} at {}",
                           kind_name(static_cast<ErrorKind>(terms_.number(terms_.part(term, 0)))),
                           at(label));
      case Head::kUnder: return form("under");
      case Head::kVariable: return name(label);
      case Head::kAbstraction: return fmt::format("(λ ({}) {})", name(label), parts(term, depth));
      case Head::kApplication:
        return fmt::format("({} {})", text(terms_.part(term, 0), depth - 1),
                           text(terms_.part(term, 1), depth - 1));
      case Head::kContext: return fmt::format("τ{} {}", parts(term, 1), at(label));
      case Head::kMarked:
        return form(fmt::format("granted {:#x} denied {:#x} ", terms_.number(term) >> 32U, label));
      case Head::kPrompt: return form("prompt");
      case Head::kArgument: return form("appL");
      case Head::kFunction: return form("appR");
      default: return fmt::format("⟨{}⟩", parts(term, depth));
    }
  }

 private:
  std::string at(Label label) const { return to_string(program_[label].position); }
  std::string name(VariableId variable) const {
    return std::string(program_.variables()[variable].name);
  }

  std::string expression(Label label) const {
    const Expr& expr = program_[label];
    if (const auto* literal = expr.as<Literal>()) return describe(program_, literal->atom);
    if (const auto* reference = expr.as<Reference>()) return name(reference->variable);
    constexpr std::string_view kForms[] = {"",      "",       "unbound", "λ",      "call", "if",
                                           "let",   "letrec", "set!",    "begin",  "mark", "test",
                                           "reset", "shift",  "handle",  "handler"};
    static_assert(std::size(kForms) == std::variant_size_v<Expr::Form>);
    return fmt::format("{} {}", kForms[expr.form.index()], at(label));
  }

  std::string parts(Term term, int depth) const {
    constexpr std::size_t kMostParts = 12;
    std::string all;
    for (std::size_t i = 0; i < terms_.arity(term); ++i) {
      if (i == kMostParts) return all + ", …";
      const Term part = terms_.part(term, i);
      const Head head = terms_.head(part);
      const bool is_blank =
          (head == Head::kTime && terms_.arity(part) == 0 && terms_.number(part) == 0) ||
          (head == Head::kNumber && terms_.head(term) == Head::kApply && terms_.number(part) == 0);
      if (is_blank || (is_brief_ && (head == Head::kEnv || head == Head::kTime))) continue;
      all += (all.empty() ? "" : ", ") + text(part, depth - 1);
    }
    return all;
  }

  std::string time(Term term) const {
    std::string sites;
    for (std::size_t i = 0; i < terms_.arity(term); ++i) {
      const Label site = terms_.label(terms_.part(term, i));
      sites += (i == 0 ? "" : " ") + (site < program_.size() ? at(site) : "/");
    }
    return fmt::format(
        "<{}{}>", sites,
        terms_.number(term) == 0 ? "" : fmt::format(" denied {:#x}", terms_.number(term)));
  }

  std::string address(Term term) const {
    const Slot slot = terms_.slot_of(term);
    if (slot.role == Slot::Role::kCell) return fmt::format("@{}", slot.owner);
    const std::string when =
        terms_.arity(terms_.part(term, 1)) == 0 ? "" : time(terms_.part(term, 1));
    switch (slot.role) {
      case Slot::Role::kVariable: return fmt::format("@{}{}", name(slot.owner), when);
      case Slot::Role::kOperand: return fmt::format("@operand {}{}", at(slot.owner), when);
      case Slot::Role::kPassed:
        return fmt::format("@argument {} of {}{}", slot.index, at(slot.owner), when);
      case Slot::Role::kField:
        return fmt::format("@field {}.{} of {}{}", slot.part, slot.index, at(slot.owner), when);
      case Slot::Role::kPrompt: return fmt::format("@prompt {}{}", at(slot.owner), when);
      default: return fmt::format("@kont {}{}", at(slot.owner), when);
    }
  }

  const Terms& terms_;
  const Program& program_;
  bool is_brief_;
};

}  // namespace

std::string render(const Terms& terms, Term term, int depth) {
  return Renderer(terms, false).text(term, depth);
}
std::string render_briefly(const Terms& terms, Term term) {
  return Renderer(terms, true).text(term, 3);
}

std::string render(const Terms& terms, const Change& change) {
  return fmt::format("{} {} {}", render(terms, change.address, 2),
                     change.is_removal ? "loses" : "gains", render(terms, change.storable, 3));
}

std::string difference(const Terms& terms, std::string_view name, const Changes& changes,
                       std::string_view other_name, const Changes& other) {
  Changes extra;
  std::ranges::set_difference(changes, other, std::back_inserter(extra));
  if (extra.empty()) return difference(terms, other_name, other, name, changes);
  return fmt::format("only in {}, {}", name, render(terms, extra[0]));
}

std::pair<Term, Term> differing_parts(const Terms& terms, Term first, Term second) {
  // Inside these the parts mean nothing by themselves.
  const auto is_whole = [&](Term term) {
    const Head head = terms.head(term);
    return terms.is_address(term) || head == Head::kTime || head == Head::kBinding;
  };
  while (terms.head(first) == terms.head(second) && terms.number(first) == terms.number(second) &&
         terms.arity(first) == terms.arity(second) && !is_whole(first)) {
    std::optional<std::size_t> only;
    for (std::size_t i = 0; i < terms.arity(first); ++i) {
      if (terms.part(first, i) == terms.part(second, i)) continue;
      if (only) return {first, second};
      only = i;
    }
    if (!only) break;
    first = terms.part(first, *only);
    second = terms.part(second, *only);
  }
  return {first, second};
}

}  // namespace aam::oracle
