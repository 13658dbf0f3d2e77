#include "aam/oracle/outside/analyzer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/why.hpp"
#include "aam/oracle/outside/confirm.hpp"
#include "aam/oracle/outside/placement.hpp"

namespace aam::outside {
namespace {

using oracle::Verdict;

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
      return covers({{std::string(shown.kind), shown.value, shown.position}}, value);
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
    is_lost = !covers(claims.at({Field::kBindings, step.position, name}), value);
    if (is_lost) text += "   <- the analyzer first lacks it here";
  }
  return text;
}

Verdict unsound(const Miss& miss, const Claims& claims) {
  const auto& [place, value] = miss;
  oracle::SideBySide::Row row{describe(place), describe({value}, place.field),
                              describe(claims.at(place), place.field)};
  std::string why = fmt::format("the run has {}, but the analyzer has {}", row.left, row.right);
  if (place.field == Field::kUnreachable) {
    row.left = "reached";
    why = "the run reaches it, but the analyzer calls it unreachable";
  } else if (place.field == Field::kCertain) {
    row.right = "a certain error";
    why =
        fmt::format("the run gets {} from it, but the analyzer calls its error certain", row.left);
  }
  return Verdict::fail(fmt::format("unsound at {}: {}", row.place, why),
                       {"the run", "the analyzer", {row}}, kUnsound);
}

// Implementations that take operands from right to left differ over the operator, and over the
// values of let and of loops. A miss counts only if there is one under each of those readings.
Confronted confront_reversed(const Claims& claims, const oracle::Subject& subject, bool fold_case) {
  std::optional<Confronted> first;
  for (const bool let_values : {true, false}) {
    for (const bool loop_values : {true, false}) {
      for (const bool operator_too : {true, false}) {
        Confronted found = confront(claims, subject, fold_case,
                                    {.operands = true,
                                     .operator_too = operator_too,
                                     .let_values = let_values,
                                     .loop_values = loop_values});
        if (!found.miss) return found;
        if (!first) first = std::move(found);
      }
    }
  }
  return first.value();
}

Verdict soundness(const Claims& claims, oracle::Subject& subject, const Judging& judging) {
  const Order order = judging.order.value_or(Order::kLeftToRight);
  Confronted forward;
  if (order != Order::kRightToLeft) forward = confront(claims, subject, judging.fold_case, {});
  if (forward.miss) {
    Verdict verdict = unsound(*forward.miss, claims);
    if (order == Order::kAny) verdict.detail += ", with operands taken from left to right";
    verdict.detail += missed_path(subject, claims, forward.miss->place, forward.miss->value);
    if (!judging.order && !confront_reversed(claims, subject, judging.fold_case).miss) {
      verdict.detail +=
          "\nIt covers the run that takes operands from right to left. If that is the analyzer's "
          "order, say --order right-to-left.";
    }
    return verdict;
  }
  Confronted backward;
  if (order != Order::kLeftToRight)
    backward = confront_reversed(claims, subject, judging.fold_case);
  if (backward.miss) {
    Verdict verdict = unsound(*backward.miss, claims);
    verdict.detail += ", with operands taken from right to left";
    return verdict;
  }
  const auto& limit = forward.limit ? forward.limit : backward.limit;
  return limit ? Verdict::inconclusive("the run: " + *limit) : Verdict::pass("sound");
}

// A line for each place at which `after` is not as precise as `before`.
std::string losses_in(const Comparison& comparison, std::string_view before, std::size_t most) {
  std::string text;
  std::size_t count = 0;
  for (const auto& [place, trend, was, now] : comparison.differences) {
    if (trend == Comparison::Trend::kFiner || ++count > most) continue;
    text += fmt::format("\n  {} at {}: the analyzer has {}; {} has {}",
                        trend == Comparison::Trend::kCoarser ? "less precise" : "different",
                        describe(place), now, before, was);
  }
  return count > most ? fmt::format("{}\n  and {} more", text, count - most) : text;
}

void add_precision(Verdict& verdict, const Claims& claims, oracle::Subject& subject,
                   const Allocator& allocator, bool lists_places) {
  const Run& ours = subject.run(oracle::machine_named("worklist"), allocator);
  if (ours.limit) {
    verdict.detail += "; precision is unknown, since worklist did not finish";
    return;
  }
  const Comparison comparison = compare(subject.program, claims_of(subject.program, ours), claims);
  verdict.precision = comparison.precision;
  verdict.detail +=
      fmt::format("; beside {} it is {}{}", allocator.name(), verdict.precision.text(),
                  lists_places ? losses_in(comparison, "worklist", SIZE_MAX) : "");
}

// Claims about the use of a macro, of which the expansion keeps no trace.
std::size_t count_untraceable(const Outline& outline, const Claims& claims) {
  const auto is_lost = [&](Position at) { return !outline.expressions_at(at); };
  return static_cast<std::size_t>(std::ranges::count_if(claims.certain, is_lost) +
                                  std::ranges::count_if(claims.values, [&](const auto& entry) {
                                    return entry.first.field == Field::kExpressions &&
                                           is_lost(entry.first.position);
                                  }));
}

}  // namespace

std::optional<Order> order_named(std::string_view name) {
  if (name == "left-to-right") return Order::kLeftToRight;
  if (name == "right-to-left") return Order::kRightToLeft;
  return name == "any" ? std::optional(Order::kAny) : std::nullopt;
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

Verdict judge_claims(const Claims& claims, oracle::Subject& subject, const Allocator& allocator,
                     const Judging& judging) {
  const Outline outline(subject.program.source(), judging.fold_case);
  if (auto mistake = misplacement(outline, claims)) return std::move(*mistake);
  Verdict verdict = soundness(claims, subject, judging);
  if (verdict.failed()) return confirmed(std::move(verdict), subject);
  if (!claims.unchecked.empty()) {
    verdict.detail += "; " + describe_unchecked(claims.unchecked);
    verdict.is_notable = true;
  }
  if (const std::size_t count = count_untraceable(outline, claims); count > 0) {
    verdict.detail +=
        fmt::format("; {} went unchecked, at forms that expand to no code of their own",
                    counted(count, "claim"));
    verdict.is_notable = true;
  }
  if (verdict.passed()) add_precision(verdict, claims, subject, allocator, judging.lists_places);
  return verdict;
}

Verdict judge_refinement(const Claims& claims, const Claims& other, const oracle::Subject& subject,
                         const Judging& judging) {
  constexpr std::size_t kMostShown = 20;
  const Outline outline(subject.program.source(), judging.fold_case);
  if (auto mistake = misplacement(outline, claims)) return std::move(*mistake);
  if (const auto mistake = misplacement(outline, other))
    return Verdict::inconclusive("of the other analyzer: " + mistake->detail);
  const Comparison comparison = compare(subject.program, other, claims);
  std::string losses =
      losses_in(comparison, "the other", judging.lists_places ? SIZE_MAX : kMostShown);
  for (const Field field : other.fields) {
    if (!claims.fields.contains(field))
      losses += fmt::format("\n  less precise: only the other gives \"{}\"", key_of(field));
  }
  const std::string summary = "beside the other analyzer it is " + comparison.precision.text();
  if (losses.empty()) return Verdict::pass(summary);
  const Confronted run = judging.order == Order::kRightToLeft
                             ? confront_reversed(other, subject, judging.fold_case)
                             : confront(other, subject, judging.fold_case, {});
  if (run.miss) losses += "\nBut the other is " + unsound(*run.miss, other).detail + '.';
  return Verdict::fail(summary + losses, {}, kLessPrecise);
}

}  // namespace aam::outside
