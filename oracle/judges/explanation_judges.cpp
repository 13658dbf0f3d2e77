// What `aam analyze` says of its own facts, against the text and the facts of other machines.
#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/places.hpp"
#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/judges/judges.hpp"

namespace aam::oracle {
namespace {

// The ways that a value can go, given the text and who calls whom. It knows nothing of the worklist
// machine's graph. A primitive is allowed to take any operand or field to its result or to a field.
class RealEdges {
  using Place = optimized::Place;
  using Kind = Place::Kind;

 public:
  RealEdges(const Program& program, const Facts& facts) : program_(program), facts_(facts) {
    for (Label label = 0; label < program.size(); ++label) {
      if (facts.reached[label])
        std::visit([&](const auto& form) { add(form, label); }, program[label].form);
    }
    // A continuation of shift that has no reset round it runs to the end of the program.
    if (program.has_prompts()) handed_on_.insert(at(program.root()));
    for (const Place from : handed_on_) {
      for (const Place to : handed_to_) edges_.emplace(from, to);
    }
  }

  bool holds(Place place, Atom value) const {
    if (place.kind != Kind::kVariable) return facts_.reached[place.id];
    return covers(facts_.bindings[place.id], value);
  }

  bool makes(Place place, Atom value) const {
    if (place.kind == Kind::kField) return true;
    if (place.kind == Kind::kExpression) {
      const Expr& expr = program_[place.id];
      if (const auto* literal = expr.as<Literal>()) return literal->atom == value;
      if (expr.as<Lambda>() != nullptr) return value == Atom::made_at(Type::kProcedure, place.id);
    }
    return makers_.contains(place) || handed_to_.contains(place);
  }

  bool joins(Place from, Place to) const {
    const bool may_be_stored = from.kind == Kind::kField || stored_.contains(from);
    return edges_.contains({from, to}) || (to.kind == Kind::kField && may_be_stored) ||
           (from.kind == Kind::kField && (makers_.contains(to) || handed_to_.contains(to))) ||
           (from.kind == Kind::kVariable && handlers_.contains(to));
  }

 private:
  static Place at(Label label) { return {Kind::kExpression, label}; }
  static Place variable(VariableId id) { return {Kind::kVariable, id}; }
  void gives(std::initializer_list<Label> parts, Label whole) {
    for (const Label part : parts) edges_.emplace(at(part), at(whole));
  }

  void add(const Literal& /*form*/, Label /*label*/) {}
  void add(const Unbound& /*form*/, Label /*label*/) {}
  void add(const Reference& form, Label label) {
    edges_.emplace(variable(form.variable), at(label));
  }
  void add(const If& form, Label label) { gives({form.consequent, form.alternative}, label); }
  void add(const Test& form, Label label) { gives({form.consequent, form.alternative}, label); }
  void add(const Sequence& form, Label label) { gives({form.steps.back()}, label); }
  template <typename WithBody>
  void add(const WithBody& form, Label label) {
    gives({form.body}, label);
  }
  void add(const Let& form, Label label) {
    edges_.emplace(at(form.value), variable(form.variable));
    gives({form.body}, label);
  }
  void add(const Assign& form, Label label) {
    edges_.emplace(at(form.value), variable(form.variable));
    makers_.insert(at(label));
  }
  void add(const CurrentHandler& /*form*/, Label label) {
    makers_.insert(at(label));
    handlers_.insert(at(label));
  }
  void add(const Reset& form, Label label) {
    handed_on_.insert(at(form.body));
    handed_to_.insert(at(label));
  }
  void add(const Shift& form, Label label) {
    handed_on_.insert(at(form.body));
    handed_to_.insert(at(label));
    makers_.insert(variable(form.variable));
  }
  void add(const Lambda& form, Label label) {
    for (const Clause& clause : form.clauses) {
      edges_.emplace(at(clause.body), Place{Kind::kResult, label});
      if (clause.has_rest) makers_.insert(variable(clause.parameters.back()));
      if (!is_called_unseen()) continue;
      handed_on_.insert({Kind::kResult, label});
      for (const VariableId parameter : clause.parameters) handed_to_.insert(variable(parameter));
    }
  }

  void add(const Call& call, Label label) {
    const auto operands = std::span(call.parts).subspan(1);
    for (const Atom callee : facts_.callees[label]) {
      const bool is_primitive = callee.origin == Atom::Origin::kPrimitive;
      if (const auto* lambda = is_primitive ? nullptr : program_[callee.id].as<Lambda>()) {
        const Clause* clause = lambda->clause_for(operands.size());
        if (clause != nullptr) enter(*clause, operands);
        if (clause != nullptr) edges_.emplace(Place{Kind::kResult, callee.id}, at(label));
        continue;
      }
      const bool jumps = !is_primitive || transfers_control(program_.primitive(callee.id));
      (jumps ? handed_to_ : makers_).insert(at(label));
      for (const Label operand : operands) {
        gives({operand}, label);
        stored_.insert(at(operand));
        if (jumps) handed_on_.insert(at(operand));
      }
    }
  }

