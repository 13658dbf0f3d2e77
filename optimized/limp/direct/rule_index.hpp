// The rules that may apply, by one place in their patterns.
#pragma once

#include "aam/optimized/limp/direct/terms.hpp"

namespace aam::limp::direct {

class RuleIndex {
 public:
  // The pattern of a call has a part for each operand. That of a reduction is of its one operand.
  RuleIndex(std::span<const Rule> rules, std::span<const Term> literals, bool are_of_calls);

  // In order. All of them, if there is an unknown on the way to that place.
  std::span<const std::uint32_t> candidates(std::span<const Ref> operands) const {
    return place_.empty() ? all_ : look_up(operands);
  }

 private:
  using Numbers = std::vector<std::uint32_t>;

  const Numbers& look_up(std::span<const Ref> operands) const;

  Numbers place_;  // an operand, and then a field of each variant on the way; empty for none
  absl::flat_hash_map<std::int64_t, Numbers> by_shape_;
  Numbers indifferent_;
  Numbers all_;
};

}  // namespace aam::limp::direct
