// Analyses against the certifier, and the certifier against changed results.
#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/judges/judges.hpp"
#include "aam/oracle/registry.hpp"

namespace aam::oracle {
namespace {

// Calls `visit` once for each change of one fact, with the symptom that the change should have.
template <typename Visit>
void for_each_change(const Program& program, Facts& facts, const Visit& visit) {
  const auto change_atoms = [&](AtomSet& atoms) {
    const AtomSet before = atoms;
    for (const Atom atom : before) {
      std::erase(atoms, atom);
      visit(kNotClosed);
      atoms = before;
    }
    for (const Atom atom : {Atom::any(Type::kInteger), Atom::made_at(Type::kPair, 0)}) {
      insert(atoms, atom);
      if (atoms != before) visit(kNotLeast);
      atoms = before;
    }
  };
  change_atoms(facts.result);
  std::ranges::for_each(facts.bindings, change_atoms);
  std::set<Failure> errors = facts.errors;
  for (Label label = 0; label < program.size(); ++label) {
    if (program[label].as<Call>() != nullptr) {
      change_atoms(facts.callees[label]);
      errors.insert({label, ErrorKind::kWrongArity});
    }
    facts.reached[label].flip();
    visit(facts.reached[label] ? kNotLeast : kNotClosed);
    facts.reached[label].flip();
  }
  for (const Failure& error : errors) {
    const auto toggle = [&] {
      return facts.errors.erase(error) == 0 && facts.errors.insert(error).second;
    };
    visit(toggle() ? kNotLeast : kNotClosed);
    toggle();
  }
}

}  // namespace

Judge is_certified(const std::string& analysis, const std::string& certifier) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const NamedRun found{analysis, subject.run(machine_named(analysis), allocator)};
    if (found.run.limit) return stopped(found);
    // The certifier takes more steps than the analysis. But where addresses collide, the result for
    // a real program is nearly every value everywhere, and not worth waiting for.
    const Machine& machine = machine_named(certifier);
    const std::uint64_t usual = subject.budgets.for_run(machine.pace, allocator).fuel;
    const Limits limits = subject.budgets.with_fuel(allocator.merges_slots() ? usual : 4 * usual);
    return judge_certified(subject.program, found, subject.run(machine, allocator, limits));
  };
  return {{analysis, certifier}, decide};
}

Judge certifier_rejects_changes(const std::string& analysis, const std::string& certifier) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const Run& least = subject.run(machine_named(certifier), allocator);
    Run changed = subject.run(machine_named(analysis), allocator);
    Verdict verdict = judge_certified(subject.program, {analysis, changed}, least);
    if (!verdict.passed()) return verdict;
    for_each_change(subject.program, changed.facts, [&](const char* symptom) {
      if (judge_certified(subject.program, {analysis, changed}, least).symptom != symptom)
        verdict =
            Verdict::fail(std::string("a result with one fact changed is not called ") + symptom);
    });
    return verdict;
  };
  return {{analysis, certifier}, decide};
}

}  // namespace aam::oracle
