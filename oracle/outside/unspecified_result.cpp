#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/outside/unspecified.hpp"

namespace aam::outside {
namespace {

constexpr Types kInexact = types::kFloat | types::kComplex;
constexpr const char* kInexactIsOpen = "the precision and spelling of inexact numbers are open";

bool is_named(const Primitive& primitive, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, primitive.name) > 0;
}

// One call of one primitive. Where `apply` made it, the operands are not known.
class PrimitiveUse {
 public:
  PrimitiveUse(const ProbedRun& probed, Label site, Atom callee)
      : probed_(probed), primitive_(*probed.primitive(callee)) {
    if (covers(probed.run().facts.callees[site], callee))
      operands_ = std::span(probed.program.get<Call>(site).parts).subspan(1);
  }

  const char* why_unspecified() const {
    for (const Label operand : operands_) {
      if (contains(probed_.types(operand), Type::kVoid)) return "is given an unspecified value";
    }
    if (is_named(primitive_, {"random", "char-ready?"})) return "may give any answer";
    if (is_named(primitive_, {"exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sqrt",
                              "angle", "make-polar"}))
      return "may or may not be exact";
    if (is_named(primitive_, {"make-vector", "make-string"}) && operands_.size() < 2)
      return "has unspecified contents";
    if ((primitive_.name == "string-copy" && operands_.size() != 1) ||
        (primitive_.name == "substring" && operands_.size() != 3))
      return "takes another number of arguments in R5RS";
    if (primitive_.name == "number->string" && operands_.size() != 1)
      return "may write digits above 9 in either case";
    if (primitive_.name.ends_with('!') && may_be_constant(0)) return "changes a constant";
    if (may_stop_short_of_a_bad_end()) return "may or may not refuse an improper list";
    return identity_is_open() ? "may or may not tell such values apart" : nullptr;
  }

 private:
  bool may_be(std::size_t index, Types some) const {
    return index >= operands_.size() || (probed_.types(operands_[index]) & some) != 0;
  }
  bool may_be_constant(std::size_t index) const {
    return index >= operands_.size() ||
           std::ranges::any_of(probed_.values(operands_[index]), [&](Atom atom) {
             return atom.origin == Atom::Origin::kSite &&
                    probed_.program[atom.id].as<Literal>() != nullptr;
           });
  }

  bool may_stop_short_of_a_bad_end() const {
    if (!is_named(primitive_, {"memq", "memv", "member", "assq", "assv", "assoc", "list-ref"}))
      return false;
    const std::size_t list = primitive_.name == "list-ref" ? 0 : 1;
    return list >= operands_.size() || probed_.may_be_improper(operands_[list]);
  }

  // R5RS §6.1.
  bool identity_is_open() const {
    using namespace types;
    const bool is_eq = is_named(primitive_, {"eq?", "memq", "assq"});
    const bool is_eqv = is_named(primitive_, {"eqv?", "memv", "assv"});
    if (!is_eq && !is_eqv && !is_named(primitive_, {"equal?", "member", "assoc"})) return false;
    const bool is_search = !primitive_.name.ends_with('?');
    const auto both = [&](Types some) { return may_be(0, some) && (is_search || may_be(1, some)); };
    if (both(kProcedure) || both(kPromise) || both(kRecord)) return true;
    if (is_eq && (both(kNumber) || both(kChar))) return true;
    return (is_eq || is_eqv) && (both(kString) || both(kVector) ||
                                 (may_be_constant(0) && (is_search || may_be_constant(1))));
  }

  const ProbedRun& probed_;
  const Primitive& primitive_;
  std::span<const Label> operands_;
};

std::optional<std::string> open_in_call(const ProbedRun& probed, Label site) {
  bool takes_values = false;
  for (const Atom callee : probed.callees(site)) {
    const Primitive* primitive = probed.primitive(callee);
    if (primitive == nullptr) continue;
    takes_values |= primitive->name == "%values->list";
    if (primitive->name.starts_with('%') && primitive->name != "%list*") continue;
    if (const char* why = PrimitiveUse(probed, site, callee).why_unspecified())
      return fmt::format("{} {}", primitive->name == "%list*" ? "quasiquote" : primitive->name,
                         why);
  }
  for (const Label operand : std::span(probed.program.get<Call>(site).parts).subspan(1)) {
    if ((probed.types(operand) & kInexact) != 0) return kInexactIsOpen;
    if (contains(probed.types(operand), Type::kValues) && !takes_values)
      return "multiple values are passed as one";
  }
  return std::nullopt;
}

std::optional<std::string> open_in(const ProbedRun& probed, Label label) {
  const Expr& expr = probed.program[label];
  if (expr.as<Call>() != nullptr) return open_in_call(probed, label);
  const auto* branch = expr.as<If>();
  if (branch != nullptr && (probed.types(branch->test) & (types::kVoid | types::kValues)) != 0)
    return "an unspecified value is tested";
  return std::nullopt;
}

}  // namespace

std::optional<std::string> unspecified_result(const ProbedRun& probed) {
  const Program& program = probed.program;
  const Run& run = probed.run();
  const auto at = [](Position position, std::string_view why) {
    return fmt::format("{}: {}", to_string(position), why);
  };
  if (const auto& failure = run.outcome.value().failure;
      failure && failure->kind != ErrorKind::kRaised)
    return at(program[failure->site].position, "this is an error, which need not be signalled");
  for (Label label = 0; label < program.size(); ++label) {
    if (!run.facts.reached[label]) continue;
    if (const auto why = open_in(probed, label)) return at(program[label].position, *why);
  }
  for (VariableId id = 0; id < program.variables().size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible &&
        std::ranges::count(run.facts.bindings[id], Type::kValues, &Atom::type) > 0)
      return at(variable.position, "multiple values are bound as one");
  }
  const auto is_inexact = [](Type type) { return contains(kInexact, type); };
  if (std::ranges::any_of(run.facts.result, is_inexact, &Atom::type) ||
      std::ranges::any_of(program.constants(), is_inexact, &Datum::type))
    return kInexactIsOpen;
  return std::nullopt;
}

}  // namespace aam::outside
