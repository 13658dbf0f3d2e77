// Control (R5RS §6.4): application, continuations, multiple values and promises.
// What must call a procedure and then go on is in the prelude.
#include <array>

#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {
namespace {

using namespace types;

Datum apply(ConcreteCall& call) {
  std::vector<Datum> operands = elements_of(call.arguments.back());
  operands.insert(operands.begin(), call.arguments.begin() + 1, call.arguments.end() - 1);
  call.tail_call = {call[0], std::move(operands)};
  return {};
}

// Tries each length that the list may have. No procedure tells apart two counts above
// `longest`, so one call with a repeating last argument stands for all of those.
void abstract_apply(AbstractCall& call) {
  const std::size_t longest = call.program.longest_parameter_list();
  std::vector<Flow> operands(call.arguments.begin() + 1, call.arguments.end() - 1);
  Flow list = call.arguments.back();
  if (call.repeats || operands.size() > longest) {
    Flow each = elements_of(call, list);
    for (const Flow operand : operands) each = call.either(each, operand);
    if (call.repeats) each = call.either(each, list);
    for (operands.clear(); operands.size() <= longest; operands.push_back(each)) {
      call.tail_call(call[0], operands, false);
    }
    return call.tail_call(call[0], operands, true);
  }
  while (true) {
    expect(call, list, kList);
    const Types given = call.types_of(list);
    if ((given & kNull) != 0) call.tail_call(call[0], operands, false);
    if ((given & kPair) == 0) return;
    if (operands.size() == longest) break;
    operands.push_back(call.load(list, kCar));
    list = call.load(list, kCdr);
  }
  operands.push_back(elements_of(call, list));
  call.tail_call(call[0], operands, true);
}

Datum capture(ConcreteCall& call) {
  call.tail_call = {call[0], {}, /*pass_continuation=*/true};
  return {};
}

constexpr Selector kValueList{Type::kValues, 0};

Datum values(ConcreteCall& call) {
  if (call.count() == 1) return call[0];
  return call.heap().object(Type::kValues, std::array{call.heap().list(call.arguments, call.site)},
                            call.site);
}

void abstract_values(AbstractCall& call) {
  if (call.count() == 1) return call.give(call[0]);
  const Flow several = call.make({Type::kValues, 1}, 0);
  call.store(several, kValueList, make_list(call, call.arguments, call.repeats, call.any(kNull)));
  call.give(several);
}

void values_as_list(AbstractCall& call) {
  call.give(call.load(call[0], kValueList));
  if ((types_at(call, 0) & ~kValues) == 0) return;
  call.give(make_list(call, std::array{call.only(call[0], ~kValues)}, false, call.any(kNull)));
}

// A promise holds its thunk, or #f once it is forced; its value; and whether its thunk gives
// another promise, as that of delay-force does.
constexpr Selector kThunk{Type::kPromise, 0};
constexpr Selector kForced{Type::kPromise, 1};
constexpr Selector kIsLazy{Type::kPromise, 2};

template <const Selector& Field>
constexpr Primitive promise_field(std::string_view name) {
  return {name, takes(kPromise), [](ConcreteCall& c) { return c[0].slots()[Field.field]; },
          [](AbstractCall& c) { c.give(c.load(c[0], Field)); }};
}

constexpr Primitive kControlRows[] = {
    {"apply", takes(kProcedure, kAny).rest(kAny), apply, abstract_apply},
    {"call-with-current-continuation", takes(kProcedure), capture,
     [](AbstractCall& c) { c.tail_call(c[0], std::array{c.continuation()}, false); }},
    {"values", takes().rest(kAny), values, abstract_values},
    {"%values->list", takes(kAny),
     [](ConcreteCall& c) {
       return c[0].is(Type::kValues) ? c[0].slots()[0] : c.heap().list(c.arguments, c.site);
     },
     values_as_list},

    {"%make-promise", takes(kProcedure, kBoolean),
     [](ConcreteCall& c) {
       return c.heap().object(Type::kPromise, std::array{c[0], Datum(), c[1]}, c.site);
     },
     [](AbstractCall& c) {
       const Flow promise = c.make({Type::kPromise, 3}, 0);
       c.store(promise, kIsLazy, c[1]);
       c.store(promise, kThunk, c[0]);
       c.give(promise);
     }},
    promise_field<kThunk>("%promise-thunk"),
    promise_field<kForced>("%promise-value"),
    promise_field<kIsLazy>("%promise-lazy?"),
    mutating({"%postpone!", takes(kPromise, kProcedure, kBoolean),
              [](ConcreteCall& c) {
                c[0].slots()[kThunk.field] = c[1];
                c[0].slots()[kIsLazy.field] = c[2];
                return Datum();
              },
              [](AbstractCall& c) {
                c.store(c[0], kThunk, c[1]);
                c.store(c[0], kIsLazy, c[2]);
                yields<kVoid>(c);
              }}),
    // The first value stands, should forcing a promise have forced it again.
    mutating({"%fulfil!", takes(kPromise, kAny),
              [](ConcreteCall& c) {
                const auto slots = c[0].slots();
                if (!slots[kThunk.field].is_false()) slots[kForced.field] = c[1];
                slots[kThunk.field] = Datum::boolean(false);
                return Datum();
              },
              [](AbstractCall& c) {
                c.store(c[0], kForced, c[1]);
                c.store(c[0], kThunk, c.any(kFalse));
                yields<kVoid>(c);
              }}),

    {"void", takes().rest(kAny), [](ConcreteCall&) { return Datum(); }, yields<kVoid>},
};

}  // namespace

Rows control_rows() { return kControlRows; }

bool transfers_control(const Primitive& primitive) {
  return primitive.concrete == apply || primitive.concrete == capture;
}

}  // namespace aam
