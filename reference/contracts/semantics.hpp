// What temporal contracts mean (§7.2.2).
#pragma once

#include <optional>
#include <span>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/contracts/temporal.hpp"

namespace aam::contracts {

// m of Figure 46, on concrete data: the extended environment, or nothing for #f.
std::optional<Env> match(const Pattern& pattern, const Data& data, const Env& env);

// Figure 42, as tests of membership. They take exponential time, and spend it from the budget.
class Denotation {
 public:
  using Events = std::span<const Data>;

  explicit Denotation(Budget& budget) : budget_(budget) {}

  bool in_full(const Contract& contract, Events trace, const Env& env = {}) const;
  bool in_partial(const Contract& contract, Events trace, const Env& env = {}) const;

 private:
  using Test = bool (Denotation::*)(const Contract&, Events, const Env&) const;
  bool in_both(Test test, const Contract& contract, Events trace, const Env& env) const;

  Budget& budget_;
};

// Figures 43 and 44. Nothing is simplified.
Contract derivative(const Contract& contract, const Data& event, const Env& env = {});
bool is_nullable(const Contract& contract);
// Figure 48, corrected: whether the partial denotation is empty, which is when to blame.
bool is_violated(const Contract& contract);

}  // namespace aam::contracts
