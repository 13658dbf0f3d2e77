// Pairs and lists (R5RS §6.3.2).
#include <ranges>

#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

using namespace types;

constexpr Datum kNo = Datum::boolean(false);

// The letters between the c and the r, in the order in which they apply.
auto path_of(const Primitive& accessor) {
  return accessor.name.substr(1, accessor.name.size() - 2) | std::views::reverse;
}

constexpr Primitive accessor(std::string_view name) {
  return {name, takes(kPair),
          [](ConcreteCall& c) {
            Datum here = c[0];
            for (const char letter : path_of(c.self)) {
              if (!here.is_pair()) wrong_type("a pair", here);
              here = letter == 'a' ? here.car() : here.cdr();
            }
            return here;
          },
          [](AbstractCall& c) {
            Flow here = c[0];
            std::size_t steps = 0;
            for (const char letter : path_of(*c.self)) {
              if (steps++ > 0) expect(c, here, kPair);
              here = c.load(here, letter == 'a' ? kCar : kCdr);
            }
            c.give(here);
          }};
}

template <std::uint32_t Field>
constexpr Primitive mutator(std::string_view name) {
  return mutating({name, takes(kPair, kAny),
                   [](ConcreteCall& c) {
                     c[0].slots()[Field] = c[1];
                     return Datum();
                   },
                   [](AbstractCall& c) {
                     c.store(c[0], {Type::kPair, Field}, c[1]);
                     yields<kVoid>(c);
                   }});
}

// Lists the arguments, the last being the tail.
constexpr Primitive dotted_list(std::string_view name, Signature signature) {
  return {name, signature,
          [](ConcreteCall& c) {
            return c.heap().list(c.arguments.first(c.count() - 1), c.site, c.arguments.back());
          },
          [](AbstractCall& c) {
            c.give(make_list(c, c.arguments.first(c.count() - 1), false, c.arguments.back()));
          }};
}

// memq and its kin find a tail; assq and its kin find an element by its car.
template <bool (*Same)(Datum, Datum), bool ByKey>
constexpr Primitive search(std::string_view name) {
  return {name, takes(kAny, kList),
          [](ConcreteCall& c) {
            for (ListWalk walk(c[1]); walk; ++walk) {
              const Datum found = ByKey ? (*walk).car() : *walk;
              if (!found.is_pair()) wrong_type("a list of pairs", c[1]);
              if (Same(c[0], found.car())) return found;
            }
            return kNo;
          },
          [](AbstractCall& c) {
            const Flow elements = elements_of(c, c[1]);
            if (ByKey) expect(c, elements, kPair);
            c.give(c.only(ByKey ? elements : c.tails(c[1]), kPair));
            yields<kFalse>(c);
          }};
}

Datum is_list(ConcreteCall& call) {
  ListWalk walk(call[0]);
  while ((*walk).is_pair() && walk.advance()) {
  }
  return Datum::boolean((*walk).is_null());
}

void may_be_list(AbstractCall& call) {
  const Types ends = call.types_of(call.tails(call[0]));
  // Abstract pairs cannot rule out a cycle.
  call.give(call.any(((ends & kNull) != 0 ? kTrue : 0) | ((ends & ~kNull) != 0 ? kFalse : 0)));
}

Datum length(ConcreteCall& call) {
  std::int64_t count = 0;
  for (ListWalk walk(call[0]); walk; ++walk) ++count;
  return Datum::fixnum(count);
}

// Whatever ends the pairs is kept, even if there are none.
Datum list_copy(ConcreteCall& call) {
  std::vector<Datum> elements;
  ListWalk walk(call[0]);
  for (; (*walk).is_pair(); ++walk) elements.push_back((*walk).car());
  return call.heap().list(elements, call.site, *walk);
}

void abstract_list_copy(AbstractCall& call) {
  call.give(call.only(call[0], kAny & ~kPair));
  if ((types_at(call, 0) & kPair) == 0) return;
  const Flow tails = call.tails(call[0]);
  const Flow elements = call.load(tails, kCar);
  call.give(make_long_list(call, elements, call.only(tails, kAny & ~kPair)));
}

Datum append(ConcreteCall& call) {
  if (call.count() == 0) return Datum::null();
  Datum whole;
  Datum* end = &whole;
  for (const Datum list : call.arguments.first(call.count() - 1)) {
    for (ListWalk walk(list); walk; ++walk) {
      *end = call.heap().cons((*walk).car(), {}, call.site);
      end = &end->cdr();
    }
  }
  *end = call.arguments.back();
  return whole;
}

