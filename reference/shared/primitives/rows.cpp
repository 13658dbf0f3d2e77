#include "aam/reference/shared/primitives/rows.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <limits>

#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam {

Types types_at(AbstractCall& call, std::size_t index) {
  return call.types_of(call[index]) & call.self->signature.at(index);
}

bool may_be(AbstractCall& call, std::size_t index, bool (*test)(Datum)) {
  const auto known = call.constants(call[index], call.self->signature.at(index));
  return !known || std::ranges::any_of(*known, test);
}

bool is_negative_integer(Datum value) {
  return value.is(Type::kInteger) && std::is_lt(number::sign(value));
}

void expect(AbstractCall& call, Flow flow, Types expected) {
  if ((call.types_of(flow) & ~expected) != 0) call.fail(ErrorKind::kWrongType);
}

Flow elements_of(AbstractCall& call, Flow lists) {
  const Flow tails = call.tails(lists);
  expect(call, tails, types::kList);
  return call.load(tails, kCar);
}

Flow make_long_list(AbstractCall& call, Flow elements, Flow tail) {
  return make_list(call, {&elements, 1}, /*last_repeats=*/true, tail);
}

Shape vector_shape(std::size_t length, bool is_unknown) {
  constexpr std::size_t kMaxKnownLength = 64;
  if (is_unknown || length > kMaxKnownLength) return {Type::kVector, 1, 0, true};
  return {Type::kVector, static_cast<std::uint32_t>(length)};
}

bool fold(AbstractCall& call) {
  constexpr std::size_t kMaxCombinations = 64;
  if (call.repeats) return false;
  std::vector<std::vector<Datum>> choices;
  std::size_t combinations = 1;
  for (std::size_t i = 0; i < call.count(); ++i) {
    auto known = call.constants(call[i], call.self->signature.at(i));
    if (!known || combinations * known->size() > kMaxCombinations) return false;
    combinations *= known->size();
    choices.push_back(std::move(*known));
  }
  const Host host;
  World scratch(host, std::numeric_limits<std::size_t>::max());
  std::vector<Datum> arguments(call.count());
  Types results = 0;
  for (std::size_t combination = 0; combination < combinations; ++combination) {
    for (std::size_t i = 0, rest = combination; i < call.count(); rest /= choices[i++].size()) {
      arguments[i] = choices[i][rest % choices[i].size()];
    }
    try {
      results |= bit(ConcreteCall{scratch, *call.self, arguments, 0}.run().type());
    } catch (const SchemeError& error) {
      call.fail(error.kind);
    } catch (const LimitReached& limit) {
      if (limit.resource != Resource::kOther) throw;
      return false;
    }
  }
  call.give(call.any(results));
  return true;
}

Port& open_port_at(ConcreteCall& call, std::size_t index, Type direction) {
  Port& port =
      call.world.port(call.count() > index ? call[index] : call.world.current_port(direction));
  if (!port.is_open) throw SchemeError(ErrorKind::kInputOutput, "the port is closed");
  return port;
}

Datum emit(ConcreteCall& call, std::size_t port_index, std::string_view text) {
  Port& port = open_port_at(call, port_index, Type::kOutputPort);
  LengthyWork::spend(text.size());
  if (port.sink) {
    port.sink(text);
  } else if (port.text->append(text).size() > kMaxOutputBytes) {
    throw LimitReached(fmt::format("more than {} MB of output", kMaxOutputBytes >> 20U));
  }
  return {};
}

bool refill(Port& port) { return port.refill && port.refill(*port.text); }

Datum changeable(Datum value) {
  if (value.cell().literal)
    throw SchemeError(ErrorKind::kImmutable,
                      fmt::format("a literal {} cannot be changed", kind_name(value.type())));
  return value;
}

void give_vector_of(AbstractCall& call, Flow elements) {
  const Flow vector = call.make(vector_shape(0, /*is_unknown=*/true), 0);
  call.store(vector, kElements, elements);
  call.give(vector);
}

void give_any_datum(AbstractCall& call, Types more) {
  using namespace types;
  const Flow pair = call.make(kPairShape, 0);
  const Flow vector = call.make(vector_shape(0, /*is_unknown=*/true), 0);
  const Flow scalar = call.any(kBoolean | kNull | kNumber | kChar | kSymbol | kString | more);
  const Flow datum = call.either(scalar, call.either(pair, vector));
  call.store(pair, {Type::kPair}, datum);
  call.store(vector, {Type::kVector}, datum);
  call.give(datum);
}

}  // namespace aam
