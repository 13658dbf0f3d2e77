// Tells one bug from another, by the forms and primitives that its shrunk cases need.
#pragma once

#include <map>
#include <set>

#include "aam/properties/core/kind.hpp"
#include "aam/properties/core/random.hpp"

namespace aam::properties {

// Whether two findings are likely to be one bug.
bool programs_have_one_cause(const Counterexample& first, const Counterexample& second);

// Steers generation away from the bugs that have been met, the more firmly the more often.
class CausesByWords : public Causes {
 public:
  void add(const Counterexample& finding) override;
  bool avoids(std::string_view text, Random& random) const override;

 private:
  std::map<std::set<std::string>, unsigned> times_met_;
};

}  // namespace aam::properties
