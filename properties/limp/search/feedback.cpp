#include "aam/properties/limp/search/feedback.hpp"

#include <algorithm>
#include <bit>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::properties {
namespace {

enum TraitKind : std::uint8_t {
  kTogether,
  kInTurn,
  kAfterStep,
  kSoOften,
  kSameName,
  kNeighbours,
  kInUse
};

constexpr unsigned kTraitBits = 15;

}  // namespace

Feedback::Feedback(const limp::Spec& spec)
    : spec_(spec),
      roles_(spec.rule_count, Role::kReduction),
      traits_(std::size_t{1} << kTraitBits),
      times_fired_(spec.rule_count),
      counts_(2 * std::size_t{spec.rule_count}) {
  for (const limp::Metafunction& function : spec.metafunctions) {
    for (const limp::Rule& rule : function.rules)
      roles_[rule.number] = function.name.starts_with('%') ? Role::kTranslation : Role::kClause;
  }
}

void Feedback::see(std::uint64_t kind, std::uint64_t first, std::uint64_t second) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  const std::uint64_t hash = ((first << 24U) + (second << 3U) + kind) * kOdd;
  seen_.push_back(static_cast<std::uint16_t>(hash >> (64 - kTraitBits)));
}

// A rule that fires for the precondition is told from the same rule in a run.
void Feedback::see_rules(std::span<const std::uint32_t> fired, std::size_t by_precondition) {
  constexpr std::uint32_t kMostCounted = 16;
  constexpr std::size_t kMostPaired = 64;
  const std::size_t of_the_text = std::min(seen_.size(), kMostPaired);
  absl::InlinedVector<std::uint32_t, 128> events;
  absl::InlinedVector<std::uint32_t, kMostPaired> written;
  std::uint32_t previous = 0;
  std::uint32_t step = 0;
  for (std::size_t i = 0; i < fired.size(); ++i) {
    const std::uint32_t rule = fired[i];
    const std::uint32_t event = 2 * rule + (i < by_precondition ? 0 : 1);
    const std::uint32_t count = ++counts_[event];
    if (count == 1) events.push_back(event);
    if (count <= kMostCounted && std::has_single_bit(count)) see(kSoOften, count, event);
    if (count <= kMostCounted) see(kInTurn, previous, event);
    previous = event + 1;
    if (roles_[rule] == Role::kTranslation) continue;
    if (step != 0 && count <= kMostCounted) see(kAfterStep, step, event);
    if (roles_[rule] == Role::kReduction) step = rule + 1;
  }
  for (const std::uint32_t event : events) {
    counts_[event] = 0;
    times_fired_[event / 2] += counts_[event ^ 1U] == 0 ? 1U : 0U;
    if (roles_[event / 2] == Role::kTranslation || written.size() == kMostPaired) continue;
    for (const std::uint32_t other : written)
      see(kTogether, std::min(event, other), std::max(event, other));
    written.push_back(event);
    for (std::size_t i = 0; i < of_the_text && roles_[event / 2] == Role::kReduction; ++i)
      see(kInUse, seen_[i], event);
  }
}

// A list or a map passes on the field that it is in.
void Feedback::add_names(Ref term, std::uint32_t field) {
  if (term->is_scalar(limp::Scalar::kSymbol)) names_.emplace_back(term->number, field);
  if (term->is_variant(spec_.cons) && (*term)[1]->is_variant(spec_.cons))
    see(kNeighbours, field, 256 * (*term)[0]->head + (*(*term)[1])[0]->head);
  const bool has_fields = term->tag == limp::direct::Node::kVariant && term->head < spec_.nil;
  for (std::uint32_t i = 0; i < term->count; ++i)
    add_names((*term)[i], has_fields ? 16 * term->head + i : field);
}

void Feedback::see_names(std::span<const Ref> values) {
  constexpr std::size_t kFurthest = 12;
  names_.clear();
  for (const Ref value : values) add_names(value, 0);
  std::ranges::sort(names_);
  for (std::size_t i = 1; i < names_.size(); ++i) {
    for (std::size_t back = 1;
         back <= std::min(i, kFurthest) && names_[i - back].first == names_[i].first; ++back) {
      see(kSameName, names_[i - back].second, names_[i].second);
      if (back == 1 && names_[i - 1] == names_[i]) break;
    }
  }
}

bool Feedback::note(const limp::ClaimJudge& judge, std::span<const Ref> values) {
  seen_.clear();
  see_names(values);
  sort_unique(seen_);
  see_rules(judge.evaluator.fired, judge.fired_by_precondition());
  bool is_new = false;
  for (const std::uint16_t trait : seen_) is_new |= traits_[trait].times_seen++ == 0;
  return is_new;
}

void Feedback::offer(limp::direct::Terms& terms, const Refs& values, std::size_t size) {
  bool is_kept = false;
  for (const std::uint16_t number : seen_) {
    Trait& trait = traits_[number];
    if (size >= trait.size) continue;
    if (trait.size == UINT32_MAX) with_inputs_.push_back(number);
    trait.size = static_cast<std::uint32_t>(size);
    trait.input = static_cast<std::uint32_t>(kept_.size());
    is_kept = true;
  }
  if (!is_kept) return;
  for (Ref& value : kept_.emplace_back(values)) value = terms.keep(value);
}

const Refs& Feedback::some_input(Random& random) const {
  constexpr std::size_t kRecent = 8;
  const std::size_t roll = random.below(100);
  if (roll < 15) return kept_[kept_.size() - 1 - random.below(std::min(kRecent, kept_.size()))];
  const Trait* rarest = &traits_[random.pick(with_inputs_)];
  for (int rivals = roll < 35 ? 1 : roll < 70 ? 5 : 24; rivals > 0; --rivals) {
    const Trait& rival = traits_[random.pick(with_inputs_)];
    if (rival.times_seen < rarest->times_seen) rarest = &rival;
  }
  return kept_[rarest->input];
}

}  // namespace aam::properties
