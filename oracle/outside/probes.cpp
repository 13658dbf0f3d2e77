#include "aam/oracle/outside/probes.hpp"

namespace aam::outside {

ProbedRun::ProbedRun(const oracle::Subject& subject, Program copy) : program(subject.program) {
  insert_probes(copy);
  probed_.emplace(std::move(copy), subject.budgets, subject.options(Allocator::fresh(), {}).host);
  run_ = &probed_->concrete_run();
}

// Each probe turns e into (let ((v e)) v), so that its values become facts.
void ProbedRun::insert_probes(Program& copy) {
  for (std::vector pending = {std::pair(program.root(), 0U)}; !pending.empty();) {
    const Label label = pending.back().first;
    const std::uint32_t depth = pending.back().second;
    pending.pop_back();
    const Expr& expr = program[label];
    const auto add = [&](Expr::Form form) {
      return copy.add(Expr{std::move(form), expr.position});
    };
    const auto new_variable = [&] {
      return copy.add(Variable{.name = "probe", .position = expr.position, .depth = depth});
    };
    const auto probe = [&](Label part, bool wants_list = false) {
      const VariableId variable = probes_[part] = new_variable();
      Label body = add(Reference{variable});
      if (wants_list) {
        const Label is_list = add(copy.literal(Datum::of(aam::primitive("list?"))));
        const Label test = add(Call{{is_list, add(Reference{variable})}});
        body = add(Let{list_probes_[part] = new_variable(), test, body});
      }
      return add(Let{variable, part, body});
    };
    if (const auto* call = expr.as<Call>()) {
      const auto* callee = program[call->parts[0]].as<Literal>();
      const bool is_primitive = callee != nullptr && callee->value.is_primitive();
      Call probed = *call;
      for (std::size_t i = 1; i < probed.parts.size(); ++i) {
        const Types wanted = is_primitive ? callee->value.as_primitive().signature.at(i - 1) : 0;
        probed.parts[i] = probe(probed.parts[i], wanted == types::kList);
      }
      copy.replace(label, std::move(probed));
    } else if (const auto* branch = expr.as<If>()) {
      copy.replace(label, If{probe(branch->test), branch->consequent, branch->alternative});
    }
    const std::uint32_t inner = depth + (expr.as<Lambda>() != nullptr ? 1 : 0);
    for_each_child(expr, [&](Label child) { pending.emplace_back(child, inner); });
  }
}

Types ProbedRun::types(Label label) const {
  Types all = 0;
  for (const Atom atom : values(label)) all |= bit(atom.type);
  return all;
}

bool ProbedRun::may_be_improper(Label label) const {
  const auto probe = list_probes_.find(label);
  if (probe == list_probes_.end()) return contains(types(label), Type::kPair);
  return std::ranges::count(run_->facts.bindings[probe->second], Type::kFalse, &Atom::type) > 0;
}

AtomSet ProbedRun::callees(Label site) const {
  AtomSet all = run_->facts.callees[site];
  const std::vector<Label>& parts = program.get<Call>(site).parts;
  const auto passes_control = [&](Atom atom) {
    return primitive(atom) != nullptr && transfers_control(*primitive(atom));
  };
  if (parts.size() > 1 && std::ranges::any_of(all, passes_control)) {
    for (const Atom atom : values(parts[1])) {
      if (atom.type == Type::kProcedure) insert(all, atom);
    }
  }
  return all;
}

const Primitive* ProbedRun::primitive(Atom atom) const {
  return atom.origin == Atom::Origin::kPrimitive ? &program.primitive(atom.id) : nullptr;
}

}  // namespace aam::outside