  void enter(const Clause& clause, std::span<const Label> operands) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i < clause.required()) {
        edges_.emplace(at(operands[i]), variable(clause.parameters[i]));
      } else {
        stored_.insert(at(operands[i]));
      }
    }
  }

  // The facts do not list the calls that `apply`, `call/cc` or an error makes.
  bool is_called_unseen() {
    if (is_called_unseen_) return *is_called_unseen_;
    const auto transfers = [&](Atom callee) {
      return callee.origin == Atom::Origin::kPrimitive &&
             transfers_control(program_.primitive(callee.id));
    };
    return is_called_unseen_.emplace(
        program_.has_handlers() || std::ranges::any_of(facts_.callees, [&](const AtomSet& callees) {
          return std::ranges::any_of(callees, transfers);
        }));
  }

  const Program& program_;
  const Facts& facts_;
  std::set<std::pair<Place, Place>> edges_;
  std::set<Place> makers_;     // may have a value that comes from nowhere else, or from a field
  std::set<Place> stored_;     // may go to a field
  std::set<Place> handlers_;   // may have the value of a variable
  std::set<Place> handed_on_;  // may go, by a transfer of control, to any of the next
  std::set<Place> handed_to_;
  std::optional<bool> is_called_unseen_;
};

std::optional<std::string> flaw_in(const Program& program, const RealEdges& real,
                                   const optimized::Flows::Path& path, Atom value,
                                   optimized::Place end) {
  const auto named = [&](optimized::Place place) {
    return fmt::format("{} at {}", name_of(program, place), to_string(position_of(program, place)));
  };
  if (path.empty() || path.back().place != end) return "has no path to " + named(end);
  if (!real.makes(path[0].place, value)) return "is not made by " + named(path[0].place);
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (!real.holds(path[i].place, value)) return "never gets to " + named(path[i].place);
    if (i > 0 && !real.joins(path[i - 1].place, path[i].place))
      return fmt::format("cannot go from {} to {}", named(path[i - 1].place), named(path[i].place));
  }
  return std::nullopt;
}

}  // namespace

Judge paths_are_real(const std::string& analysis, const std::string& certifier) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const Program& program = subject.program;
    const Machine& machine = machine_named(analysis);
    if (const auto reason = why_no_flows(machine, allocator)) return Verdict::skipped(*reason);
    const NamedRun least{certifier, subject.run(machine_named(certifier), allocator)};
    if (least.run.limit) return stopped(least);
    std::optional<optimized::Flows> flows;
    try {
      flows =
          flows_of(machine, program,
                   subject.options(allocator, subject.budgets.for_run(machine.pace, allocator)));
    } catch (const LimitReached& limit) {
      return Verdict::inconclusive(fmt::format("{}: {}", analysis, limit.what()));
    }
    const RealEdges real(program, least.run.facts);
    Verdict verdict = Verdict::skipped("no variable has a value");
    for (VariableId id = 0; id < program.variables().size(); ++id) {
      const optimized::Place end{optimized::Place::Kind::kVariable, id};
      for (const Atom value : least.run.facts.bindings[id]) {
        if (const auto flaw = flaw_in(program, real, flows->path(value, {&end, 1}), value, end))
          return Verdict::fail(fmt::format("{} {}", describe(program, value), *flaw));
        verdict = Verdict::pass();
      }
    }
    return verdict;
  };
  return {{analysis, certifier}, decide};
}

Judge certain_errors_happen(const std::string& analysis) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const NamedRun found{analysis, subject.run(machine_named(analysis), allocator)};
    if (found.run.limit) return stopped(found);
    if (found.run.facts.errors.empty()) return Verdict::skipped("it has no possible error");
    if (subject.program.has_handlers()) return Verdict::skipped("a handler may hide an error");
    const Run& real = subject.concrete_run();
    for (const Label site : found.run.doomed) {
      const bool has_failed =
          real.outcome && real.outcome->failure && real.outcome->failure->site == site;
      if (!real.facts.callees[site].empty() && !has_failed && !real.limit)
        return Verdict::fail(
            fmt::format("the call at {} is said to be certain to fail, but does not",
                        to_string(subject.program[site].position)));
    }
    if (real.limit) return stopped({"the run", real});
    const auto is_made = [&](Label site) { return !real.facts.callees[site].empty(); };
    return std::ranges::any_of(found.run.doomed, is_made)
               ? Verdict::pass()
               : Verdict::skipped("the run makes no call that is certain to fail");
  };
  return {{analysis}, decide};
}

}  // namespace aam::oracle
