#include "aam/properties/limp/search/search.hpp"

#include <algorithm>
#include <bit>

#include "aam/reference/shared/base/error.hpp"

namespace aam::properties {

using limp::Tried;

std::size_t size_of(std::span<const Ref> values) {
  std::size_t size = values.size();
  for (const Ref value : values) size += size_of(value->parts());
  return size;
}

Search::Search(limp::ClaimJudge& judge, Random& random)
    : judge_(judge),
      evaluator_(judge.evaluator),
      terms_(evaluator_.terms),
      random_(random),
      sampler_(terms_, random),
      solver_(evaluator_, sampler_, random),
      pairs_seen_(std::size_t{1} << 15U),
      times_fired_(evaluator_.spec.rule_count) {
  for (const auto& variable : judge.claim.variables) sorts_.push_back(variable.second);
  evaluator_.records = true;
}

// One part gives way to a part of another kept input, or to an unknown, which the solver fills.
bool Search::vary(Refs& values) {
  constexpr std::size_t kRecent = 8;
  values = random_.percent(50)
               ? random_.pick(kept_)
               : kept_[kept_.size() - 1 - random_.below(std::min(kRecent, kept_.size()))];
  bool has_unknown = false;
  for (int changes = random_.percent(70) ? 1 : random_.between(2, 3); changes > 0; --changes) {
    const std::size_t variable = random_.below(values.size());
    const std::vector<Subterm> parts = subterms_of(terms_, values[variable], sorts_[variable]);
    const std::size_t which = random_.below(parts.size());
    const Subterm& part = parts[which];
    Ref replacement = nullptr;
    if (!has_unknown && random_.percent(35)) {
      std::vector<Subterm> others = subterms_of(
          terms_, (random_.percent(50) ? values : random_.pick(kept_))[variable], sorts_[variable]);
      std::erase_if(others, [&](const Subterm& other) { return other.sort != part.sort; });
      if (!others.empty()) replacement = random_.pick(others).term;
    } else if (!has_unknown && random_.percent(30)) {
      replacement = around(part);
      has_unknown = replacement != nullptr;
    }
    has_unknown |= replacement == nullptr;
    values[variable] =
        with_replaced(terms_, parts, which,
                      replacement != nullptr ? replacement : solver_.unknowns.make(part.sort));
    if (has_unknown && random_.percent(50)) break;
  }
  return !has_unknown || solver_.complete(judge_.claim, values, random_.between(0, 5));
}

Ref Search::around(const Subterm& part) {
  const limp::Spec& spec = evaluator_.spec;
  const limp::Production& outer = random_.pick(spec.sorts[part.sort].productions);
  Refs fields;
  std::vector<std::size_t> places;
  for (std::size_t i = 0;
       outer.form == limp::Production::Form::kVariant && i < spec.variants[outer.id].fields.size();
       ++i) {
    fields.push_back(solver_.unknowns.make(spec.sort_of_part(outer, i)));
    if (fields.back()->head == part.sort) places.push_back(i);
  }
  if (places.empty()) return nullptr;
  fields[random_.pick(places)] = part.term;
  return terms_.variant(outer.id, fields);
}

bool Search::draw(std::uint64_t enumerated, int nth, Refs& values) {
  constexpr int kNames[] = {1, 2, 2, 3, 3, 6, 16};
  if (nth % 8 == 0) {
    solver_.restyle([&](std::uint32_t rule) { return times_fired_[rule] < 3; });
    sampler_.names = random_.pick(kNames);
    sampler_.magnitude = 2 << random_.below(4);
    if (values = sampler_.nth(sorts_, enumerated); !values.empty()) return true;
  }
  if (!kept_.empty() && random_.percent(std::min(nth, 50))) return vary(values);
  const int size = random_.between(1, std::min(4 + nth / 4, random_.percent(85) ? 12 : 40));
  const bool is_blind = random_.percent(judge_.claim.given.empty() ? 15 : 3) ||
                        (judge_.claim.given.empty() && !judge_.claim.is_about_runs);
  for (const std::uint32_t sort : sorts_)
    values.push_back(is_blind ? sampler_.term(sort, size) : solver_.unknowns.make(sort));
  return is_blind || solver_.complete(judge_.claim, values, size);
}

bool Search::is_novel() {
  bool is_new = false;
  const auto see = [&](std::size_t first, std::size_t second) {
    auto seen = pairs_seen_[(first * 7919 + second) % pairs_seen_.size()];
    is_new |= !seen;
    seen = true;
  };
  absl::InlinedVector<std::uint16_t, 128> counts(times_fired_.size());
  std::size_t previous = 0;
  for (const std::uint32_t rule : evaluator_.fired) {
    see(std::exchange(previous, rule + 1), rule);
    if (std::has_single_bit(++counts[rule])) see(times_fired_.size() + counts[rule], rule);
    times_fired_[rule] += counts[rule] == 1 ? 1U : 0U;
  }
  return is_new;
}

void Search::report_rules(oracle::Searched& counts) const {
  const limp::Spec& spec = evaluator_.spec;
  const auto report = [&](std::span<const limp::Rule> rules) {
    for (const limp::Rule& rule : rules) counts.rules[rule.name] |= times_fired_[rule.number] > 0;
  };
  if (judge_.claim.is_about_runs) report(spec.rules);
  for (const std::uint32_t function : functions_used(spec, judge_.claim))
    report(spec.metafunctions[function].rules);
}

bool Search::try_to_draw(std::uint64_t enumerated, int nth, Refs& values) {
  evaluator_.reset();
  try {
    evaluator_.meter.begin_step();
    return draw(enumerated, nth, values);
  } catch (const LimitReached& limit) {
    if (limit.resource == Resource::kMemory) throw;
    return false;
  }
}

std::optional<Refs> Search::run(std::uint64_t number, int inputs, oracle::Searched& counts) {
  constexpr std::size_t kLargestKept = 250;
  constexpr int kMostCostly = 12;
  // A step that never ends costs as much as thousands of inputs.
  constexpr int kMostEndless = 4;
  std::optional<Refs> failure;
  const bool has_inputs =
      std::ranges::all_of(sorts_, [&](std::uint32_t sort) { return sampler_.has_terms(sort); });
  const std::uint64_t first_enumerated = number * static_cast<std::uint64_t>((inputs + 7) / 8);
  int endless = 0;
  for (int nth = 0, paid = 0;
       nth < inputs && !failure && has_inputs && paid < kMostCostly && endless < kMostEndless;
       ++nth) {
    Refs values;
    if (!try_to_draw(first_enumerated + static_cast<std::uint64_t>(nth / 8), nth, values)) continue;
    evaluator_.fired.clear();
    evaluator_.ill_sorted.reset();
    const Tried tried = judge_.judge(values);
    Tried::Result result = tried.result;
    endless += static_cast<int>(result == Tried::Result::kCut && !tried.detail.empty());
    const bool is_new = result != Tried::Result::kUnmet && is_novel();
    // The first inputs of every case are new, and small, so the choice is spread over the case.
    const bool is_due = costly != nullptr && result == Tried::Result::kHolds &&
                        nth * kMostCostly >= paid * inputs &&
                        (is_new || nth * kMostCostly >= (paid + 1) * inputs - inputs / 2);
    if (is_due) result = costly->judge(values).result;
    paid += is_due && result != Tried::Result::kUnmet ? 1 : 0;
    if (is_due || costly == nullptr)
      counts.add(result != Tried::Result::kUnmet, result == Tried::Result::kCut);
    const bool is_kept =
        result == Tried::Result::kFails || (is_new && size_of(values) < kLargestKept);
    if (!is_kept) continue;
    for (Ref& value : values) value = terms_.keep(value);
    kept_.push_back(values);
    if (result == Tried::Result::kFails) failure = values;
  }
  report_rules(counts);
  return failure;
}

}  // namespace aam::properties
