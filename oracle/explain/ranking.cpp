#include "aam/oracle/explain/ranking.hpp"

#include <algorithm>

#include "aam/optimized/interpreter/interpreter.hpp"

namespace aam::oracle {
namespace {

// A macro may have made several expressions from one place, and all of them must fail.
std::set<Position> certain_positions(const Program& program, const Run& analysis) {
  const auto is_written = [&](Label label) {
    const auto* call = program[label].as<Call>();
    return call != nullptr ? call->is_written : program[label].visible;
  };
  std::set<Position> certain;
  for (const Label label : analysis.doomed) {
    if (is_written(label)) certain.insert(program[label].position);
  }
  for (Label label = 0; label < program.size() && !certain.empty(); ++label) {
    if (analysis.facts.reached[label] && is_written(label) && !analysis.doomed.contains(label))
      certain.erase(program[label].position);
  }
  return certain;
}

std::set<Failure> errors_of_a_run(const Program& program, Options options) {
  constexpr std::uint64_t kMostMegabytes = 256;
  options.allocator = Allocator::fresh();
  options.limits = {.fuel = Ranking::kMostCalls,
                    .timeout_seconds = options.limits.timeout_seconds,
                    .max_memory_mb = std::min(options.limits.max_memory_mb, kMostMegabytes)};
  options.host.allow_write = false;
  options.host.output = [](std::string_view /*text*/) {};
  options.wants_facts = false;
  const Run run = optimized::interpret(program, options);
  if (!run.outcome || !run.outcome->failure) return {};
  return {*run.outcome->failure};
}

}  // namespace

std::string_view name_of(Rank rank) {
  constexpr std::string_view kNames[] = {"seen", "certain", "possible"};
  return kNames[static_cast<std::size_t>(rank)];
}

Ranking::Ranking(const Program& program, const Run& analysis, const Options& options)
    : certain_(certain_positions(program, analysis)) {
  if (analysis.facts.errors.empty()) return;
  for (const Failure& failure :
       options.allocator.is_fresh() ? analysis.facts.errors : errors_of_a_run(program, options))
    seen_.emplace(program[failure.site].position, failure.kind);
}

Rank Ranking::of(const SourceFacts::Error& error) const {
  if (seen_.contains({error.position, error.kind})) return Rank::kSeen;
  return certain_.contains(error.position) ? Rank::kCertain : Rank::kPossible;
}

std::vector<SourceFacts::Error> Ranking::sorted(const std::set<SourceFacts::Error>& errors) const {
  std::vector<SourceFacts::Error> all;
  for (const Rank rank : {Rank::kSeen, Rank::kCertain, Rank::kPossible})
    std::ranges::copy_if(errors, std::back_inserter(all),
                         [&](const auto& error) { return of(error) == rank; });
  return all;
}

}  // namespace aam::oracle
