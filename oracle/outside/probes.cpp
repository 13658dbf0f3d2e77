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
    const auto probe = [&](Label part) {
      const VariableId variable =
          copy.add(Variable{.name = "probe", .position = expr.position, .depth = depth});
      probes_[part] = variable;
      const Label body = copy.add(Expr{Reference{variable}, expr.position});
      return copy.add(Expr{Let{variable, part, body}, expr.position});
    };
    if (const auto* call = expr.as<Call>()) {
      Call probed = *call;
      for (Label& part : std::span(probed.parts).subspan(1)) part = probe(part);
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
