// Uses of quasiquote and cond-expand. Each is made together with its value, by
// filling in the template as it is written, so the answer owes nothing to the expander.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

struct WithValue {
  std::string expression;
  std::string datum;

  // An expression that is true.
  std::string claim() const { return "(equal? " + expression + " '" + datum + ")"; }
};

WithValue quasiquotation(Random& random);
WithValue feature_test(Random& random);

}  // namespace aam::properties
