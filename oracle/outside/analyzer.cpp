#include "aam/oracle/outside/analyzer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"

namespace aam::outside {
namespace {

using oracle::Verdict;

// A value that the run did not record could be any that the analyzer lists of its kind.
bool allows(const Values& claimed, const Value& seen) {
  return covers(claimed, seen) || (!seen.value && !seen.position &&
                                   std::ranges::count(claimed, seen.kind, &Value::kind) > 0);
}

std::optional<Verdict> unsoundness(const Program& program, const Run& run, const Options& options,
                                   const Claims& claims) {
  oracle::SideBySide both{"the run", "the analyzer"};
  Claims witnessed = witnessed_in(program, run);
  add_each_value(program, options, witnessed);
  for (const auto& [place, seen] : witnessed.values) {
    const bool is_claimed = place.field == Field::kContents ? claims.values.contains(place)
                                                            : claims.fields.contains(place.field);
    if (!is_claimed || seen.empty()) continue;
    const Values& claimed = claims.at(place);
    both.add({describe(place), describe(seen, place.field), describe(claimed, place.field)});
    for (const Value& value : seen) {
      if (allows(claimed, value)) continue;
      return Verdict::fail(
          fmt::format("unsound at {}: the run has {}, but the analyzer has {}", describe(place),
                      describe({value}, place.field), both.rows.back().right),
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
  constexpr std::uint64_t kMostCallsWitnessed = 1'000'000;
  Limits limits = subject.budgets.limits;
  limits.fuel = std::min(run.steps, kMostCallsWitnessed);
  if (auto failure =
          unsoundness(subject.program, run, subject.options(Allocator::fresh(), limits), claims))
    return std::move(*failure);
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
