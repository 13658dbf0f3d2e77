#include "aam/oracle/outside/analyzer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/why.hpp"

namespace aam::outside {
namespace {

using oracle::Verdict;

// A value that the run did not record could be any that the analyzer lists of its kind.
bool allows(const Values& claimed, const Value& seen) {
  return covers(claimed, seen) || (!seen.value && !seen.position &&
                                   std::ranges::count(claimed, seen.kind, &Value::kind) > 0);
}

// How the value gets there according to our own analysis, and the first variable that lacks it.
std::string missed_path(oracle::Subject& subject, const Claims& claims, const Place& place,
                        const Value& value) {
  if (place.field != Field::kBindings && place.field != Field::kCalls) return "";
  const Program& program = subject.program;
  const Machine& machine = oracle::machine_named("worklist");
  const Allocator allocator = Allocator::kcfa(0);
  const Run& ours = subject.run(machine, allocator);
  if (ours.limit) return "";
  std::optional<oracle::Reason> reason;
  try {
    const Options options =
        subject.options(allocator, subject.budgets.for_run(machine.pace, allocator));
    const oracle::Explainer explainer(program, ours.facts,
                                      oracle::flows_of(machine, program, options));
    reason = explainer.of_value(place.position, [&](Atom atom) {
      const oracle::ShownAtom shown = oracle::show(program, atom);
      return allows({{std::string(shown.kind), shown.value, shown.position}}, value);
    });
  } catch (const LimitReached&) {
    return "";
  }
  if (!reason) return "";
  std::string text = "\nIt can get there like this:";
  bool is_lost = !claims.fields.contains(Field::kBindings);
  for (const auto& step : reason->steps) {
    text += fmt::format("\n  {:<8} {}", to_string(step.position), oracle::printable(step.how));
    if (!step.variable || is_lost) continue;
    const std::string name(program.variables()[*step.variable].name);
    is_lost = !allows(claims.at({Field::kBindings, step.position, name}), value);
    if (is_lost) text += "   <- the analyzer first lacks it here";
  }
  return text;
}

std::optional<Verdict> unsoundness(oracle::Subject& subject, const Claims& claims) {
  const Program& program = subject.program;
  const Run& run = subject.concrete_run();
  oracle::SideBySide both{"the run", "the analyzer"};
  const Claims witnessed = witnessed_by(subject);
  for (const auto& [place, seen] : witnessed.values) {
    const bool is_claimed = place.field == Field::kContents ? claims.values.contains(place)
                                                            : claims.fields.contains(place.field);
    if (!is_claimed || seen.empty()) continue;
    const Values& claimed = claims.at(place);
    both.add({describe(place), describe(seen, place.field), describe(claimed, place.field)});
    for (const Value& value : seen) {
      if (allows(claimed, value)) continue;
      return Verdict::fail(
          fmt::format("unsound at {}: the run has {}, but the analyzer has {}{}", describe(place),
                      describe({value}, place.field), both.rows.back().right,
                      missed_path(subject, claims, place, value)),
          both, kUnsound);
    }
  }
  for (Label label = 0; label < program.size(); ++label) {
    const Expr& expr = program[label];
    if (!expr.visible || !run.facts.reached[label] || !claims.unreachable.contains(expr.position))
      continue;
    both.add({describe({Field::kUnreachable, expr.position}), "reached", "unreachable"});
    return Verdict::fail(
        fmt::format("unsound at {}: the run reaches it, but the analyzer calls it unreachable",
                    both.rows.back().place),
        both, kUnsound);
  }
  return std::nullopt;
}

}  // namespace

Claims witnessed_by(oracle::Subject& subject) {
  constexpr std::uint64_t kMostCallsWitnessed = 1'000'000;
  const Run& run = subject.concrete_run();
  Limits limits = subject.budgets.limits;
  limits.fuel = std::min(run.steps, kMostCallsWitnessed);
  Claims witnessed = witnessed_in(subject.program, run);
  add_each_value(subject.program, subject.options(Allocator::fresh(), limits), witnessed);
  return witnessed;
}

std::variant<Claims, Verdict> ask(const Tool& analyzer, const Program& program) {
  const Finished finished = analyzer.run(program.source().text);
  const auto misbehaviour = analyzer.misbehaviour(finished);
  if (finished.ending != Finished::Ending::kExited) return *misbehaviour;
  try {
    Claims claims = read_claims(decode_source("output", finished.out));
    // It may then exit with any status, as aam analyze does.
    if (!claims.is_complete) return Verdict::inconclusive(analyzer.name + " did not finish");
    if (!misbehaviour) return claims;
  } catch (const InputError& error) {
    if (misbehaviour) return *misbehaviour;
    return Verdict::fail(finished.out.empty()
                             ? analyzer.name + " printed nothing, where JSON was due"
                             : fmt::format("{} printed nonsense at {} of its output: {}",
                                           analyzer.name, to_string(error.position), error.cause),
                         {}, kNonsense);
  }
  return *misbehaviour;
}

Verdict judge_claims(const Claims& claims, oracle::Subject& subject, const Allocator& allocator) {
  const Run& run = subject.concrete_run();
  if (auto failure = unsoundness(subject, claims)) return std::move(*failure);
  if (run.limit) return Verdict::inconclusive("the run: " + *run.limit);
  const Run& ours = subject.run(oracle::machine_named("worklist"), allocator);
  if (ours.limit)
    return Verdict::pass("sound; precision is unknown, since worklist did not finish");
  Verdict verdict;
  verdict.precision = compare(subject.program, claims_of(subject.program, ours), claims).precision;
  verdict.detail =
      fmt::format("sound; beside {} it is {}", allocator.name(), verdict.precision.text());
  return verdict;
}

}  // namespace aam::outside
