// Keeps the smallest input that has shown each trait, and offers those of rare traits.
#pragma once

#include "aam/oracle/limp/claims/claim_judge.hpp"
#include "aam/properties/limp/search/sampler.hpp"

namespace aam::properties {

// The *traits* of an input's text are two fields that hold the same name, and two variants that are
// neighbours in a list. Its other traits are two rules that both fired, or fired in turn; a rule
// that fired just after some reduction; how often a rule fired; and a trait of the text together
// with a reduction. A change to a small input is likely to be a change to what gives it its trait.
class Feedback {
 public:
  explicit Feedback(const limp::Spec& spec);

  // Of the input that the judge has just found to meet the precondition. Gives whether it has a
  // new trait.
  bool note(const limp::ClaimJudge& judge, std::span<const Ref> values);
  // Keeps the input that was last noted, if it is the smallest with any of its traits.
  void offer(limp::direct::Terms& terms, const Refs& values, std::size_t size);

  bool has_inputs() const { return !kept_.empty(); }
  const Refs& some_input(Random& random) const;
  // On how many inputs.
  std::uint32_t times_fired(std::uint32_t rule) const { return times_fired_[rule]; }

 private:
  struct Trait {
    std::uint32_t times_seen = 0;
    std::uint32_t input = 0;  // among those that are kept
    std::uint32_t size = UINT32_MAX;
  };
  enum class Role : std::uint8_t { kTranslation, kClause, kReduction };

  void see(std::uint64_t kind, std::uint64_t first, std::uint64_t second);
  void see_rules(std::span<const std::uint32_t> fired, std::size_t by_precondition);
  void see_names(std::span<const Ref> values);
  void add_names(Ref term, std::uint32_t field);

  const limp::Spec& spec_;
  std::vector<Role> roles_;    // by rule
  std::vector<Trait> traits_;  // by hash
  std::vector<std::uint16_t> with_inputs_;
  std::vector<Refs> kept_;
  std::vector<std::uint32_t> times_fired_;
  // Of the input at hand.
  std::vector<std::uint16_t> seen_;
  std::vector<std::uint32_t> counts_;  // by rule, for the precondition and then for the rest
  std::vector<std::pair<std::int64_t, std::uint32_t>> names_;
};

}  // namespace aam::properties
