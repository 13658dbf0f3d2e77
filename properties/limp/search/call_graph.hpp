// What the solver needs to know of each metafunction and rule.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::properties {

struct CallGraph {
  explicit CallGraph(const limp::Spec& spec);

  struct Function {
    bool uses_store = false;
    bool may_recur = false;     // it, or something that it calls
    bool is_structural = true;  // it only takes terms apart, builds them and tests them
  };
  std::vector<Function> functions;
  // By the number of a rule: its calls that may lead back to its own metafunction.
  std::vector<int> recursions;
};

// Whether all of its operands are booleans.
bool is_connective(const limp::Spec& spec, const limp::Expr& expr);

// The metafunctions and judgments, written by the user, that the claim may come to call.
std::set<std::uint32_t> functions_used(const limp::Spec& spec, const limp::Claim& claim);

}  // namespace aam::properties
