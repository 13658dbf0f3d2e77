// The grammar of generated programs.
#pragma once

#include <span>
#include <string_view>

#include "aam/reference/shared/syntax/core/language.hpp"

namespace aam::properties {

// Scheme text with holes. Types are in prefix notation: o is the base type, b booleans, lX lists of
// X, and >XY functions. T is the type that is wanted, and U another; for a list, its elements'.
//
//   [X]           an expression of type X
//   [$0:Y X]      the same, with the variable $0 of type Y in scope; Y may be *, the identity's,
//                 or ?, to keep the name from being used
//   $0, $1        names that may shadow others
//   {a|b}         one of these, as it stands: it has no holes, names or choices
struct Production {
  char type;  // the first letter of the types that it makes, or T for any
  int weight;
  int nodes;  // at the least
  std::string_view text;
  bool diverges = false;
  bool inspects_stack = false;
};

std::span<const Production> productions(Language language);
// Those of Scheme, and more that make up for what other tools lack, such as add1.
std::span<const Production> portable_productions();
// Whole expressions of no particular type, which may call (note x) to print x and return it.
std::span<const Production> corner_productions();

}  // namespace aam::properties
