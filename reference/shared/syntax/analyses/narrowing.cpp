#include "aam/reference/shared/syntax/analyses/narrowing.hpp"

#include <utility>
#include <vector>

namespace aam {
namespace {

class Narrower {
 public:
  explicit Narrower(Program& program)
      : program_(program), known_(program.variables().size(), types::kAny) {}

  void walk(Label label) {
    if (auto* reference = std::get_if<Reference>(&program_.edit(label).form)) {
      reference->narrowed = known_[reference->variable];
    } else if (const auto* conditional = program_[label].as<If>()) {
      walk(conditional->test);
      walk_assuming(conditional->test, types::kTruthy, conditional->consequent);
      walk_assuming(conditional->test, types::kFalse, conditional->alternative);
    } else {
      const auto* let = program_[label].as<Let>();
      if (let != nullptr) values_[let->variable] = let->value;
      for_each_child(program_[label], [this](Label child) { walk(child); });
    }
  }

 private:
  // How many expressions of one test are looked at, which keeps the pass linear.
  static constexpr int kEffort = 64;

  void walk_assuming(Label test, Types outcome, Label branch) {
    const std::size_t before = undo_.size();
    effort_ = kEffort;
    assume(test, outcome);
    walk(branch);
    for (; undo_.size() > before; undo_.pop_back())
      known_[undo_.back().first] = undo_.back().second;
  }

  // Takes it that the expression had a value of one of these types.
  void assume(Label label, Types outcome) {
    if (effort_-- <= 0) return;
    std::visit(Overloaded{[&](const Reference& e) { assume_variable(e.variable, outcome); },
                          [&](const Call& e) { assume_call(e, outcome); },
                          [&](const If& e) { assume_conditional(e, outcome); },
                          [&](const Let& e) { assume(e.body, outcome); }, [](const auto&) {}},
               program_[label].form);
  }

  void assume_variable(VariableId variable, Types outcome) {
    const Variable& declared = program_.variables()[variable];
    // A continuation can run a definition again.
    if (declared.is_assigned || declared.is_recursive) return;
    undo_.emplace_back(variable, known_[variable]);
    known_[variable] &= outcome;
    if (values_[variable]) assume(*values_[variable], outcome);
  }

  void assume_call(const Call& call, Types outcome) {
    const auto* callee = program_[call.parts[0]].as<Literal>();
    if (callee == nullptr || !callee->value.is_primitive()) return;
    const bool held = !contains(outcome, Type::kFalse);
    if (!held && contains(outcome, Type::kTrue)) return;
    const Primitive& predicate = callee->value.as_primitive();
    if (predicate.tests != 0 && call.parts.size() == 2) {
      assume(call.parts[1], held ? predicate.tests : types::kAny & ~predicate.tests);
    } else if (predicate.is_equivalence && call.parts.size() == 3) {
      assume_equivalence(call.parts[1], call.parts[2], held);
      assume_equivalence(call.parts[2], call.parts[1], held);
    }
  }

  void assume_equivalence(Label subject, Label other, bool held) {
    const auto* literal = program_[other].as<Literal>();
    if (literal == nullptr) return;
    const Types type = bit(literal->atom.type);
    if (held || (type & types::kSingleton) != 0) assume(subject, held ? type : types::kAny & ~type);
  }

  // `and` and `or` are conditionals of which one branch can be ruled out.
  void assume_conditional(const If& conditional, Types outcome) {
    const auto* tested = program_[conditional.test].as<Reference>();
    const auto may_give = [&](Label branch, Types if_it_is_the_test) {
      const auto* literal = program_[branch].as<Literal>();
      const auto* reference = program_[branch].as<Reference>();
      if (tested != nullptr && reference != nullptr && reference->variable == tested->variable) {
        return (outcome & if_it_is_the_test) != 0;
      }
      return literal == nullptr || contains(outcome, literal->atom.type);
    };
    if (!may_give(conditional.alternative, types::kFalse)) {
      assume(conditional.test, types::kTruthy);
      assume(conditional.consequent, outcome);
    } else if (!may_give(conditional.consequent, types::kTruthy)) {
      assume(conditional.test, types::kFalse);
      assume(conditional.alternative, outcome);
    }
  }

  Program& program_;
  std::vector<Types> known_;  // by variable
  std::vector<std::optional<Label>> values_ = std::vector<std::optional<Label>>(known_.size());
  std::vector<std::pair<VariableId, Types>> undo_;
  int effort_ = 0;
};

}  // namespace

void narrow_references(Program& program) { Narrower(program).walk(program.root()); }

}  // namespace aam