void abstract_append(AbstractCall& call) {
  if (call.count() == 0) return yields<kNull>(call);
  const Flow last = call.arguments.back();
  bool all_may_be_empty = true;
  for (std::size_t i = 0; i < call.count() - (call.repeats ? 0 : 1); ++i) {
    const Flow elements = elements_of(call, call[i]);
    const Types given = call.types_of(call[i]);
    if ((given & kPair) != 0) call.give(make_long_list(call, elements, last));
    all_may_be_empty = all_may_be_empty && ((given & kNull) != 0 || i + 1 == call.count());
  }
  if (all_may_be_empty) call.give(last);
}

Datum reverse(ConcreteCall& call) {
  Datum reversed = Datum::null();
  for (ListWalk walk(call[0]); walk; ++walk) {
    reversed = call.heap().cons((*walk).car(), reversed, call.site);
  }
  return reversed;
}

// A new list with the same elements, in some order.
void rearranged(AbstractCall& call) {
  const Flow elements = elements_of(call, call[0]);
  call.give(call.only(call[0], kNull));
  if (contains(types_at(call, 0), Type::kPair)) {
    call.give(make_long_list(call, elements, call.any(kNull)));
  }
}

template <bool WantsElement>
Datum tail_at(ConcreteCall& call) {
  const auto expect_pair = [](Datum rest) {
    if (!rest.is_pair()) throw SchemeError(ErrorKind::kOutOfRange, "the list is too short");
    return rest;
  };
  constexpr std::size_t kLongestWalk = std::size_t{1} << 28U;
  ListWalk walk(call[0]);
  for (std::size_t steps = call.length(1); steps > 0; --steps) {
    expect_pair(*walk);
    if (!walk.advance() && steps > kLongestWalk) {
      throw LimitReached("too long a walk along a circular list");
    }
  }
  return WantsElement ? expect_pair(*walk).car() : *walk;
}

constexpr Primitive kListRows[] = {
    dotted_list("cons", takes(kAny, kAny)),
    dotted_list("%list*", takes(kAny).rest(kAny)),
    {"list", takes().rest(kAny), [](ConcreteCall& c) { return c.heap().list(c.arguments, c.site); },
     [](AbstractCall& c) { c.give(make_list(c, c.arguments, c.repeats, c.any(kNull))); }},
    mutator<0>("set-car!"),
    mutator<1>("set-cdr!"),
    // clang-format off
    accessor("car"),    accessor("cdr"),    accessor("caar"),   accessor("cadr"),
    accessor("cdar"),   accessor("cddr"),   accessor("caaar"),  accessor("caadr"),
    accessor("cadar"),  accessor("caddr"),  accessor("cdaar"),  accessor("cdadr"),
    accessor("cddar"),  accessor("cdddr"),  accessor("caaaar"), accessor("caaadr"),
    accessor("caadar"), accessor("caaddr"), accessor("cadaar"), accessor("cadadr"),
    accessor("caddar"), accessor("cadddr"), accessor("cdaaar"), accessor("cdaadr"),
    accessor("cdadar"), accessor("cdaddr"), accessor("cddaar"), accessor("cddadr"),
    accessor("cdddar"), accessor("cddddr"),
    // clang-format on
    search<eqv, false>("memq"),
    search<eqv, false>("memv"),
    search<equal, false>("member"),
    search<eqv, true>("assq"),
    search<eqv, true>("assv"),
    search<equal, true>("assoc"),
    {"list?", takes(kAny), is_list, may_be_list},
    {"length", takes(kList), length,
     [](AbstractCall& c) {
       expect(c, c.tails(c[0]), kList);
       yields<kInteger>(c);
     }},
    {"append", takes().rest(kAny), append, abstract_append},
    {"reverse", takes(kList), reverse, rearranged},
    {"list-copy", takes(kAny), list_copy, abstract_list_copy},
    {"list-tail", takes(kAny, kInteger), tail_at<false>,
     [](AbstractCall& c) {
       c.give(c.tails(c[0]));
       c.fail(ErrorKind::kOutOfRange);
     }},
    {"list-ref", takes(kList, kInteger), tail_at<true>,
     [](AbstractCall& c) {
       c.give(c.load(c.tails(c[0]), kCar));
       c.fail(ErrorKind::kOutOfRange);
     }},
};

}  // namespace

Rows list_rows() { return kListRows; }

}  // namespace aam
