// Bytevectors and binary ports (R7RS §6.9, §6.13). To an analysis all bytevectors are one value.
#include <algorithm>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam {
namespace {

using namespace types;

constexpr auto kRange = ErrorKind::kOutOfRange;

std::uint8_t byte_at(const ConcreteCall& call, std::size_t argument) {
  return static_cast<std::uint8_t>(call.index(argument, UINT8_MAX + 1));
}

std::string as_text(std::span<const std::uint8_t> bytes) { return {bytes.begin(), bytes.end()}; }

// Up to so many of the bytes that a port has left.
std::string_view take_bytes(Port& port, std::size_t count, bool consume = true) {
  while (port.text->size() - port.offset < count && refill(port)) {
  }
  const std::string_view bytes = std::string_view(*port.text).substr(port.offset, count);
  if (consume) port.offset += bytes.size();
  return bytes;
}

template <bool Consume>
Datum read_byte(ConcreteCall& call) {
  const std::string_view bytes = take_bytes(open_port_at(call, 0, Type::kInputPort), 1, Consume);
  return bytes.empty() ? Datum::eof() : Datum::fixnum(static_cast<std::uint8_t>(bytes[0]));
}

Datum open_binary(ConcreteCall& call, Type direction, std::string bytes) {
  Port port;
  port.is_binary = true;
  *port.text = std::move(bytes);
  return call.world.open_port(direction, std::move(port));
}

template <bool IsBinary>
Datum is_port_of_kind(ConcreteCall& call) {
  return Datum::boolean(contains(kPort, call[0].type()) &&
                        call.world.port(call[0]).is_binary == IsBinary);
}

void may_be_port(AbstractCall& call) {
  call.give(call.any((types_at(call, 0) & kPort) != 0 ? kBoolean : kFalse));
}

template <Type Direction>
Datum is_open(ConcreteCall& call) {
  return Datum::boolean(call[0].is(Direction) && call.world.port(call[0]).is_open);
}

constexpr Primitive kBytevectorRows[] = {
    {"bytevector", takes().rest(kInteger),
     [](ConcreteCall& c) {
       std::string bytes;
       for (std::size_t i = 0; i < c.count(); ++i) bytes += static_cast<char>(byte_at(c, i));
       return c.heap().bytevector(bytes);
     },
     folds<yields<kBytevector, kRange>>},
    {"make-bytevector", takes(kInteger).optional(kInteger),
     [](ConcreteCall& c) {
       if (c.length(0) > UINT32_MAX) throw LimitReached("a bytevector of more than 4 GB");
       const std::uint8_t fill = c.count() == 2 ? byte_at(c, 1) : 0;
       const Datum made = c.heap().allocate(Type::kBytevector, c.length(0));
       std::ranges::fill(made.bytes(), fill);
       return made;
     },
     yields<kBytevector, kRange>},
    {"bytevector-length", takes(kBytevector),
     [](ConcreteCall& c) { return Datum::fixnum(c[0].cell().length); }, yields<kInteger>},
    {"bytevector-u8-ref", takes(kBytevector, kInteger),
     [](ConcreteCall& c) { return Datum::fixnum(c[0].bytes()[c.index(1, c[0].bytes().size())]); },
     yields<kInteger, kRange>},
    mutating({"bytevector-u8-set!", takes(kBytevector, kInteger, kInteger),
              [](ConcreteCall& c) {
                const std::size_t index = c.index(1, c[0].bytes().size());
                changeable(c[0]).bytes()[index] = byte_at(c, 2);
                return Datum();
              },
              yields<kVoid, kRange, ErrorKind::kImmutable>}),
    {"bytevector-copy", takes(kBytevector).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) { return c.heap().bytevector(as_text(range_of(c, 1, c[0].bytes()))); },
     ranged<1, yields<kBytevector>>},
    mutating({"bytevector-copy!",
              takes(kBytevector, kInteger, kBytevector).optional(kInteger).fifth(),
              [](ConcreteCall& c) { return copy_range(c, changeable(c[0]).bytes(), c[2].bytes()); },
              yields<kVoid, kRange, ErrorKind::kImmutable>}),
    {"bytevector-append", takes().rest(kBytevector),
     [](ConcreteCall& c) {
       std::string bytes;
       for (const Datum part : c.arguments) bytes += as_text(part.bytes());
       return c.heap().bytevector(bytes);
     },
     yields<kBytevector>},
    {"utf8->string", takes(kBytevector).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) { return c.heap().string(as_text(range_of(c, 1, c[0].bytes()))); },
     ranged<1, yields<kString>>},
    {"string->utf8", takes(kString).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) { return c.heap().bytevector(to_utf8(range_of(c, 1, text_of(c[0])))); },
     ranged<1, yields<kBytevector>>},

    {"binary-port?", takes(kAny), is_port_of_kind<true>, may_be_port},
    {"textual-port?", takes(kAny), is_port_of_kind<false>, may_be_port},
    {"input-port-open?", takes(kPort), is_open<Type::kInputPort>, yields<kBoolean>},
    {"output-port-open?", takes(kPort), is_open<Type::kOutputPort>, yields<kBoolean>},
    opening(
        {"open-input-bytevector", takes(kBytevector),
         [](ConcreteCall& c) { return open_binary(c, Type::kInputPort, as_text(c[0].bytes())); },
         yields<kInputPort>}),
    opening({"open-output-bytevector", takes(),
             [](ConcreteCall& c) { return open_binary(c, Type::kOutputPort, ""); },
             yields<kOutputPort>}),
    {"get-output-bytevector", takes(kOutputPort),
     [](ConcreteCall& c) {
       const Port& port = c.world.port(c[0]);
       return c.heap().bytevector(port.is_console ? "" : *port.text);
     },
     yields<kBytevector>},
    opening(on_a_file(
        observing({"open-binary-input-file", takes(kString),
                   [](ConcreteCall& c) { return c.world.open_input_file(display(c[0]), true); },
                   yields<kInputPort, ErrorKind::kInputOutput>}))),
    opening(on_a_file({"open-binary-output-file", takes(kString),
                       [](ConcreteCall& c) {
                         const Datum port = c.world.open_output_file(display(c[0]));
                         c.world.port(port).is_binary = true;
                         return port;
                       },
                       yields<kOutputPort, ErrorKind::kInputOutput>})),
    observing({"read-u8", takes().optional(kInputPort), read_byte<true>, on_port<kInteger | kEof>}),
    observing(
        {"peek-u8", takes().optional(kInputPort), read_byte<false>, on_port<kInteger | kEof>}),
    observing({"u8-ready?", takes().optional(kInputPort),
               [](ConcreteCall& c) {
                 return Datum::boolean(open_port_at(c, 0, Type::kInputPort).is_open);
               },
               on_port<kTrue>}),
    observing({"read-bytevector", takes(kInteger).optional(kInputPort),
               [](ConcreteCall& c) {
                 const std::string_view bytes =
                     take_bytes(open_port_at(c, 1, Type::kInputPort), c.length(0));
                 return bytes.empty() && c.length(0) > 0 ? Datum::eof()
                                                         : c.heap().bytevector(bytes);
               },
               ranged<0, on_port<kBytevector | kEof>>}),
    mutating(observing(
        {"read-bytevector!",
         takes(kBytevector).optional(kInputPort).optional(kInteger).optional(kInteger),
         [](ConcreteCall& c) {
           const auto room = range_of(c, 2, changeable(c[0]).bytes());
           const std::string_view bytes =
               take_bytes(open_port_at(c, 1, Type::kInputPort), room.size());
           std::ranges::copy(bytes, room.begin());
           return bytes.empty() && !room.empty() ? Datum::eof() : Datum::fixnum(std::ssize(bytes));
         },
         [](AbstractCall& c) {
           c.fail(ErrorKind::kImmutable);
           ranged<2, on_port<kInteger | kEof>>(c);
         }})),
    {"write-u8", takes(kInteger).optional(kOutputPort),
     [](ConcreteCall& c) { return emit(c, 1, std::string(1, static_cast<char>(byte_at(c, 0)))); },
     ranged<0, on_port<kVoid>>},
    {"write-bytevector",
     takes(kBytevector).optional(kOutputPort).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) { return emit(c, 1, as_text(range_of(c, 2, c[0].bytes()))); },
     ranged<2, on_port<kVoid>>},
};

}  // namespace

Rows bytevector_rows() { return kBytevectorRows; }

}  // namespace aam
