// Holds what the evaluator says of a claim and an input to what the reference says.
#pragma once

#include "aam/oracle/limp/claims/claim_judge.hpp"

namespace aam::limp {

struct Confirmation {
  enum class Result : std::uint8_t { kAgrees, kDiffers, kOutOfBudget };
  Result result = Result::kAgrees;
  std::string detail = {};
};

class Confirmer {
 public:
  // The reference may take so many steps for an input.
  Confirmer(const Spec& spec, std::uint64_t steps)
      : spec_(with_inline_fields(spec)), steps_(steps) {}

  // Both must say alike whether the input meets the precondition, whether it breaks one of the
  // claim's own conclusions, and if not, in which states its runs end. The values are terms of the
  // evaluator, which is for the same specification.
  Confirmation confirm(direct::Evaluator& evaluator, const Claim& claim,
                       std::span<const Ref> values, std::size_t most_states) const;

 private:
  Spec spec_;
  std::uint64_t steps_;
};

}  // namespace aam::limp
