#include "aam/oracle/outside/strict/probed_run.hpp"

#include <algorithm>

namespace aam::outside {

ProbedRun::ProbedRun(const Program& of, Program copy) : program(of), probed_(std::move(copy)) {
  const auto probe_each = [&](std::span<Label> parts) {
    for (Label& part : parts) part = probe(part);
  };
  for (Label label = 0; label < program.size(); ++label) {
    Expr::Form form = probed_[label].form;
    std::visit(
        Overloaded{[&](Call& e) {
                     const Expr& callee = program[e.parts[0]];
                     const bool is_known =
                         callee.as<Literal>() != nullptr || callee.as<Lambda>() != nullptr;
                     probe_each(std::span(e.parts).subspan(is_known ? 1 : 0));
                   },
                   [&](If& e) { e.test = probe(e.test); },
                   [&](Assign& e) { e.value = probe(e.value); },
                   [&](Sequence& e) { probe_each(std::span(e.steps).first(e.steps.size() - 1)); },
                   [&](Lambda& e) {
                     if (e.is_library) e = with_marks(e, program[label].position);
                   },
                   [](auto& /*other*/) {}},
        form);
    probed_.edit(label).form = std::move(form);
  }
}

// (let ((v e)) v), so that the values of e become facts.
Label ProbedRun::probe(Label part) {
  const Position at = program[part].position;
  const VariableId variable = probes_[part] =
      probed_.add(Variable{.name = "probe", .position = at});
  return probed_.add(Expr{Let{variable, part, probed_.add(Expr{Reference{variable}, at})}, at});
}

Lambda ProbedRun::with_marks(Lambda lambda, Position at) {
  const auto constant = [&](Datum value) { return probed_.add(Expr{probed_.literal(value), at}); };
  for (Clause& clause : lambda.clauses) {
    Call note{{constant(Datum::of(aam::primitive("void"))), constant(library_mark()),
               constant(Datum::symbol(lambda.name))}};
    for (const VariableId parameter : clause.parameters)
      note.parts.push_back(probed_.add(Expr{Reference{parameter}, at}));
    if (!clause.has_rest) note.parts.push_back(constant(Datum::null()));
    clause.body = probed_.add(Expr{Sequence{{probed_.add(Expr{note, at}), clause.body}}, at});
  }
  return lambda;
}

const AtomSet& ProbedRun::values(Label label) const {
  static const AtomSet kNone;
  const auto found = probes_.find(label);
  return found == probes_.end() ? kNone : run_.facts.bindings[found->second];
}

Types ProbedRun::types(Label label) const {
  Types all = 0;
  for (const Atom atom : values(label)) all |= bit(atom.type);
  return all;
}

AtomSet ProbedRun::callees(Label site) const {
  AtomSet all = run_.facts.callees[site];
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
