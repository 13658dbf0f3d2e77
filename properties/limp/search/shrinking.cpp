// Shrinking an input. Every attempt is judged in full, so the precondition is kept.
#include <absl/cleanup/cleanup.h>

#include <algorithm>

#include "aam/properties/limp/search/search.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::properties {
namespace {

using limp::direct::Node;

// Among terms of one size, small integers and early variants come first.
std::uint64_t weight_of(std::span<const Ref> values) {
  constexpr std::uint64_t kForEachNode = std::uint64_t{1} << 32U;
  std::uint64_t weight = 0;
  for (const Ref value : values) {
    const auto magnitude = static_cast<std::uint64_t>(
        std::clamp<std::int64_t>(value->number, -100'000, 100'000) * (value->number < 0 ? -3 : 2));
    weight += kForEachNode + weight_of(value->parts()) +
              (value->is_scalar(limp::Scalar::kInteger) ? magnitude : value->head);
  }
  return weight;
}

}  // namespace

bool Search::replace_part(Refs& values, std::size_t variable, std::span<const Subterm> parts,
                          std::size_t which, absl::FunctionRef<bool(const Refs&)> attempt) {
  constexpr std::uint64_t kSmallest = 8;
  const auto [term, sort, parent, index] = parts[which];
  const auto with = [&](Ref whole) {
    Refs changed = values;
    changed[variable] = whole;
    return changed;
  };
  Refs candidates;
  for (std::uint64_t i = 0; i < kSmallest; ++i)
    std::ranges::copy(sampler_.nth({&parts[which].sort, 1}, i), std::back_inserter(candidates));
  for (const Subterm& inner : subterms_of(terms_, term, sort)) {
    if (inner.term != term && candidates.size() < 60 &&
        terms_.production_of(inner.term, sort) != nullptr)
      candidates.push_back(inner.term);
  }
  for (std::size_t i = 0; term->tag == Node::kTable && i < term->count; i += 2)
    candidates.push_back(terms_.extend(term, (*term)[i], nullptr));
  if (term->is_scalar(limp::Scalar::kInteger)) {
    for (std::int64_t step = term->number / 2; step != 0; step /= 2)
      candidates.push_back(terms_.integer(term->number - step));
  }
  for (const Ref candidate : candidates) {
    if (attempt(with(with_replaced(terms_, parts, which, candidate)))) return true;
  }
  // A type, say, may have to change in all its places at once.
  const bool is_repeated = std::ranges::count_if(parts, [&, old = term](const Subterm& other) {
                             return terms_.equal(other.term, old);
                           }) > 1;
  for (std::size_t i = 0; is_repeated && i < candidates.size(); ++i) {
    if (attempt(with(everywhere(terms_, values[variable], term, candidates[i])))) return true;
  }
  for (int tries = 0; tries < 6 && term->count > 0; ++tries) {
    Refs solved = with(with_replaced(terms_, parts, which, solver_.unknowns.make(sort)));
    try {
      evaluator_.meter.begin_step();
      if (solver_.complete(judge_.claim, solved, tries / 2) && attempt(solved)) return true;
    } catch (const LimitReached& limit) {
      if (limit.resource != Resource::kOther) throw;
      // Another try may be quicker.
    }
  }
  return false;
}

bool Search::are_well_sorted(const Refs& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    evaluator_.meter.begin_step();
    if (!terms_.is_of_sort(values[i], sorts_[i])) return false;
  }
  return true;
}

namespace {

// A costly judge is not asked about an input that does not meet the precondition.
int cost_of_attempt(const limp::Tried& tried, bool is_costly) {
  if (tried.symptom == "hang") return 100;
  return tried.result == limp::Tried::Result::kUnmet && is_costly ? 0 : 1;
}

}  // namespace

Refs Search::shrunk(Refs values, const std::function<bool()>& must_stop) {
  const Judge judge = costly ? costly : [&](auto input) { return judge_.judge(input); };
  const std::string symptom = judge(values).symptom;
  // A smaller input seldom takes longer to fail, and may well never end.
  const std::size_t most_states = std::exchange(
      judge_.most_states, judge_.claim.conclusions.empty() || judge_.runs().states.empty()
                              ? judge_.most_states
                              : std::min(judge_.most_states, 2 * judge_.runs().states.size() + 16));
  const absl::Cleanup restore = [&] { judge_.most_states = most_states; };
  int attempts_left = costly ? 400 : 30'000;
  const auto may_go_on = [&] { return attempts_left > 0 && (!must_stop || !must_stop()); };
  const auto attempt = [&](const Refs& smaller) {
    if (weight_of(smaller) >= weight_of(values) || !may_go_on() || !are_well_sorted(smaller))
      return false;
    evaluator_.ill_sorted.reset();
    const limp::Tried tried = judge(smaller);
    attempts_left -= cost_of_attempt(tried, costly != nullptr);
    if (tried.result != limp::Tried::Result::kFails || tried.symptom != symptom) return false;
    std::ranges::transform(smaller, values.begin(), [&](Ref value) { return terms_.keep(value); });
    return true;
  };
  for (bool has_shrunk = true; std::exchange(has_shrunk, false);) {
    for (std::size_t variable = 0; variable < values.size(); ++variable) {
      for (std::size_t which = 0; may_go_on();) {
        evaluator_.reset();
        const std::vector<Subterm> parts = subterms_of(terms_, values[variable], sorts_[variable]);
        if (which >= parts.size()) break;
        const bool is_smaller = replace_part(values, variable, parts, which, attempt);
        has_shrunk |= is_smaller;
        which += is_smaller ? 0 : 1;
      }
    }
  }
  return values;
}

}  // namespace aam::properties
