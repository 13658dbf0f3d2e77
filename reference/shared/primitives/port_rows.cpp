// Input and output (R5RS §6.6), with the string ports of R7RS.
#include <fmt/core.h>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

using namespace types;

// The port at `index`, or the current one.
Port& open_port_at(ConcreteCall& call, std::size_t index, Type direction) {
  Port& port =
      call.world.port(call.count() > index ? call[index] : call.world.current_port(direction));
  if (!port.is_open) throw SchemeError(ErrorKind::kInputOutput, "the port is closed");
  return port;
}

// An operation on a port can fail only in a program that opens one.
template <Types Results>
void on_port(AbstractCall& call) {
  if (call.program.opens_ports()) call.fail(ErrorKind::kInputOutput);
  yields<Results>(call);
}

Datum emit(ConcreteCall& call, std::size_t port_index, std::string_view text) {
  Port& port = open_port_at(call, port_index, Type::kOutputPort);
  if (port.sink) {
    port.sink(text);
  } else if (port.text->append(text).size() > kMaxOutputBytes) {
    throw LimitReached(fmt::format("more than {} MB of output", kMaxOutputBytes >> 20U));
  }
  return {};
}

template <std::string (*Print)(Datum)>
constexpr Primitive output(std::string_view name, Types printed) {
  return {name, takes(printed).optional(kOutputPort),
          [](ConcreteCall& c) { return emit(c, 1, Print(c[0])); }, on_port<kVoid>};
}

Datum write_string(ConcreteCall& call) {
  const std::u32string_view all = text_of(call[0]);
  const std::size_t end = call.count() > 3 ? call.index(3, all.size() + 1) : all.size();
  const std::size_t start = call.count() > 2 ? call.index(2, end + 1) : 0;
  return emit(call, 1, to_utf8(all.substr(start, end - start)));
}

bool refill(Port& port) { return port.refill && port.refill(*port.text); }

// Nothing at the end of the input.
std::optional<char32_t> next_char(Port& port, bool consume) {
  if (port.offset == port.text->size() && !refill(port)) return std::nullopt;
  std::size_t offset = port.offset;
  // A refill may have ended inside a character.
  if (!decode_utf8(*port.text, offset) && port.text->size() - offset < 4) refill(port);
  offset = port.offset;
  const char32_t code = aam::next_char(*port.text, offset);
  if (consume) port.offset = offset;
  return code;
}

template <bool Consume>
Datum read_char(ConcreteCall& call) {
  const auto code = next_char(open_port_at(call, 0, Type::kInputPort), Consume);
  return code ? Datum::character(*code) : Datum::eof();
}

Datum read_line(ConcreteCall& call) {
  Port& port = open_port_at(call, 0, Type::kInputPort);
  auto code = next_char(port, true);
  if (!code) return Datum::eof();
  std::u32string line;
  for (; code && *code != '\n'; code = next_char(port, true)) line += *code;
  return call.heap().string(line);
}

Datum read(ConcreteCall& call) {
  Port& port = open_port_at(call, 0, Type::kInputPort);
  while (true) {
    SyntaxPool pool;
    const std::string_view rest = std::string_view(*port.text).substr(port.offset);
    Reader reader(rest, pool, call.heap());
    // A datum that touches the end of what has arrived may go on in what has not.
    const auto more_arrived = [&] { return reader.offset() == rest.size() && refill(port); };
    try {
      const Syntax* syntax = reader.read();
      if (more_arrived()) continue;
      port.offset += reader.offset();
      return syntax == nullptr ? Datum::eof() : to_datum(*syntax, call.heap(), call.site);
    } catch (const SyntaxError& error) {
      if (!more_arrived()) throw SchemeError(ErrorKind::kInputOutput, error.what());
    }
  }
}

