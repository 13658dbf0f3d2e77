#include "aam/oracle/outside/strict/strict.hpp"

#include <algorithm>

#include "aam/oracle/outside/strict/probed_run.hpp"
#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/syntax/watched_parse.hpp"

namespace aam::outside {
namespace {

constexpr char kNoProcedure[] = "what is called here is no procedure";

oracle::Verdict open_at(Position position, std::string_view why) {
  return oracle::Verdict::skipped(to_string(position) + ": " + std::string(why));
}

// A Scheme may refuse these when it compiles the program, whether or not they are reached.
const char* open_in_text(const ProbedRun& probed, const Expr& expr, const Features& features) {
  const Program& program = probed.program;
  const auto is_record_type = [&](VariableId id) {
    return probed.written.record_types.contains(program.variables()[id].position);
  };
  const auto* reference = expr.as<Reference>();
  const auto* assign = expr.as<Assign>();
  if ((reference != nullptr && expr.visible && is_record_type(reference->variable)) ||
      (assign != nullptr && !assign->is_definition && is_record_type(assign->variable)))
    return "the name of a record type need not be a variable";
  const auto* call = expr.as<Call>();
  if (call == nullptr || !call->is_written) return nullptr;
  const Expr& callee = program[call->parts[0]];
  const std::size_t count = call->parts.size() - 1;
  const auto* literal = callee.as<Literal>();
  if (literal != nullptr && !literal->value.is_primitive()) return kNoProcedure;
  const auto* lambda = callee.as<Lambda>();
  const bool fits = literal != nullptr
                        ? standard_takes(literal->value.as_primitive(), count, features)
                        : lambda == nullptr || lambda->clause_for(count) != nullptr;
  return open_if(!fits, "the standard gives this procedure another number of arguments");
}

// One of the prelude is a case-lambda whose first clause takes nothing.
bool is_parameter(const ProbedRun& probed, Atom procedure) {
  if (const Primitive* primitive = probed.primitive(procedure))
    return is_built_in(*primitive) && primitive->name.starts_with("current-");
  const Expr& made = probed.program[procedure.id];
  const auto* lambda = made.as<Lambda>();
  return lambda != nullptr && !made.visible && lambda->clauses.size() == 2 &&
         lambda->clauses[0].parameters.empty();
}

// R7RS §4.2.6. We expand each binding of a parameterize to (parameter '%convert value).
const char* open_in_parameterize(const ProbedRun& probed, Label label) {
  const Program& program = probed.program;
  const Position at = program[label].position;
  if (probed.written.bindings_of("parameterize", at) == 0) return nullptr;
  AtomSet bound;
  for (const Let* let = nullptr;
       program[label].position == at && (let = program[label].as<Let>()) != nullptr;
       label = let->body) {
    const auto* call = program[let->value].as<Call>();
    const auto* key = call != nullptr && call->parts.size() == 3
                          ? program[call->parts[1]].as<Literal>()
                          : nullptr;
    if (key == nullptr || key->value != Datum::symbol("%convert")) continue;
    for (const Atom callee : probed.callees(let->value)) {
      if (!is_parameter(probed, callee)) return "what is bound here is no parameter";
      if (std::ranges::count(bound, callee) > 0) return "it may bind one parameter twice";
      insert(bound, callee);
    }
  }
  return nullptr;
}

// §6.4, and R7RS §6.10: which continuations take several values, or none.
bool takes_any_values(const Program& program, const Expr& parent, Label child, bool is_r7rs) {
  if (parent.as<Sequence>() != nullptr) return is_r7rs && program[child].visible;
  const auto* call = parent.as<Call>();
  const auto* callee = call != nullptr ? program[call->parts[0]].as<Literal>() : nullptr;
  return callee != nullptr && callee->value == Datum::of(primitive("%values->list"));
}

const char* open_in_run(const ProbedRun& probed, Label label, bool is_r7rs) {
  const Expr& expr = probed.program[label];
  const auto* branch = expr.as<If>();
  if (branch != nullptr && contains(probed.types(branch->test), Type::kVoid))
    return "an unspecified value is tested";
  if (branch != nullptr && probed.program[branch->test].visible &&
      contains(probed.types(branch->test), Type::kPromise))
    return "a promise may or may not be told from its value";
  const auto* call = expr.as<Call>();
  // A Scheme may notice this before an operand escapes.
  if (call != nullptr && (probed.types(call->parts[0]) & ~types::kProcedure) != 0)
    return kNoProcedure;
  if (expr.as<Let>() != nullptr) return open_in_parameterize(probed, label);
  bool has_values = false;
  for_each_child(expr, [&](Label part) {
    has_values |= contains(probed.types(part), Type::kValues) &&
                  !takes_any_values(probed.program, expr, part, is_r7rs);
  });
  return open_if(has_values, "a continuation that takes one value is given another number");
}

std::optional<oracle::Verdict> first_objection(const ProbedRun& probed, const Features& features) {
  const Program& program = probed.program;
  const Run& run = probed.run();
  if (const auto& failure = run.outcome.value().failure;
      failure && failure->kind != ErrorKind::kRaised)
    return open_at(probed.probed()[failure->site].position,
                   "this is an error, which need not be signalled");
  for (const Datum constant : program.constants()) {
    if (const char* why = beyond(features, constant)) return oracle::Verdict::skipped(why);
  }
  for (Label label = 0; label < program.size(); ++label) {
    const char* why = open_in_text(probed, program[label], features);
    if (why == nullptr && run.facts.reached[label])
      why = open_in_run(probed, label, features.is_r7rs);
    if (why != nullptr) return open_at(program[label].position, why);
  }
  for (VariableId id = 0; id < program.variables().size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible &&
        std::ranges::count(run.facts.bindings[id], Type::kValues, &Atom::type) > 0)
      return open_at(variable.position, "multiple values are bound as one");
  }
  if (const auto open = unspecified_order(probed, features.is_r7rs))
    return open_at(program[open->first].position, open->second);
  return std::nullopt;
}

}  // namespace

Strictness check_strictly(oracle::Subject& subject, bool fold_case, const Features& features) {
  using oracle::Verdict;
  std::optional<Program> copy;
  StrictGrammar grammar(features.is_r7rs);
  try {
    copy = parse(subject.program.source(), fold_case, &grammar);
  } catch (const InputError& error) {
    return {open_at(error.position, error.cause)};
  }
  ProbedRun probed(subject.program, std::move(*copy), std::move(grammar.written));
  StrictCalls calls(probed.probed(), probed.written.quasiquoted, features);
  const Allocator fresh = Allocator::fresh();
  probed.run(subject.options(fresh, subject.budgets.for_run(Machine::Pace::kOptimized, fresh)),
             calls);
  if (calls.objection)
    return {open_at(probed.probed()[calls.objection->first].position, calls.objection->second)};
  if (probed.run().limit) return {Verdict::inconclusive(*probed.run().limit)};
  if (auto objection = first_objection(probed, features)) return {std::move(objection)};
  if (probed.run().outcome.value().output != subject.concrete_run().outcome.value().output) {
    return {Verdict::skipped(
        "it can tell whether a last splice is copied, whether for-each reads ahead, or which way "
        "round member and assoc compare")};
  }
  calls.leeway.is_sign_of_zero_free |= !features.signed_zero;
  return {{}, calls.leeway};
}

}  // namespace aam::outside
