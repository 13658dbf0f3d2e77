// syntax-rules, written naively from R7RS §4.3. It shares nothing with the expander.
#pragma once

#include <stdexcept>

#include "aam/properties/core/sexp.hpp"

namespace aam::properties {

// The standard calls it an error.
struct MacroError : std::runtime_error {
  using runtime_error::runtime_error;
};
// The standard leaves it open, or it has a form that is not known here, or it may not end.
struct BeyondNaiveMacros : std::runtime_error {
  using runtime_error::runtime_error;
};

// The same expression with no macro, and a name of its own for each variable. The forms that it
// knows are quote, if, set!, begin, lambda, let, let-syntax and letrec-syntax, with define and
// define-syntax at the start of a body. Throws one of the above.
Sexp expanded_naively(const Sexp& expression);

}  // namespace aam::properties
