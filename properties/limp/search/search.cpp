#include "aam/properties/limp/search/search.hpp"

#include <algorithm>

#include "aam/oracle/limp/claims/reasons.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::properties {

using limp::Tried;

namespace {

void add_size(std::span<const Ref> values, std::size_t& size) {
  constexpr std::size_t kLargest = 20'000;
  size += values.size();
  for (const Ref value : values) {
    if (size < kLargest) add_size(value->parts(), size);
  }
}

// Spreads the few inputs that a costly judge gets over a case, since the first are all new, and
// small.
bool is_due_a_costly_input(int nth, int inputs, int paid, int most, bool is_new) {
  const int earned = nth * most - paid * inputs;
  return earned >= (is_new ? 0 : inputs / 2);
}

// A run with no end costs as much as hundreds of others, and more if its states grow. Once such
// runs have had a fifth of the work, a run is followed only half as far again as any that has
// ended.
class RunLengths {
 public:
  explicit RunLengths(limp::ClaimJudge& judge)
      : judge_(judge), most_(judge.most_states), start_(judge.evaluator.meter.all_work()) {}

  Tried judge(std::span<const Ref> values) {
    const limp::RecursionBudget& meter = judge_.evaluator.meter;
    const std::uint64_t before = meter.all_work();
    if (has_ended_ && 5 * wasted_ > before - start_)
      judge_.most_states = std::min(most_, longest_ + longest_ / 2);
    Tried tried = judge_.judge(values);
    judge_.most_states = most_;
    if (tried.result == Tried::Result::kCut) {
      wasted_ += meter.all_work() - before;
    } else {
      has_ended_ |= judge_.runs().states.size() > 1;
      longest_ = std::max(longest_, judge_.runs().states.size());
    }
    return tried;
  }

 private:
  limp::ClaimJudge& judge_;
  std::size_t most_;
  std::uint64_t start_;
  std::size_t longest_ = 6;
  bool has_ended_ = false;
  std::uint64_t wasted_ = 0;
};

}  // namespace

std::size_t size_of(std::span<const Ref> values) {
  std::size_t size = 0;
  add_size(values, size);
  return size;
}

Search::Search(limp::ClaimJudge& judge, Random& random)
    : judge_(judge),
      evaluator_(judge.evaluator),
      terms_(evaluator_.terms),
      random_(random),
      sampler_(terms_, random),
      solver_(evaluator_, sampler_, random),
      variation_(terms_, sampler_, solver_.unknowns, random),
      feedback_(evaluator_.spec) {
  constexpr std::size_t kLargestExample = 2'000;
  for (const auto& variable : judge.claim.variables) sorts_.push_back(variable.second);
  evaluator_.records = true;
  for (const limp::Example& example : evaluator_.spec.examples) {
    if (example.is_state || example.name == "generated" ||
        std::ranges::count(sorts_, evaluator_.spec.input_sort) == 0)
      continue;
    const Ref input = terms_.from(example.state.term);
    const std::size_t size = size_of({&input, 1});
    if (size > kLargestExample) continue;
    examples_.push_back(input);
    largest_kept_ = std::max(largest_kept_, size + size / 2);
  }
}

Refs Search::some_example() {
  Refs values;
  for (const std::uint32_t sort : sorts_)
    values.push_back(sort == evaluator_.spec.input_sort ? random_.pick(examples_)
                                                        : solver_.unknowns.make(sort));
  return values;
}

// A change that does nothing new may still be half of one that does, so the latest input is varied
// too.
bool Search::vary(Refs& values) {
  const bool has_kept = feedback_.has_inputs();
  values = !examples_.empty() && (!has_kept || random_.percent(15)) ? some_example()
           : !latest_.empty() && random_.percent(20)                ? latest_
                                                                    : feedback_.some_input(random_);
  const std::size_t variable = random_.below(values.size());
  const Ref other = (has_kept ? feedback_.some_input(random_) : values)[variable];
  values[variable] = variation_.varied(values[variable], other, sorts_[variable]);
  return solver_.unknowns.are_ground(values) ||
         solver_.complete(judge_.claim, values, random_.between(0, 5));
}

bool Search::draw(std::uint64_t enumerated, int nth, Refs& values) {
  constexpr int kNames[] = {1, 2, 2, 3, 3, 6, 16};
  if (nth % 8 == 0) {
    solver_.restyle([&](std::uint32_t rule) { return feedback_.times_fired(rule) < 3; });
    sampler_.names = random_.pick(kNames);
    sampler_.magnitude = 2 << random_.below(4);
    if (values = sampler_.nth(sorts_, enumerated); !values.empty()) return true;
  }
  if ((feedback_.has_inputs() || !examples_.empty()) &&
      random_.percent(std::min(nth, nth < 400 ? 50 : 85)))
    return vary(values);
  const int size = random_.between(1, std::min(4 + nth / 4, random_.percent(85) ? 12 : 40));
  const bool is_blind = random_.percent(judge_.claim.given.empty() ? 15 : 3) ||
                        (judge_.claim.given.empty() && !judge_.claim.is_about_runs);
  for (const std::uint32_t sort : sorts_)
    values.push_back(is_blind ? sampler_.term(sort, size) : solver_.unknowns.make(sort));
  return is_blind || solver_.complete(judge_.claim, values, size);
}

