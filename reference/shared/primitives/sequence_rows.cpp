// What R7RS §6.4 to §6.8 add to lists, strings and vectors.
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

using namespace types;

constexpr Signature copying(Types type) {
  return takes(type, kInteger, type).optional(kInteger).fifth();
}

constexpr Primitive kSequenceRows[] = {
    {"make-list", takes(kInteger).optional(kAny),
     [](ConcreteCall& c) {
       Datum list = Datum::null();
       for (std::size_t left = c.length(0); left > 0; --left)
         list = c.heap().cons(c.count() == 2 ? c[1] : Datum(), list, c.site);
       return list;
     },
     [](AbstractCall& c) {
       if (may_be(c, 0, is_negative_integer)) c.fail(ErrorKind::kOutOfRange);
       c.give(make_long_list(c, c.count() == 2 ? c[1] : c.any(kVoid), c.any(kNull)));
       yields<kNull>(c);
     }},
    mutating({"string-copy!", copying(kString),
              [](ConcreteCall& c) { return copy_range(c, changeable(c[0]).chars(), c[2].chars()); },
              yields<kVoid, ErrorKind::kOutOfRange, ErrorKind::kImmutable>}),
    mutating({"vector-copy!", copying(kVector),
              [](ConcreteCall& c) { return copy_range(c, c[0].slots(), c[2].slots()); },
              [](AbstractCall& c) {
                c.store(c[0], kElements, c.load(c[2], kElements));
                yields<kVoid, ErrorKind::kOutOfRange>(c);
              }}),
    {"vector-append", takes().rest(kVector),
     [](ConcreteCall& c) {
       std::size_t length = 0;
       for (const Datum part : c.arguments) length += part.slots().size();
       const Datum whole = c.heap().allocate(Type::kVector, length, c.site);
       auto end = whole.slots().begin();
       for (const Datum part : c.arguments) end = std::ranges::copy(part.slots(), end).out;
       return whole;
     },
     [](AbstractCall& c) {
       give_vector_of(c, c.any(0));
       for (const Flow part : c.arguments) give_vector_of(c, c.load(part, kElements));
     }},
    {"string->vector", takes(kString).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) {
       const auto part = range_of(c, 1, c[0].chars());
       const Datum vector = c.heap().allocate(Type::kVector, part.size(), c.site);
       std::ranges::transform(part, vector.slots().begin(), Datum::character);
       return vector;
     },
     [](AbstractCall& c) {
       give_vector_of(c, c.any(kChar));
       ranged<1, yields<0>>(c);
     }},
    {"vector->string", takes(kVector).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) {
       std::u32string text;
       for (const Datum element : range_of(c, 1, c[0].slots())) {
         if (!element.is(Type::kChar)) wrong_type("a character", element);
         text += element.as_char();
       }
       return c.heap().string(text);
     },
     [](AbstractCall& c) {
       expect(c, c.load(c[0], kElements), kChar);
       ranged<1, yields<kString>>(c);
     }},
};

}  // namespace

Rows sequence_rows() { return kSequenceRows; }

}  // namespace aam
