#include "aam/optimized/limp/direct/rule_index.hpp"

#include <algorithm>
#include <numeric>

namespace aam::limp::direct {
namespace {

using Place = std::vector<std::uint32_t>;
using Demands = std::map<Place, std::int64_t>;

// A variant's number stands for it. Different integers may share a shape.
std::int64_t shape_of_integer(std::int64_t number) { return ~(number & INT64_MAX); }

void add_demands(const Pattern& pattern, std::span<const Term> literals, const Place& place,
                 Demands& into) {
  constexpr std::size_t kDeepest = 3;
  if (pattern.form == Pattern::Form::kName)
    return add_demands(pattern.parts[0], literals, place, into);
  if (pattern.form == Pattern::Form::kLiteral && literals[pattern.id].is(Kind::kScalar) &&
      literals[pattern.id].scalar().external == Scalar::kInteger)
    into[place] = shape_of_integer(literals[pattern.id].scalar().number);
  if (pattern.form != Pattern::Form::kVariant) return;
  into[place] = pattern.id;
  Place inner = place;
  for (inner.push_back(0); place.size() < kDeepest && inner.back() < pattern.parts.size();
       ++inner.back())
    add_demands(pattern.parts[inner.back()], literals, inner, into);
}

}  // namespace

RuleIndex::RuleIndex(std::span<const Rule> rules, std::span<const Term> literals, bool are_of_calls)
    : all_(rules.size()) {
  constexpr std::size_t kFewestIndexed = 6;
  std::iota(all_.begin(), all_.end(), 0);
  if (rules.size() < kFewestIndexed) return;
  std::vector<Demands> demands(rules.size());
  std::map<Place, std::map<std::int64_t, std::size_t>> counts;
  for (const std::uint32_t rule : all_) {
    const Pattern& whole = rules[rule].pattern;
    const auto patterns = are_of_calls ? std::span(whole.parts) : std::span(&whole, 1);
    for (std::uint32_t i = 0; i < patterns.size(); ++i)
      add_demands(patterns[i], literals, {i}, demands[rule]);
    for (const auto& [place, shape] : demands[rule]) ++counts[place][shape];
  }
  // The best place is the one that leaves the fewest rules at worst.
  constexpr std::size_t kMostEntries = 1'000'000;
  std::size_t fewest = rules.size();
  for (const auto& [place, shapes] : counts) {
    std::size_t indifferent = rules.size();
    std::size_t most = 0;
    for (const auto& [shape, count] : shapes) {
      indifferent -= count;
      most = std::max(most, count);
    }
    if (indifferent + most >= fewest || indifferent * shapes.size() > kMostEntries) continue;
    fewest = indifferent + most;
    place_ = place;
  }
  for (const std::uint32_t rule : all_) {
    if (const auto own = demands[rule].find(place_); own != demands[rule].end()) {
      by_shape_.try_emplace(own->second, indifferent_).first->second.push_back(rule);
      continue;
    }
    indifferent_.push_back(rule);
    for (auto& [shape, numbers] : by_shape_) numbers.push_back(rule);
  }
}

auto RuleIndex::look_up(std::span<const Ref> operands) const -> const Numbers& {
  Ref part = operands[place_[0]];
  for (const std::uint32_t field : std::span(place_).subspan(1)) {
    if (part->tag >= Node::kUnknown) return all_;
    if (field >= part->count) return indifferent_;
    part = (*part)[field];
  }
  if (part->tag >= Node::kUnknown) return all_;
  if (part->tag != Node::kVariant && !part->is_scalar(Scalar::kInteger)) return indifferent_;
  const auto found =
      by_shape_.find(part->tag == Node::kVariant ? part->head : shape_of_integer(part->number));
  return found != by_shape_.end() ? found->second : indifferent_;
}

}  // namespace aam::limp::direct
