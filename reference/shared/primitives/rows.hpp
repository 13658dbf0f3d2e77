// The sections of the table of primitives, and the idioms that their rows share.
#pragma once

#include <span>

#include "aam/reference/shared/primitives/abstract_call.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam {

using Rows = std::span<const Primitive>;

Rows predicate_rows();
Rows arithmetic_rows();
Rows list_rows();
Rows vector_rows();
Rows text_rows();
Rows port_rows();
Rows control_rows();

// The types of an argument that the signature lets through.
Types types_at(AbstractCall& call, std::size_t index);
// Whether an argument may be a value that passes `test`.
bool may_be(AbstractCall& call, std::size_t index, bool (*test)(Datum));
bool is_negative_integer(Datum value);
// Fails unless `flow` holds only the `expected` types.
void expect(AbstractCall& call, Flow flow, Types expected);
// The cars along lists that are meant to be proper.
Flow elements_of(AbstractCall& call, Flow lists);
// A new list of one or more `elements`.
Flow make_long_list(AbstractCall& call, Flow elements, Flow tail);
Shape vector_shape(std::size_t length, bool is_unknown);

// If the arguments are a few constants, runs the concrete meaning on them, gives the types of its
// results and fails as it does. Otherwise does nothing and returns false.
bool fold(AbstractCall& call);

// The abstract meaning "any value of these types, or one of these errors".
template <Types Results, ErrorKind... Errors>
void yields(AbstractCall& call) {
  call.give(call.any(Results));
  (call.fail(Errors), ...);
}

// An abstract meaning that is exact on constants, and `Otherwise` on the rest.
template <void (*Otherwise)(AbstractCall&)>
void folds(AbstractCall& call) {
  if (!fold(call)) Otherwise(call);
}

inline constexpr auto decides = folds<yields<types::kBoolean>>;

// The concrete meaning of `<`, `char=?` and their kin: neighbours compare as `Holds` wants.
template <auto Compare, bool (*Holds)(std::partial_ordering)>
Datum chain(ConcreteCall& call) {
  for (std::size_t i = 1; i < call.count(); ++i) {
    if (!Holds(Compare(call[i - 1], call[i]))) return Datum::boolean(false);
  }
  return Datum::boolean(true);
}

}  // namespace aam
