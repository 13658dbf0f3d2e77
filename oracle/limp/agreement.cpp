// Specifications of the λ-calculi, against the machines that were written by hand.
#include <fmt/format.h>

#include <memory>

#include "aam/optimized/limp/engine.hpp"
#include "aam/oracle/limp/judges.hpp"
#include "aam/oracle/limp/term_text.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::limp {
namespace {

using oracle::Verdict;

// By the convention of these specifications: (ev e ...) evaluates e, and (done v) is an answer.
bool is_variant(const Spec& spec, const Term& term, std::string_view name) {
  return spec.variants[term.head()].name == name;
}

// A closure is known by its parameter, since no two λs have the same.
std::string answer_text(const Spec& spec, const State& last) {
  if (!is_variant(spec, last.term, "done")) return "an error";
  Term value = last.term.parts()[0];
  if (value.stands_for_cell()) value = last.store.at(value.address()).contents;
  if (!value.is(Kind::kScalar) && !is_variant(spec, value, "clo")) return "a procedure";
  while (!value.is(Kind::kScalar)) value = Term(value.parts().at(0));
  return show(spec, {value});
}

std::string answer_text(const Program& program, const Run& run) {
  if (!run.outcome->value) return "an error";
  const Atom& atom = *run.facts.result.begin();
  if (atom.type != Type::kProcedure) return *run.outcome->value;
  const auto* lambda =
      atom.origin == Atom::Origin::kPrimitive ? nullptr : program[atom.id].as<Lambda>();
  return lambda != nullptr ? parameter_text(program, lambda->clauses[0].parameters[0])
                           : "a procedure";
}

Verdict agree(const Spec& spec, oracle::Subject& subject, const Machine& machine) {
  const Program& program = subject.program;
  try {
    term_text(program, program.root());
  } catch (const InputError& error) {
    return Verdict::skipped(error.cause);
  }
  const Run& run = subject.run(machine, Allocator::fresh());
  if (run.limit) return Verdict::inconclusive(*run.limit);
  const auto input = [&](Label label) { return read_input(spec, {"", term_text(program, label)}); };
  const Mode mode{.gc = true, .limits = subject.budgets.with_fuel(subject.budgets.viewed_steps)};
  const Exploration found = fast::explore(spec, mode, Way::kGraph, {"", {input(program.root())}});
  if (found.limit) return Verdict::inconclusive(*found.limit);
  if (found.finals.size() != 1)
    return Verdict::fail(fmt::format("it has {} final states", found.finals.size()));
  const std::string answer = answer_text(spec, *found.finals.begin());
  if (answer != answer_text(program, run))
    return Verdict::fail(fmt::format("it ends with {}, and {} with {}", answer, machine.name,
                                     answer_text(program, run)));
  std::set<Term> evaluated;
  for (const State& state : found.nodes) {
    if (is_variant(spec, state.term, "ev")) evaluated.insert(state.term.parts()[0]);
  }
  std::set<Term> reached;
  for (Label label = 0; label < program.size(); ++label) {
    if (run.facts.reached[label]) reached.insert(input(label));
  }
  std::vector<Term> odd;
  std::ranges::set_symmetric_difference(evaluated, reached, std::back_inserter(odd));
  if (odd.empty()) return Verdict::pass();
  return Verdict::fail(
      fmt::format("only one of it and {} evaluates {}", machine.name, show(spec, {odd[0]})));
}

}  // namespace

oracle::Judge spec_agrees_with(const std::string& machine, std::string_view spec_text) {
  // Read when it is first needed, so that other commands do not wait for it.
  struct Lazy {
    std::once_flag once;
    std::optional<Spec> spec;
  };
  return {{machine},
          [=, lazy = std::make_shared<Lazy>()](oracle::Subject& subject, const Allocator&) {
            Verdict verdict;
            with_deep_stack([&] {
              std::call_once(lazy->once, [&] {
                lazy->spec = read_spec({machine, std::string(spec_text)});
              });
              try {
                verdict = agree(*lazy->spec, subject, oracle::machine_named(machine));
              } catch (const InputError& error) {
                verdict = Verdict::fail("the specification refuses the program: " + error.cause);
              }
            });
            return verdict;
          }};
}

}  // namespace aam::limp
