// Type predicates and equivalence (R5RS §6.1).
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam {
namespace {

using namespace types;

void give_booleans(AbstractCall& call, bool may_be_true, bool may_be_false) {
  call.give(call.any((may_be_true ? kTrue : 0) | (may_be_false ? kFalse : 0)));
}

constexpr Primitive type_predicate(std::string_view name, Types tests, Types domain = kAny) {
  return {name, takes(domain),
          [](ConcreteCall& c) { return Datum::boolean(contains(c.self.tests, c[0].type())); },
          [](AbstractCall& c) {
            const Types given = types_at(c, 0);
            give_booleans(c, (given & c.self->tests) != 0, (given & ~c.self->tests) != 0);
          },
          tests};
}

// A predicate that is true of the types `Always`, and of some floats.
template <Types Always>
void numeric_predicate(AbstractCall& call) {
  const Types given = types_at(call, 0);
  give_booleans(call, (given & (Always | kFloat)) != 0, (given & ~Always) != 0);
}

// Equal literals are one constant, so on constants the three equivalences agree.
void equivalence(AbstractCall& call) {
  const Types left = types_at(call, 0);
  const Types right = types_at(call, 1);
  const Types common = left & right;
  bool may_be_true = false;
  bool may_be_false = left != right;
  for (Types rest = common; rest != 0; rest &= rest - 1) {
    const Types type = rest & -rest;
    const auto a = call.constants(call[0], type);
    const auto b = a ? call.constants(call[1], type) : std::nullopt;
    const bool known = a && b;
    may_be_true |= !known || std::ranges::find_first_of(*a, *b) != a->end();
    may_be_false |= !known || type != common || a->size() > 1 || *a != *b;
  }
  give_booleans(call, may_be_true, may_be_false);
}

template <bool (*Same)(Datum, Datum)>
constexpr Primitive equivalence_by(std::string_view name) {
  return marked<&Primitive::is_equivalence>(
      {name, takes(kAny, kAny), [](ConcreteCall& c) { return Datum::boolean(Same(c[0], c[1])); },
       equivalence});
}

Datum all_the_same(ConcreteCall& call) {
  return Datum::boolean(std::ranges::adjacent_find(call.arguments, std::not_equal_to()) ==
                        call.arguments.end());
}

constexpr Primitive kPredicateRows[] = {
    type_predicate("not", kFalse),
    type_predicate("boolean?", kBoolean),
    type_predicate("null?", kNull),
    type_predicate("pair?", kPair),
    type_predicate("symbol?", kSymbol),
    type_predicate("char?", kChar),
    type_predicate("string?", kString),
    type_predicate("vector?", kVector),
    type_predicate("bytevector?", kBytevector),
    type_predicate("procedure?", kProcedure),
    type_predicate("promise?", kPromise),
    type_predicate("eof-object?", kEof),
    type_predicate("port?", kPort),
    type_predicate("input-port?", kInputPort),
    type_predicate("output-port?", kOutputPort),
    type_predicate("number?", kNumber),
    type_predicate("complex?", kNumber),
    type_predicate("real?", kReal),
    type_predicate("exact-integer?", kInteger),
    type_predicate("exact?", kExact, kNumber),
    type_predicate("inexact?", kFloat | kComplex, kNumber),
    {"rational?", takes(kAny),
     [](ConcreteCall& c) { return Datum::boolean(number::is_rational(c[0])); },
     folds<numeric_predicate<kExact>>},
    {"integer?", takes(kAny),
     [](ConcreteCall& c) { return Datum::boolean(number::is_integer(c[0])); },
     folds<numeric_predicate<kInteger>>},
    {"boolean=?", takes(kBoolean, kBoolean).rest(kBoolean), all_the_same, decides},
    {"symbol=?", takes(kSymbol, kSymbol).rest(kSymbol), all_the_same, decides},
    equivalence_by<eqv>("eq?"),
    equivalence_by<eqv>("eqv?"),
    equivalence_by<equal>("equal?"),
};

}  // namespace

Rows predicate_rows() { return kPredicateRows; }

}  // namespace aam
