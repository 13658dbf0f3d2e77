// Vectors (R5RS §6.3.6). A short vector of known length keeps its elements apart in an analysis,
// since older programs use vectors as records.
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

using namespace types;

Datum& element(const ConcreteCall& call) {
  return call[0].slots()[call.index(1, call[0].slots().size())];
}

// What the second argument may select from the first.
std::vector<Selector> selections(AbstractCall& call) {
  const auto indices = call.constants(call[1], kInteger);
  if (!indices) {
    call.fail(ErrorKind::kOutOfRange);
    return {kElements};
  }
  std::vector<Selector> selectors;
  for (const Datum index : *indices) {
    if (!index.is_fixnum() || index.as_fixnum() < 0 || index.as_fixnum() >= Selector::kEveryField) {
      call.fail(ErrorKind::kOutOfRange);
      continue;
    }
    selectors.push_back({Type::kVector, static_cast<std::uint32_t>(index.as_fixnum())});
    if (contains(call.types_of(call.found(call[0], selectors.back())), Type::kFalse)) {
      call.fail(ErrorKind::kOutOfRange);
    }
  }
  return selectors;
}

constexpr Primitive kVectorRows[] = {
    {"vector", takes().rest(kAny),
     [](ConcreteCall& c) { return c.heap().object(Type::kVector, c.arguments, c.site); },
     [](AbstractCall& c) {
       const Flow vector = c.make(vector_shape(c.count(), c.repeats), 0);
       for (std::uint32_t i = 0; i < c.count(); ++i) c.store(vector, {Type::kVector, i}, c[i]);
       c.give(vector);
     }},
    {"make-vector", takes(kInteger).optional(kAny),
     [](ConcreteCall& c) {
       const Datum vector = c.heap().allocate(Type::kVector, c.length(0), c.site);
       std::ranges::fill(vector.slots(), c.count() == 2 ? c[1] : Datum());
       return vector;
     },
     [](AbstractCall& c) {
       if (may_be(c, 0, is_negative_integer)) {
         c.fail(ErrorKind::kOutOfRange);
       }
       give_vector_of(c, c.count() == 2 ? c[1] : c.any(kVoid));
     }},
    {"vector-length", takes(kVector),
     [](ConcreteCall& c) { return Datum::fixnum(c[0].cell().length); }, yields<kInteger>},
    {"vector-ref", takes(kVector, kInteger), [](ConcreteCall& c) { return element(c); },
     [](AbstractCall& c) {
       for (const Selector selector : selections(c)) c.give(c.load(c[0], selector));
     }},
    mutating({"vector-set!", takes(kVector, kInteger, kAny),
              [](ConcreteCall& c) {
                element(c) = c[2];
                return Datum();
              },
              [](AbstractCall& c) {
                for (const Selector selector : selections(c)) c.store(c[0], selector, c[2]);
                yields<kVoid>(c);
              }}),
    mutating({"vector-fill!", takes(kVector, kAny).optional(kInteger).optional(kInteger),
              [](ConcreteCall& c) {
                std::ranges::fill(range_of(c, 2, c[0].slots()), c[1]);
                return Datum();
              },
              [](AbstractCall& c) {
                c.store(c[0], kElements, c[1]);
                ranged<2, yields<kVoid>>(c);
              }}),
    {"vector-copy", takes(kVector).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) {
       return c.heap().object(Type::kVector, range_of(c, 1, c[0].slots()), c.site);
     },
     [](AbstractCall& c) {
       if (c.count() > 1) c.fail(ErrorKind::kOutOfRange);
       give_vector_of(c, c.load(c[0], kElements));
     }},
    {"list->vector", takes(kList),
     [](ConcreteCall& c) { return c.heap().object(Type::kVector, elements_of(c[0]), c.site); },
     [](AbstractCall& c) { give_vector_of(c, elements_of(c, c[0])); }},
    {"vector->list", takes(kVector).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) { return c.heap().list(range_of(c, 1, c[0].slots()), c.site); },
     [](AbstractCall& c) {
       c.give(make_long_list(c, c.load(c[0], kElements), c.any(kNull)));
       ranged<1, yields<kNull>>(c);
     }},
};

}  // namespace

Rows vector_rows() { return kVectorRows; }

}  // namespace aam
