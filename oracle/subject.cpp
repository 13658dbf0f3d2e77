#include "aam/oracle/subject.hpp"
#include <fmt/format.h>
#include <atomic>
#include <set>
#include <utility>
#include "aam/reference/shared/base/plural.hpp"

namespace aam::oracle {

Limits Budgets::with_fuel(std::uint64_t usual) const {
  // The most is some seconds' worth.
  constexpr std::uint64_t kLeastWork = 40'000'000;
  constexpr std::uint64_t kMostWork = 1'000'000'000;
  constexpr std::uint64_t kWorkForEachStep = 100;
  Limits all = limits;
  if (all.fuel != kUnlimited) return all;
  all.fuel = usual;
  if (!all.max_work)
    all.max_work = std::min(kLeastWork + kWorkForEachStep * std::min(usual, kMostWork), kMostWork);
  return all;
}

Limits Budgets::for_run(Machine::Pace pace, const Allocator& allocator) const {
  if (allocator.is_fresh())
    return with_fuel(pace == Machine::Pace::kOptimized ? optimized_calls : reference_calls);
  const std::uint64_t by_pace[] = {store_per_state_steps, literal_steps, stepwise_steps,
                                   optimized_steps};
  // Under any allocator but 0CFA, a machine that lists its states tends to finish early or not at
  // all.
  const bool lists_states = pace == Machine::Pace::kLiteral || pace == Machine::Pace::kStepwise;
  const std::uint64_t share = lists_states && allocator != Allocator::kcfa(0) ? 10 : 1;
  // These two are polynomial, so an optimized machine is worth waiting for.
  const bool is_polynomial = allocator == Allocator::kcfa(0) || allocator == Allocator::mcfa(1);
  const std::uint64_t patience = pace == Machine::Pace::kOptimized && is_polynomial ? 25 : 1;
  return with_fuel(by_pace[static_cast<std::size_t>(pace)] * patience / share);
}

Limits Budgets::for_viewing(const Allocator& allocator) const {
  return with_fuel(allocator.is_fresh() ? traced_steps : viewed_steps);
}

std::vector<std::string> Searched::never_fired() const {
  std::vector<std::string> names;
  for (const auto& [name, has_fired] : rules) {
    if (!has_fired) names.push_back(name);
  }
  return names;
}

void Searched::add_no_clause(const std::string& function, const std::string& call) {
  std::string& known = no_clause.try_emplace(function, call).first->second;
  if (std::pair(call.size(), call) < std::pair(known.size(), known)) known = call;
}

std::string Searched::text() const {
  std::string text = met == 0
                         ? fmt::format("none of {} met the precondition", counted(inputs, "input"))
                         : fmt::format("{}{} of {} met the precondition",
                                       are_few_met() ? "only " : "", met, counted(inputs, "input"));
  if (cut > 0) text += fmt::format(", and {} of those ran out of budget", cut);
  if (met > 0 && !never_fired().empty())
    text += fmt::format("; never fired: {}", fmt::join(never_fired(), ", "));
  for (const auto& [function, call] : no_clause)
    text += fmt::format("; inputs went untested because {} has no clause for {}", function, call);
  return text;
}

void Exercised::add(const Exercised& more) {
  steps += more.steps;
  merged |= more.merged;
  answers += more.answers;
  exact_answers += more.exact_answers;
  searched.inputs += more.searched.inputs;
  searched.met += more.searched.met;
  searched.cut += more.searched.cut;
  for (const auto& [name, has_fired] : more.searched.rules) searched.rules[name] |= has_fired;
  for (const auto& [function, call] : more.searched.no_clause)
    searched.add_no_clause(function, call);
  for (const auto& [machine, rules] : more.fired) fired[machine] |= rules;
}

struct Subject::Runs {
  struct Memo {
    std::once_flag once;
    Run run;
    std::atomic<bool> is_noted = false;
  };
  // A machine, an allocator, fuel and work. There is no machine for the whole of a long run.
  using Key = std::tuple<const Machine*, std::string, std::uint64_t, std::uint64_t>;

  std::map<Key, Memo> memos;
  std::set<Key> forgotten;
};

Subject::Subject(Program parsed, const Budgets& allowed, Host host)
    : program(std::move(parsed)),
      budgets(allowed),
      host_(std::move(host)),
      runs_(std::make_unique<Runs>()) {}

Subject::~Subject() = default;

void Subject::forget_runs_out_of_memory() {
  std::erase_if(runs_->memos, [&](const auto& entry) {
    return entry.second.run.exhausted == Resource::kMemory &&
           runs_->forgotten.insert(entry.first).second;
  });
}

const Run& Subject::run(const Machine& machine, const Allocator& allocator, const Limits& limits) {
  std::unique_lock lock(mutex_);
  Runs::Memo& memo = runs_->memos[{&machine, allocator.name(), limits.fuel, limits.work_allowed()}];
  lock.unlock();
  std::call_once(memo.once, [&] { memo.run = machine.run(program, options(allocator, limits)); });
  if (!memo.is_noted.exchange(true)) note(machine, memo.run.exercise, memo.run.steps);
  return memo.run;
}

// To collect facts makes a run four times slower. So one that does not end soon is first made
// without, and if it does not end then either, it has the facts of its start.
const Run& Subject::concrete_run() {
  constexpr std::uint64_t kCallsOfAStart = 500'000;
  // An endless run that captures a continuation at each call would fill the memory of all checks.
  constexpr std::uint64_t kMostCallsWithPrompts = 2'000'000;
  const Machine& interpreter = machine_named("worklist");
  const std::uint64_t calls = program.has_prompts()
                                  ? std::min(budgets.optimized_calls, kMostCallsWithPrompts)
                                  : budgets.optimized_calls;
  const Run& start =
      run(interpreter, Allocator::fresh(), budgets.with_fuel(std::min(calls, kCallsOfAStart)));
  const bool is_all = calls <= kCallsOfAStart || budgets.limits.fuel != kUnlimited;
  if (is_all || (start.exhausted != Resource::kFuel && start.exhausted != Resource::kWork))
    return start;

  std::unique_lock lock(mutex_);
  Runs::Memo& whole = runs_->memos[{}];
  lock.unlock();
  std::call_once(whole.once, [&] {
    Options each = options(Allocator::fresh(), budgets.with_fuel(calls));
    each.wants_facts = false;
    whole.run = interpreter.run(program, each);
    if (whole.run.limit) {
      whole.run.facts = start.facts;
      whole.run.examples = start.examples;
      return;
    }
    each.wants_facts = true;
    each.limits.max_work = kUnlimited;
    whole.run = interpreter.run(program, each);
  });
  return whole.run;
}

void Subject::note(const Machine& machine, Exercise exercise, std::uint64_t steps) {
  const std::scoped_lock lock(mutex_);
  exercised_.steps += steps;
  exercised_.merged |= exercise.merged;
  exercised_.fired[&machine] |= exercise.fired;
}

Exercised Subject::take_exercised() {
  for (auto& [key, memo] : runs_->memos) memo.is_noted = false;
  return std::exchange(exercised_, {});
}

void Subject::note(const Exercised& by_a_part) {
  const std::scoped_lock lock(mutex_);
  exercised_.add(by_a_part);
}

}  // namespace aam::oracle