void any_datum(AbstractCall& call) {
  const Flow pair = call.make(kPairShape, 0);
  const Flow vector = call.make(vector_shape(0, /*is_unknown=*/true), 0);
  const Flow scalar = call.any(kBoolean | kNull | kNumber | kChar | kSymbol | kString);
  const Flow datum = call.either(scalar, call.either(pair, vector));
  call.store(pair, {Type::kPair}, datum);
  call.store(vector, {Type::kVector}, datum);
  call.give(datum);
  yields<kEof, ErrorKind::kInputOutput>(call);
}

constexpr Primitive closer(std::string_view name, Types ports) {
  return {name, takes(ports),
          [](ConcreteCall& c) {
            Port& port = c.world.port(c[0]);
            port.is_open = port.is_console;
            return Datum();
          },
          yields<kVoid>};
}

template <Type Direction>
constexpr Primitive current_port(std::string_view name) {
  return {name, takes(), [](ConcreteCall& c) { return c.world.current_port(Direction); },
          yields<bit(Direction)>};
}

constexpr Primitive kPortRows[] = {
    output<display>("display", kAny),
    output<write>("write", kAny),
    output<display>("write-char", kChar),
    {"write-string", takes(kString).optional(kOutputPort).optional(kInteger).optional(kInteger),
     write_string,
     [](AbstractCall& c) {
       if (c.count() > 2) c.fail(ErrorKind::kOutOfRange);
       on_port<kVoid>(c);
     }},
    {"newline", takes().optional(kOutputPort), [](ConcreteCall& c) { return emit(c, 0, "\n"); },
     on_port<kVoid>},
    {"flush-output-port", takes().optional(kOutputPort),
     [](ConcreteCall& c) { return emit(c, 0, ""); }, on_port<kVoid>},

    {"read", takes().optional(kInputPort), read, any_datum},
    {"read-char", takes().optional(kInputPort), read_char<true>, on_port<kChar | kEof>},
    {"peek-char", takes().optional(kInputPort), read_char<false>, on_port<kChar | kEof>},
    {"read-line", takes().optional(kInputPort), read_line, on_port<kString | kEof>},
    {"char-ready?", takes().optional(kInputPort),
     [](ConcreteCall& c) { return Datum::boolean(open_port_at(c, 0, Type::kInputPort).is_open); },
     on_port<kTrue>},
    {"eof-object", takes(), [](ConcreteCall&) { return Datum::eof(); }, yields<kEof>},

    current_port<Type::kInputPort>("current-input-port"),
    current_port<Type::kOutputPort>("current-output-port"),
    {"%exchange-port!", takes(kPort),
     [](ConcreteCall& c) { return std::exchange(c.world.current_port(c[0].type()), c[0]); },
     [](AbstractCall& c) { c.give(c.any(types_at(c, 0))); }},
    closer("close-input-port", kInputPort),
    closer("close-output-port", kOutputPort),
    closer("close-port", kPort),

    {"open-input-file", takes(kString),
     [](ConcreteCall& c) { return c.world.open_input_file(display(c[0])); },
     yields<kInputPort, ErrorKind::kInputOutput>},
    {"open-output-file", takes(kString),
     [](ConcreteCall& c) { return c.world.open_output_file(display(c[0])); },
     yields<kOutputPort, ErrorKind::kInputOutput>},
    {"open-input-string", takes(kString),
     [](ConcreteCall& c) {
       Port port;
       *port.text = display(c[0]);
       return c.world.open_port(Type::kInputPort, std::move(port));
     },
     yields<kInputPort>},
    {"open-output-string", takes(),
     [](ConcreteCall& c) { return c.world.open_port(Type::kOutputPort, {}); }, yields<kOutputPort>},
    {"get-output-string", takes(kOutputPort),
     [](ConcreteCall& c) {
       const Port& port = c.world.port(c[0]);
       return c.heap().string(port.is_console ? "" : *port.text);
     },
     yields<kString>},
};

}  // namespace

Rows port_rows() { return kPortRows; }

}  // namespace aam