bool Search::try_to_draw(std::uint64_t enumerated, int nth, Refs& values) {
  evaluator_.reset();
  try {
    evaluator_.meter.begin_step();
    return draw(enumerated, nth, values);
  } catch (const LimitReached& limit) {
    if (limit.resource != Resource::kOther) throw;
    return false;
  }
}

bool Search::learn_from(const Refs& values, bool is_cut) {
  const bool is_new = feedback_.note(judge_, values);
  const std::size_t size = size_of(values);
  if (size >= largest_kept_) return is_new;
  // A machine may have no run that ends.
  if (is_cut && has_whole_run_) return is_new;
  has_whole_run_ |= !is_cut && judge_.runs().states.size() > 2;
  feedback_.offer(terms_, values, size + judge_.runs().states.size());
  if (random_.percent(30)) {
    latest_ = values;
    for (Ref& value : latest_) value = terms_.keep(value);
  }
  return is_new;
}

void Search::note_missing_clause(oracle::Searched& counts) {
  const auto& call = judge_.missing_clause();
  if (!call) return;
  const std::size_t size = size_of(call->operands);
  const auto [smallest, is_first] = missing_clauses_.try_emplace(call->function, size);
  if (!is_first && size >= smallest->second) return;
  smallest->second = size;
  counts.add_no_clause(evaluator_.spec.metafunctions[call->function].name,
                       limp::text_of(evaluator_, *call));
}

void Search::report_rules(oracle::Searched& counts) const {
  const limp::Spec& spec = evaluator_.spec;
  const auto report = [&](std::span<const limp::Rule> rules) {
    for (const limp::Rule& rule : rules)
      counts.rules[rule.name] |= feedback_.times_fired(rule.number) > 0;
  };
  if (judge_.claim.is_about_runs) report(spec.rules);
  for (const std::uint32_t function : functions_used(spec, judge_.claim))
    report(spec.metafunctions[function].rules);
}

std::optional<Refs> Search::run(std::uint64_t number, int inputs, oracle::Searched& counts) {
  constexpr int kMostCostly = 12;
  // A step that never ends costs as much as thousands of inputs.
  constexpr int kMostEndless = 4;
  constexpr int kPatience = 3'000;
  constexpr std::uint64_t kWorkForAnInput = 10'000;
  if (!std::ranges::all_of(sorts_, [&](std::uint32_t sort) { return sampler_.has_terms(sort); }))
    inputs = 0;
  const std::uint64_t first_enumerated = number * static_cast<std::uint64_t>((inputs + 7) / 8);
  const std::uint64_t most_work =
      evaluator_.meter.all_work() + kWorkForAnInput * static_cast<std::uint64_t>(inputs);
  std::optional<Refs> failure;
  RunLengths lengths(judge_);
  int paid = 0;
  int endless = 0;
  int last_new = 0;
  const auto goes_on = [&](int nth) {
    return nth < inputs && !failure && paid < kMostCostly && endless < kMostEndless + nth / 50 &&
           evaluator_.meter.all_work() < most_work && nth - last_new < kPatience;
  };
  for (int nth = 0; goes_on(nth); ++nth) {
    Refs values;
    if (!try_to_draw(first_enumerated + static_cast<std::uint64_t>(nth / 8), nth, values)) continue;
    evaluator_.fired.clear();
    evaluator_.ill_sorted.reset();
    const Tried tried = lengths.judge(values);
    Tried::Result result = tried.result;
    note_missing_clause(counts);
    endless += static_cast<int>(result == Tried::Result::kCut && !tried.detail.empty());
    const bool is_new =
        result != Tried::Result::kUnmet && learn_from(values, result == Tried::Result::kCut);
    if (is_new) last_new = nth;
    const bool is_decided = result == Tried::Result::kHolds ||
                            (is_after_costly_failure && result != Tried::Result::kCut);
    const bool is_due =
        costly && is_decided && is_due_a_costly_input(nth, inputs, paid, kMostCostly, is_new);
    if (is_due) result = costly(values).result;
    paid += is_due && result != Tried::Result::kUnmet ? 1 : 0;
    if (is_due || !costly)
      counts.add(result != Tried::Result::kUnmet, result == Tried::Result::kCut);
    if (result != Tried::Result::kFails || (is_after_costly_failure && !is_due)) continue;
    for (Ref& value : values) value = terms_.keep(value);
    failure = values;
  }
  report_rules(counts);
  return failure;
}

}  // namespace aam::properties
