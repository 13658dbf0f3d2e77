// The flat closures of m-CFA (Might, Smaragdakis and Van Horn, Resolving and Exploiting the k-CFA
// Paradox, 2010). Entering a closure copies its free variables to addresses at the new time, so an
// environment is told by one time and there are only polynomially many.
//
// A copy would miss a later write. A variable that may get one is shared: it is never copied, and
// it has the one address of the first time.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/allocator.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

class FlatClosures {
 public:
  // Under an allocator whose closures are linked, no variable is shared and none is copied.
  FlatClosures(const Program& program, const Allocator& allocator);

  bool is_shared(VariableId variable) const { return !shared_.empty() && shared_[variable]; }
  // The free variables of a lambda that are not shared, in order.
  std::vector<VariableId> copied_by(Label lambda) const;

 private:
  const Program& program_;
  std::vector<bool> shared_;  // by variable
};

}  // namespace aam
