#include "aam/oracle/judges/fact_judges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "aam/oracle/explain/describe.hpp"

namespace aam::oracle {
namespace {

std::optional<Atom> first_uncovered(const AtomSet& some, const AtomSet& cover) {
  if (some == cover) return std::nullopt;
  const auto missed = std::ranges::find_if(some, [&](Atom atom) { return !covers(cover, atom); });
  return missed == some.end() ? std::nullopt : std::optional(*missed);
}

// Values come before reachability, since a lost value is usually why something is not reached.
std::optional<std::string> first_missing(const Program& program, NamedRun smaller,
                                         NamedRun larger) {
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

// Up to the first of the user's variables, calls and errors where `larger` falls short.
SideBySide facts_side_by_side(const Program& program, NamedRun smaller, NamedRun larger) {
  const Facts& some = smaller.run.facts;
  const Facts& cover = larger.run.facts;
  SideBySide both{std::string(smaller.name), std::string(larger.name)};
  const auto parts = [&](std::string place, const AtomSet& atoms, const AtomSet& others) {
    if (atoms.empty()) return false;
    both.add({std::move(place), describe(program, atoms), describe(program, others)});
    return first_uncovered(atoms, others).has_value();
  };
  for (VariableId id = 0; id < some.bindings.size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible && parts(fmt::format("{} {}", to_string(variable.position), variable.name),
                                  some.bindings[id], cover.bindings[id]))
      return both;
  }
  for (Label site = 0; site < program.size(); ++site) {
    if (parts(to_string(program[site].position) + " call", some.callees[site], cover.callees[site]))
      return both;
  }
  for (const Failure& failure : some.errors) {
    if (cover.errors.contains(failure)) continue;
    both.add({to_string(program[failure.site].position) + " error",
              std::string(kind_name(failure.kind)), "nothing"});
    return both;
  }
  return parts("result", some.result, cover.result) ? both : SideBySide();
}

std::optional<Verdict> shortfall(const Program& program, NamedRun smaller, NamedRun larger) {
  auto missing = first_missing(program, smaller, larger);
  if (!missing) return std::nullopt;
  return Verdict::fail(std::move(*missing), facts_side_by_side(program, smaller, larger));
}

std::string ending_of(const Program& program, const Run& run) {
  const Outcome& outcome = run.outcome.value();
  if (outcome.value) return "gives " + *outcome.value;
  if (!outcome.failure) return "is " + run.limit.value();
  return fmt::format("fails at {} with \"{}\"", to_string(program[outcome.failure->site].position),
                     outcome.message);
}

}  // namespace

Verdict stopped(NamedRun cut) {
  Verdict verdict = Verdict::inconclusive(fmt::format("{}: {}", cut.name, cut.run.limit.value()));
  verdict.exhausted = cut.run.exhausted;
  verdict.steps = cut.run.steps;
  return verdict;
}

Verdict judge_certified(const Program& program, NamedRun analysis, const Run& least) {
  const NamedRun rules{"the reference", least};
  if (analysis.run.limit) return stopped(analysis);
  // What the rules gave before a limit stopped them is still in the least fixed point.
  std::optional<Verdict> failure = shortfall(program, rules, analysis);
  const bool is_closed = !failure;
  if (is_closed && least.limit) return stopped({"the certifier", least});
  if (is_closed) failure = shortfall(program, analysis, rules);
  if (!failure) return Verdict::pass();
  failure->symptom = is_closed ? kNotLeast : kNotClosed;
  failure->detail +=
      is_closed ? ", so it is not the least solution" : ", so a step leads outside it";
  return std::move(*failure);
}

Verdict judge_covers(const Program& program, NamedRun smaller, NamedRun larger) {
  if (larger.run.limit) return stopped(larger);
  if (auto failure = shortfall(program, smaller, larger)) return std::move(*failure);
  return smaller.run.limit ? stopped(smaller) : Verdict::pass();
}

Verdict judge_same_facts(const Program& program, NamedRun first, NamedRun second) {
  const Verdict one_way = judge_covers(program, first, second);
  const Verdict other_way = judge_covers(program, second, first);
  return one_way.failed() || other_way.passed() ? one_way : other_way;
}

Verdict judge_same_run(const Program& program, NamedRun first, NamedRun second) {
  // Only fuel stops both at the same point.
  for (const NamedRun one : {first, second}) {
    if (one.run.limit && one.run.exhausted != Resource::kFuel) return stopped(one);
  }
  const Outcome& a = first.run.outcome.value();
  const Outcome& b = second.run.outcome.value();
  if (a.output != b.output) return outputs_differ(first.name, a.output, second.name, b.output);
  if (a != b) {
    const std::string one = ending_of(program, first.run);
    const std::string other = ending_of(program, second.run);
    return Verdict::fail(
        fmt::format("{} {}, but {} {}", first.name, one, second.name, other),
        {std::string(first.name), std::string(second.name), {{"end", one, other}}});
  }
  if (auto failure = shortfall(program, first, second)) return std::move(*failure);
  if (auto failure = shortfall(program, second, first)) return std::move(*failure);
  return first.run.limit ? stopped(first) : Verdict::pass();
}

Verdict outputs_differ(std::string_view first_name, std::string_view first,
                       std::string_view second_name, std::string_view second) {
  const auto common = first.substr(
      0, static_cast<std::size_t>(std::ranges::mismatch(first, second).in1 - first.begin()));
  SideBySide both{std::string(first_name), std::string(second_name)};
  std::size_t start = 0;
  std::size_t number = 1;
  for (std::size_t end = 0; (end = common.find('\n', start)) != std::string::npos;
       start = end + 1) {
    const std::string shared = printable(common.substr(start, end - start));
    both.add({fmt::format("line {}", number++), shared, shared});
  }
  // A long line is shown from a little before the difference.
  constexpr std::size_t kContext = 60;
  std::size_t from = common.size() - std::min(common.size() - start, kContext);
  while (from > start && (static_cast<unsigned char>(common[from]) & 0xC0U) == 0x80) --from;
  const auto line = [&](std::string_view text) {
    if (start == text.size()) return std::string("nothing more");
    return fmt::format("\"{}{}\"", from > start ? "..." : "",
                       printable(text.substr(from, text.find('\n', from) - from)));
  };
  both.add({fmt::format("line {}", number), line(first), line(second)});
  const bool only_ends_differ = line(first) == line(second);
  return Verdict::fail(fmt::format("on line {} of the output {} has {}, but {} has {}{}", number,
                                   first_name, line(first), second_name, line(second),
                                   only_ends_differ ? "; only one ends the line" : ""),
                       std::move(both));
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
