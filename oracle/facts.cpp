#include "aam/oracle/facts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "aam/oracle/describe.hpp"

namespace aam::oracle {
namespace {

std::optional<Atom> first_uncovered(const AtomSet& some, const AtomSet& cover) {
  const auto missed = std::ranges::find_if(some, [&](Atom atom) { return !covers(cover, atom); });
  return missed == some.end() ? std::nullopt : std::optional(*missed);
}

// Values come before reachability, since a lost value is usually why something is not reached.
std::optional<std::string> first_missing(const Program& program, Witnessed smaller,
                                         Witnessed larger) {
  const Facts& some = smaller.run.facts;
  const Facts& cover = larger.run.facts;
  const auto witness = [&](Position at, const std::string& fact, const AtomSet& instead) {
    return fmt::format("{}: {} has {}, but {} has {}", to_string(at), smaller.name, fact,
                       larger.name, describe(program, instead));
  };
  std::optional<std::string> hidden;
  for (VariableId id = 0; id < some.bindings.size(); ++id) {
    const auto missed = first_uncovered(some.bindings[id], cover.bindings[id]);
    if (!missed) continue;
    const Variable& variable = program.variables()[id];
    const auto example = smaller.run.examples.find({id, missed->type});
    const bool has_example =
        missed->origin == Atom::Origin::kAny && example != smaller.run.examples.end();
    const std::string value = has_example ? example->second : describe(program, *missed);
    std::string text = witness(variable.position, fmt::format("{} = {}", variable.name, value),
                               cover.bindings[id]);
    if (variable.visible) return text;
    if (!hidden) hidden = std::move(text);
  }
  if (hidden) return hidden;
  for (Label site = 0; site < program.size(); ++site) {
    if (const auto missed = first_uncovered(some.callees[site], cover.callees[site])) {
      return witness(program[site].position, "a call of " + describe(program, *missed),
                     cover.callees[site]);
    }
  }
  for (const Failure& failure : some.errors) {
    if (cover.errors.contains(failure)) continue;
    return fmt::format("{}: {} has the error {} ({}), but {} does not",
                       to_string(program[failure.site].position), smaller.name,
                       kind_name(failure.kind), describe(program, failure), larger.name);
  }
  for (Label label = 0; label < program.size(); ++label) {
    if (!some.reached[label] || cover.reached[label]) continue;
    return fmt::format("{}: {} reaches this expression, but {} does not",
                       to_string(program[label].position), smaller.name, larger.name);
  }
  if (const auto missed = first_uncovered(some.result, cover.result)) {
    const auto& outcome = smaller.run.outcome;
    const std::string value =
        outcome && outcome->value ? outcome->value->substr(0, 200) : describe(program, *missed);
    const auto* steps = program[program.root()].as<Sequence>();
    if (const auto* top = program[program.root()].as<Letrec>())
      steps = program[top->body].as<Sequence>();
    const Label last = steps != nullptr ? steps->steps.back() : program.root();
    return witness(program[last].position, "the result " + value, cover.result);
  }
  return std::nullopt;
}

Verdict stopped(Witnessed witnessed) {
  return Verdict::inconclusive(fmt::format("{}: {}", witnessed.name, witnessed.run.limit.value()));
}

std::string ending_of(const Program& program, const Run& run) {
  const Outcome& outcome = run.outcome.value();
  if (outcome.value) return "gives " + *outcome.value;
  if (!outcome.failure) return "is " + run.limit.value();
  return fmt::format("fails at {} with \"{}\"", to_string(program[outcome.failure->site].position),
                     outcome.message);
}

}  // namespace

Verdict judge_covers(const Program& program, Witnessed smaller, Witnessed larger) {
  if (larger.run.limit) return stopped(larger);
  if (auto missing = first_missing(program, smaller, larger))
    return Verdict::fail(std::move(*missing));
  return smaller.run.limit ? stopped(smaller) : Verdict::pass();
}

Verdict judge_same_facts(const Program& program, Witnessed first, Witnessed second) {
  const Verdict one_way = judge_covers(program, first, second);
  const Verdict other_way = judge_covers(program, second, first);
  return one_way.failed() || other_way.passed() ? one_way : other_way;
}

Verdict judge_same_run(const Program& program, Witnessed first, Witnessed second) {
  // Only fuel stops both at the same point.
  for (const Witnessed one : {first, second}) {
    if (one.run.limit && !one.run.limit->ends_with("(--fuel)")) return stopped(one);
  }
  const Outcome& a = first.run.outcome.value();
  const Outcome& b = second.run.outcome.value();
  if (a.output != b.output) {
    return Verdict::fail(describe_difference(first.name, a.output, second.name, b.output));
  }
  if (a != b) {
    return Verdict::fail(fmt::format("{} {}, but {} {}", first.name, ending_of(program, first.run),
                                     second.name, ending_of(program, second.run)));
  }
  auto missing = first_missing(program, first, second);
  if (!missing) missing = first_missing(program, second, first);
  if (missing) return Verdict::fail(std::move(*missing));
  return first.run.limit ? stopped(first) : Verdict::pass();
}

std::string describe_difference(std::string_view first_name, std::string_view first,
                                std::string_view second_name, std::string_view second) {
  const auto common = first.substr(
      0, static_cast<std::size_t>(std::ranges::mismatch(first, second).in1 - first.begin()));
  const std::size_t start = common.rfind('\n') + 1;
  const auto line = [&](std::string_view text) {
    if (start == text.size()) return std::string("nothing more");
    return fmt::format("\"{}\"", text.substr(start, text.find('\n', start) - start));
  };
  return fmt::format("on line {} of the output {} has {}, but {} has {}",
                     std::ranges::count(common, '\n') + 1, first_name, line(first), second_name,
                     line(second));
}

Reach reach_of(const Program& program, const Facts& facts) {
  Reach reach;
  for (Label label = 0; label < program.size(); ++label) {
    if (!program[label].visible) continue;
    ++reach.expressions;
    if (facts.reached[label]) ++reach.reached;
  }
  return reach;
}

}  // namespace aam::oracle
