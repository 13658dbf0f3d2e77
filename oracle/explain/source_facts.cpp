#include "aam/oracle/explain/source_facts.hpp"

#include "aam/oracle/explain/describe.hpp"

namespace aam::oracle {
namespace {

std::set<Position> outermost_unreached(const Program& program, const Facts& facts) {
  std::set<Position> found;
  for (std::vector<Label> pending = {program.root()}; !pending.empty();) {
    const Label label = pending.back();
    pending.pop_back();
    if (program[label].visible && !facts.reached[label]) {
      found.insert(program[label].position);
    } else {
      for_each_child(program[label], [&](Label child) { pending.push_back(child); });
    }
  }
  for (Label label = 0; label < program.size(); ++label) {
    if (program[label].visible && facts.reached[label]) found.erase(program[label].position);
  }
  return found;
}

}  // namespace

bool is_builtin(const Expr& expr) {
  const auto* lambda = expr.as<Lambda>();
  return expr.as<Literal>() != nullptr || (lambda != nullptr && lambda->is_library);
}

AtomSet Union::merged() const {
  AtomSet all;
  for (const AtomSet* part : parts) all.insert(all.end(), part->begin(), part->end());
  if (parts.size() > 1) normalize(all);
  return all;
}

SourceFacts::SourceFacts(const Program& program, const Facts& facts)
    : unreachable(outermost_unreached(program, facts)) {
  for (VariableId id = 0; id < program.variables().size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible)
      bindings[{variable.position, variable.name}].parts.push_back(&facts.bindings[id]);
  }
  for (Label label = 0; label < program.size(); ++label) {
    const auto* call = program[label].as<Call>();
    if (call == nullptr || !call->is_written || !facts.reached[label]) continue;
    CallSite& site = calls[program[label].position];
    site.callees.parts.push_back(&facts.callees[label]);
    site.names_a_builtin &= is_builtin(program[call->parts[0]]);
  }
  for (const Failure& failure : facts.errors) {
    if (failure.kind == ErrorKind::kExit) continue;
    errors.insert({program[failure.site].position, failure.kind, describe(program, failure)});
  }
}

}  // namespace aam::oracle
