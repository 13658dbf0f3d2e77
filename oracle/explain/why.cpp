#include "aam/oracle/explain/why.hpp"

#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"

namespace aam::oracle {
namespace {

using optimized::Flows;

optimized::Place expression(Label label) { return {optimized::Place::Kind::kExpression, label}; }

Reason::Step step_of(const Program& program, Flows::Step step, bool is_first) {
  using enum optimized::Place::Kind;
  const auto [place, merged] = step;
  const std::string name = name_of(program, place);
  const auto told = [&](const std::string& how, const std::string& merging = {}) {
    const bool is_merged = merged > 1 && !merging.empty();
    const std::string start = is_first && place.kind != kExpression ? "made, and " : "";
    return Reason::Step{position_of(program, place), start + how + (is_merged ? merging : ""),
                        is_merged,
                        place.kind == kVariable ? std::optional(place.id) : std::nullopt};
  };
  switch (place.kind) {
    case kVariable:
      return told("bound to " + name, fmt::format(", where {} flows are merged", merged));
    case kField:
      return told(fmt::format("stored as {} made here", name),
                  fmt::format(", where {} values are merged", merged));
    case kResult:
      return told("becomes " + name, fmt::format(", where {} calls are merged", merged));
    default: break;
  }
  const Expr& expr = program[place.id];
  if (const auto* reference = expr.as<Reference>())
    return told(fmt::format("read from {}", program.variables()[reference->variable].name));
  if (expr.as<Literal>() != nullptr) return told("written here");
  if (expr.as<Lambda>() != nullptr) return told("made here");
  return told((is_first ? "made by " : "given by ") + name);
}

}  // namespace

Explainer::Explainer(const Program& program, const Facts& facts, Flows flows)
    : program_(program), facts_(facts), flows_(std::move(flows)) {
  for (VariableId id = 0; id < program.variables().size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible) starts_[variable.position].variables.push_back(id);
  }
  for (Label label = 0; label < program.size(); ++label) {
    const auto* call = program[label].as<Call>();
    if (program[label].visible || (call != nullptr && call->is_written))
      starts_[program[label].position].labels.push_back(label);
  }
  for (const Failure& failure : facts.errors) {
    if (failure.kind != ErrorKind::kExit)
      starts_[program[failure.site].position].failures.push_back(failure);
  }
}

void Explainer::ask_about(const Failure& failure, Questions& questions) const {
  const auto* call = program_[failure.site].as<Call>();
  if (call == nullptr) return;
  const std::string outcome = describe(program_, failure);
  if (failure.kind == ErrorKind::kNotAProcedure || failure.kind == ErrorKind::kWrongArity) {
    const Types among =
        failure.kind == ErrorKind::kWrongArity ? types::kProcedure : ~types::kProcedure;
    questions.push_back(
        {{expression(call->parts[0])}, among, fmt::format("called here ({})", outcome)});
    return;
  }
  const auto operands = [&](bool are_filtered) {
    Questions all;
    for (std::size_t i = 1; i < call->parts.size(); ++i) {
      const Types among =
          are_filtered ? ~program_.primitive(*failure.primitive).signature.at(i - 1) : types::kAny;
      const Question question{{expression(call->parts[i])},
                              among,
                              fmt::format("passed as argument {} ({})", i, outcome)};
      if (std::ranges::any_of(flows_.values(question.places),
                              [&](Atom atom) { return contains(among, atom.type); }))
        all.push_back(question);
    }
    return all;
  };
  // An operand of the right type can still be at fault: an improper list, or an index too large.
  Questions culprits = operands(failure.kind == ErrorKind::kWrongType && failure.primitive);
  if (culprits.empty()) culprits = operands(false);
  questions.insert(questions.end(), culprits.begin(), culprits.end());
}

void Explainer::ask_about_names(const Start& start, bool skips_builtins,
                                Questions& questions) const {
  Question bound;
  for (const VariableId id : start.variables)
    bound.places.push_back({optimized::Place::Kind::kVariable, id});
  Question called{{}, types::kProcedure, "called here"};
  for (const Label label : start.labels) {
    const auto* call = program_[label].as<Call>();
    if (call != nullptr && call->is_written && !facts_.callees[label].empty() &&
        !(skips_builtins && is_builtin(program_[call->parts[0]])))
      called.places.push_back(expression(call->parts[0]));
  }
  for (const Question& question : {bound, called}) {
    if (!question.places.empty()) questions.push_back(question);
  }
}

std::vector<Reason> Explainer::at(Position position, std::size_t most) const {
  if (!knows(position)) return {};
  const Start& start = starts_.at(position);
  Questions questions;
  for (const Failure& failure : start.failures) ask_about(failure, questions);
  ask_about_names(start, !questions.empty(), questions);
  if (questions.empty()) {
    questions.emplace_back();
    for (const Label label : start.labels) questions[0].places.push_back(expression(label));
  }
  return answer(position, questions, most);
}

std::vector<Reason> Explainer::of_error(Position position, ErrorKind kind, std::size_t most) const {
  if (!knows(position)) return {};
  Questions questions;
  for (const Failure& failure : starts_.at(position).failures) {
    if (failure.kind == kind) ask_about(failure, questions);
  }
  return answer(position, questions, most);
}

std::optional<Reason> Explainer::of_value(Position position,
                                          const std::function<bool(Atom)>& is_wanted) const {
  if (!knows(position)) return std::nullopt;
  Questions questions;
  ask_about_names(starts_.at(position), false, questions);
  std::vector<Reason> found = answer(position, questions, 1, is_wanted);
  if (found.empty()) return std::nullopt;
  return std::move(found[0]);
}

std::vector<Reason> Explainer::answer(Position position, const Questions& questions,
                                      std::size_t most,
                                      const std::function<bool(Atom)>& is_wanted) const {
  std::vector<Reason> reasons;
  std::set<ShownAtom> shown;
  for (const Question& question : questions) {
    for (const Atom atom : flows_.values(question.places)) {
      if (reasons.size() == most) return reasons;
      if (!contains(question.among, atom.type) || (is_wanted && !is_wanted(atom)) ||
          !shown.insert(show(program_, atom)).second)
        continue;
      auto& steps = reasons.emplace_back(tell(atom, flows_.path(atom, question.places))).steps;
      if (!question.last.empty()) {
        steps.push_back({position, question.last});
      } else if (steps.empty() || steps.back().position != position) {
        steps.push_back({position, "given by this form"});
      }
    }
  }
  return reasons;
}

Reason Explainer::tell(Atom value, const Flows::Path& path) const {
  Reason reason{value, {}};
  // A rest list, a continuation or a part of a literal is first held somewhere else.
  const bool is_made_elsewhere = value.origin == Atom::Origin::kSite &&
                                 (path.empty() || path[0].place != expression(value.id));
  if (is_made_elsewhere) reason.steps.push_back({program_[value.id].position, "made here"});
  for (const Flows::Step& step : path) {
    if (!reason.steps.empty() && !is_worth_showing(program_, step.place)) continue;
    Reason::Step told = step_of(program_, step, reason.steps.empty());
    if (reason.steps.empty() || told.position != reason.steps.back().position ||
        told.how != reason.steps.back().how)
      reason.steps.push_back(std::move(told));
  }
  return reason;
}

}  // namespace aam::oracle
