// Sees the user's special forms as they are expanded, those that macros make included.
#pragma once

#include <string_view>

#include "aam/reference/shared/syntax/expander/scope.hpp"

namespace aam {

// Its members may throw SyntaxError.
class ExpansionWatcher {
 public:
  // The form has as many operands as its keyword can take. That of a vector that is not quoted
  // is "#(".
  virtual void form(std::string_view keyword, const Syntax& form, const Scope& scope) = 0;
  // `shape` has a letter for each form: d for a definition, s for that of a macro, e for an
  // expression.
  virtual void body(const Syntax& owner, std::string_view shape) = 0;

 protected:
  ~ExpansionWatcher() = default;
};

}  // namespace aam
