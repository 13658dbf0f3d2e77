#include "aam/tools/commands/check_tasks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/properties/catalogue.hpp"
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/scheme/shrinking.hpp"

namespace aam::cli {
namespace {

using oracle::Verdict;

// `worklist` is so quick that its steps can serve as the size of a problem. This is the largest
// that a machine is likely to solve in a moment.
std::uint64_t largest_problem_for(const Machine& machine, const Allocator& allocator) {
  const bool collides = allocator.merges_slots();
  if (allocator.is_fresh()) return machine.name == "tiny-heap" ? 2'000'000 : kUnlimited;
  if (machine.pace == Machine::Pace::kStorePerState) return 1'000;
  if (machine.pace != Machine::Pace::kOptimized)
    return collides ? 2'000 : allocator.depth() == 0 ? 6'000 : 15'000;
  if (machine.name == "whole-space") return collides ? 5'000 : 20'000;
  if (machine.name.starts_with("certifier"))
    return collides ? 30'000 : allocator.depth() > 1 ? 60'000 : kUnlimited;
  const bool is_hashed = collides && allocator != Allocator::single();
  return is_hashed && machine.name != "worklist" ? 1'000'000 : kUnlimited;
}

std::optional<Verdict> given_up(const oracle::Judge& judge, const Allocator& allocator,
                                oracle::Subject& subject) {
  for (const std::string& name : judge.machines) {
    const std::uint64_t largest = largest_problem_for(oracle::machine_named(name), allocator);
    if (largest == kUnlimited) continue;
    const Run& quick = allocator.is_fresh()
                           ? subject.concrete_run()
                           : subject.run(oracle::machine_named("worklist"), allocator);
    if (quick.steps <= largest) continue;
    return Verdict::inconclusive(
        fmt::format("worklist takes over {} steps, so {} would take long; --property, --machine or "
                    "--fuel tries it",
                    largest, name));
  }
  return std::nullopt;
}

// On a file too large for the reference, whether other checks have decided what this one claims.
bool is_implied(const Task& task, oracle::Subject& subject) {
  constexpr std::size_t kWorthRepeating = 700;
  if (task.property->implied_by.empty() ||
      properties::node_count(subject.program) <=
          (task.allocator.merges_slots() ? 40 : kWorthRepeating))
    return false;
  return std::ranges::all_of(properties::select_properties(task.property->implied_by),
                             [&](const properties::Property* other) {
                               return !given_up(other->judge, task.allocator, subject) &&
                                      other->judge(subject, task.allocator).passed();
                             });
}

std::optional<Verdict> check_program(const Task& task, oracle::Subject& subject) {
  const oracle::Judge& judge = task.property->judge;
  if (task.is_asked_for || judge.refusal(subject.program, task.allocator))
    return judge(subject, task.allocator);
  const int most = task.property->inputs.files.under(task.allocator);
  if (std::cmp_greater(properties::node_count(subject.program), most)) {
    return Verdict::skipped(fmt::format(
        "it is for programs of up to {} nodes, unless --property, --machine or --fuel asks for it",
        most));
  }
  if (is_implied(task, subject)) return std::nullopt;
  if (auto verdict = given_up(judge, task.allocator, subject)) return verdict;
  return judge(subject, task.allocator);
}

Verdict check_text(const Task& task, const Source& text, const Limits& limits) {
  const bool is_claim = properties::spec_property_named(task.property->name) != nullptr;
  oracle::Budgets budgets = kind_of(*task.property).budgets_for_files(limits);
  // What the file itself claims or expects is always asked for.
  if (!task.is_asked_for && !is_claim && task.property->can_shrink) {
    budgets.viewed_steps /= task.gives_an_answer ? 2 : 8;
    budgets.traced_steps /= 10;
    budgets.optimized_steps /= 10;
  }
  oracle::Exercised exercised;
  Verdict verdict = task.property->text_judge(text, task.allocator, budgets, exercised);
  verdict.is_notable |= verdict.passed() && !exercised.searched.never_fired().empty() && is_claim;
  if (verdict.passed() && exercised.answers > 0)
    verdict.detail =
        fmt::format("{} of {} answers were exact", exercised.exact_answers, exercised.answers);
  return verdict;
}

std::optional<Verdict> attempt(const Task& task, oracle::Subject* subject, const Source& text,
                               const Limits& limits) {
  try {
    return subject != nullptr ? check_program(task, *subject) : check_text(task, text, limits);
  } catch (const LimitReached& limit) {
    Verdict verdict = Verdict::inconclusive(limit.what());
    verdict.exhausted = limit.resource;
    return verdict;
  }
}

}  // namespace

oracle::Budgets budgets_of_a_survey() {
  return {.optimized_calls = 25'000'000,
          .store_per_state_steps = 4'000,
          .optimized_steps = 3'000'000,
          .viewed_steps = 10'000};
}

// Memory is measured for the whole process, so a check may find it gone through no fault of its
// own. It is then made again, while no other is running.
std::optional<Verdict> Checker::check(const Task& task, oracle::Subject* subject,
                                      const Source& text) {
  if (task.fatal) return task.fatal;
  const auto is_out_of_memory = [&](std::optional<Verdict>& verdict) {
    if (task.property == nullptr)
      return subject != nullptr && subject->concrete_run().exhausted == Resource::kMemory;
    verdict = attempt(task, subject, text, limits_);
    return verdict && verdict->kind == Verdict::Kind::kInconclusive &&
           verdict->exhausted == Resource::kMemory;
  };
  std::optional<Verdict> verdict;
  std::unique_lock place(queue_);
  std::shared_lock share(memory_);
  place.unlock();
  if (!is_out_of_memory(verdict) || jobs_ == 1) return verdict;
  share.unlock();
  place.lock();
  const std::scoped_lock all(memory_);
  if (subject != nullptr) subject->forget_runs_out_of_memory();
  is_out_of_memory(verdict);
  return verdict;
}

}  // namespace aam::cli
