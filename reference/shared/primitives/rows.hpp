// The sections of the table of primitives, and the idioms that their rows share.
#pragma once

#include <cstring>
#include <span>

#include "aam/reference/shared/primitives/abstract_call.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

using Rows = std::span<const Primitive>;

Rows predicate_rows();
Rows arithmetic_rows();
Rows list_rows();
Rows vector_rows();
Rows text_rows();
Rows port_rows();
Rows control_rows();
// Those that came with R7RS.
Rows sequence_rows();
Rows bytevector_rows();
Rows exception_rows();
Rows system_rows();
Rows eval_rows();

// The row, with these of its fields set.
template <bool Primitive::*... Traits>
constexpr Primitive marked(Primitive row) {
  ((row.*Traits = true), ...);
  return row;
}
inline constexpr auto mutating = marked<&Primitive::changes_an_argument>;
inline constexpr auto observing = marked<&Primitive::sees_the_world>;
inline constexpr auto opening = marked<&Primitive::opens_a_port>;
inline constexpr auto on_a_file = marked<&Primitive::names_a_file>;

// The part of a sequence from the argument `first`, or its start, to the next argument, or its end.
template <typename Sequence>
Sequence range_of(const ConcreteCall& call, std::size_t first, Sequence whole) {
  const std::size_t end =
      call.count() > first + 1 ? call.index(first + 1, whole.size() + 1) : whole.size();
  const std::size_t start = call.count() > first ? call.index(first, end + 1) : 0;
  LengthyWork::spend_on_bytes((end - start) * sizeof *whole.data());
  return Sequence(whole.data() + start, end - start);
}

// (name! to at from start end), where the two may overlap.
template <typename Element>
Datum copy_range(const ConcreteCall& call, std::span<Element> to, std::span<Element> from) {
  const std::span<Element> part = range_of(call, 3, from);
  if (part.size() > to.size())
    throw SchemeError(ErrorKind::kOutOfRange, "there is no room for so many");
  std::memmove(to.data() + call.index(1, to.size() - part.size() + 1), part.data(),
               part.size_bytes());
  return {};
}

// Throws if the string or bytevector is a literal.
Datum changeable(Datum value);
// The port at `index`, or the current one. Throws if it is closed.
Port& open_port_at(ConcreteCall& call, std::size_t index, Type direction);
// Writes to such a port.
Datum emit(ConcreteCall& call, std::size_t port_index, std::string_view text);
// Whether more input has come.
bool refill(Port& port);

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

// `Meaning`, or out of range if there is an argument number `First`.
template <std::size_t First, void (*Meaning)(AbstractCall&)>
void ranged(AbstractCall& call) {
  if (call.count() > First) call.fail(ErrorKind::kOutOfRange);
  Meaning(call);
}

// An operation on a port can fail only in a program that opens one.
template <Types Results>
void on_port(AbstractCall& call) {
  if (call.program.opens_ports()) call.fail(ErrorKind::kInputOutput);
  yields<Results>(call);
}

inline constexpr Selector kElements{Type::kVector};
void give_vector_of(AbstractCall& call, Flow elements);
// Anything that can be read, with these types too.
void give_any_datum(AbstractCall& call, Types more);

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
