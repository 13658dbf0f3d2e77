#include "aam/oracle/outside/strict/probed_run.hpp"

#include <algorithm>

namespace aam::outside {

void replace_children(Program& program, Label parent,
                      const std::function<Label(Label, bool is_tail)>& replace) {
  const auto waiting = [&](Label& child) { child = replace(child, false); };
  const auto tail = [&](Label& child) { child = replace(child, true); };
  // A copy, since `replace` may add expressions and so move this one.
  Expr::Form form = program[parent].form;
  std::visit(Overloaded{[&](Call& e) { std::ranges::for_each(e.parts, waiting); },
                        [&](If& e) {
                          waiting(e.test);
                          tail(e.consequent);
                          tail(e.alternative);
                        },
                        [&](Let& e) {
                          waiting(e.value);
                          tail(e.body);
                        },
                        [&](Letrec& e) { tail(e.body); }, [&](Assign& e) { waiting(e.value); },
                        [&](Sequence& e) {
                          std::for_each(e.steps.begin(), e.steps.end() - 1, waiting);
                          tail(e.steps.back());
                        },
                        [&](Lambda& e) {
                          for (Clause& clause : e.clauses) tail(clause.body);
                        },
                        [](auto& /*other*/) {}},
             form);
  program.edit(parent).form = std::move(form);
}

ProbedRun::ProbedRun(const Program& of, Program copy, WrittenForms forms)
    : program(of), written(std::move(forms)), probed_(std::move(copy)) {
  for (Label label = 0; label < program.size(); ++label) add_probes(label);
  for (Label label = 0; label < program.size(); ++label) change_choices(label);
}

Datum ProbedRun::library_mark() {
  static const Datum kMark = Datum::symbol("%library");
  return kMark;
}

Label ProbedRun::add(Expr::Form form, Label beside) {
  return probed_.add(Expr{std::move(form), probed_[beside].position});
}

Label ProbedRun::constant(Datum value, Label beside) { return add(probed_.literal(value), beside); }

Label ProbedRun::call(std::string_view name, std::vector<Label> operands, Label beside) {
  operands.insert(operands.begin(), constant(Datum::of(aam::primitive(name)), beside));
  return add(Call{std::move(operands)}, beside);
}

VariableId ProbedRun::temporary(Label beside) {
  return probed_.add(Variable{.name = "probe", .position = probed_[beside].position});
}

// (let ((v value)) step v)
Label ProbedRun::then(Label value, Label step) {
  const VariableId kept = temporary(value);
  return add(Let{kept, value, add(Sequence{{step, add(Reference{kept}, value)}}, value)}, value);
}

// A probe is (let ((v e)) v), which makes the values of e into facts.
void ProbedRun::add_probes(Label label) {
  const auto* as_call = program[label].as<Call>();
  replace_children(probed_, label, [&](Label child, bool is_tail) {
    const Expr& expr = program[child];
    Label made = child;
    if (expr.visible && written.last_splices.contains(expr.position))
      made = call("append", {child, constant(Datum::null(), child)}, child);
    const bool is_known_callee = as_call != nullptr && child == as_call->parts[0] &&
                                 (expr.as<Literal>() != nullptr || expr.as<Lambda>() != nullptr);
    if (is_tail || is_known_callee || program[label].as<Let>() != nullptr) return made;
    const VariableId variable = probes_[child] = temporary(child);
    return add(Let{variable, made, add(Reference{variable}, child)}, child);
  });
}

void ProbedRun::change_choices(Label label) {
  const Expr& expr = program[label];
  if (const auto* lambda = expr.as<Lambda>(); lambda != nullptr && lambda->is_library)
    add_marks(label);
  if (expr.as<Letrec>() != nullptr && !is_top_level(label)) forbid_second_returns(label);
  // It is an error to assign to a variable before its definition, as it is to read one.
  if (const auto* assign = expr.as<Assign>(); assign != nullptr && !assign->is_definition) {
    const Label value =
        then(probed_.get<Assign>(label).value, add(Reference{assign->variable}, label));
    std::get<Assign>(probed_.edit(label).form).value = value;
  }
  // R7RS §6.4 does not say which way round member and assoc give a comparison its arguments.
  const auto* call = expr.as<Call>();
  const auto* callee = call != nullptr ? program[call->parts[0]].as<Reference>() : nullptr;
  if (callee != nullptr && !program.variables()[callee->variable].visible &&
      program.variables()[callee->variable].name == "same?") {
    std::vector<Label>& parts = std::get<Call>(probed_.edit(label).form).parts;
    std::swap(parts[1], parts[2]);
  }
}

void ProbedRun::add_marks(Label lambda) {
  Lambda marked = probed_.get<Lambda>(lambda);
  for (Clause& clause : marked.clauses) {
    std::vector note = {constant(library_mark(), lambda),
                        constant(Datum::symbol(marked.name), lambda)};
    for (const VariableId parameter : clause.parameters)
      note.push_back(add(Reference{parameter}, lambda));
    if (!clause.has_rest) note.push_back(constant(Datum::null(), lambda));
    Sequence body{{call("void", note, lambda)}};
    // Our for-each sees a change to its list. Another may have read ahead.
    for (std::size_t i = 1; marked.name == "for-each" && i < clause.required(); ++i) {
      const Label copy = call("list-copy", {add(Reference{clause.parameters[i]}, lambda)}, lambda);
      body.steps.push_back(add(Assign{clause.parameters[i], copy}, lambda));
    }
    body.steps.push_back(clause.body);
    clause.body = add(std::move(body), lambda);
  }
  probed_.edit(lambda).form = std::move(marked);
}

// R7RS §4.2.2: it is an error to invoke the continuation of an <init> more than once.
void ProbedRun::forbid_second_returns(Label letrec) {
  for (const Label step : steps_of(program.get<Letrec>(letrec).body)) {
    const auto* assign = program[step].as<Assign>();
    if (assign == nullptr || !assign->is_definition ||
        program[assign->value].as<Lambda>() != nullptr)
      continue;
    const VariableId is_done = temporary(step);
    const Label check = add(If{add(Reference{is_done}, step), add(Unbound{"again"}, step),
                               add(Assign{is_done, constant(Datum::boolean(true), step)}, step)},
                            step);
    const Label value = then(probed_.get<Assign>(step).value, check);
    std::get<Assign>(probed_.edit(step).form).value = value;
    const Label body =
        add(Let{is_done, constant(Datum::boolean(false), step), probed_.get<Letrec>(letrec).body},
            step);
    std::get<Letrec>(probed_.edit(letrec).form).body = body;
  }
}

std::vector<Label> ProbedRun::steps_of(Label body) const {
  const auto* sequence = program[body].as<Sequence>();
  return sequence != nullptr ? sequence->steps : std::vector{body};
}

bool ProbedRun::is_top_level(Label label) const {
  return label == program.root() && !program[label].visible;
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
