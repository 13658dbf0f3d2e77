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

template <std::string (*Print)(Datum)>
constexpr Primitive output(std::string_view name, Types printed) {
  return {name, takes(printed).optional(kOutputPort),
          [](ConcreteCall& c) { return emit(c, 1, Print(c[0])); }, on_port<kVoid>};
}

Datum write_string(ConcreteCall& call) {
  return emit(call, 1, to_utf8(range_of(call, 2, text_of(call[0]))));
}

// Nothing at the end of the input.
std::optional<char32_t> next_char(Port& port, bool consume) {
  LengthyWork::spend(4);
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
  for (; code && *code != '\n' && *code != '\r'; code = next_char(port, true)) line += *code;
  if (code == '\r' && next_char(port, false) == '\n') next_char(port, true);
  return call.heap().string(line);
}

Datum read(ConcreteCall& call) {
  Port& port = open_port_at(call, 0, Type::kInputPort);
  while (true) {
    SyntaxPool pool;
    const std::string_view rest = std::string_view(*port.text).substr(port.offset);
    Reader reader(rest, pool, call.heap(), port.folds_case);
    // A datum that touches the end of what has arrived may go on in what has not.
    const auto more_arrived = [&] { return reader.offset() == rest.size() && refill(port); };
    try {
      const Syntax* syntax = reader.read();
      if (more_arrived()) continue;
      port.offset += reader.offset();
      port.folds_case = reader.folds_case();
      return syntax == nullptr ? Datum::eof() : to_datum(*syntax, call.heap(), call.site);
    } catch (const SyntaxError& error) {
      if (!more_arrived()) throw SchemeError(ErrorKind::kInputOutput, error.what());
    }
  }
}

void any_datum(AbstractCall& call) {
  give_any_datum(call, kBytevector);
  yields<kEof, ErrorKind::kInputOutput>(call);
}

Datum read_string(ConcreteCall& call) {
  Port& port = open_port_at(call, 1, Type::kInputPort);
  const std::size_t wanted = call.length(0);
  std::u32string text;
  for (std::optional<char32_t> code; text.size() < wanted && (code = next_char(port, true));)
    text += *code;
  return text.empty() && wanted > 0 ? Datum::eof() : call.heap().string(text);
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

bool is_parameter_key(Datum key) {
  return key.is(Type::kSymbol) && key.as_symbol().starts_with('%');
}

// A parameter. `parameterize` calls it with '%convert or '%swap, and a value.
template <Type Direction, bool IsError = false>
constexpr Primitive current_port(std::string_view name) {
  Primitive row{
      name, takes().optional(kAny).optional(kAny),
      [](ConcreteCall& c) {
        Datum& current = IsError ? c.world.current_error_port() : c.world.current_port(Direction);
        if (c.count() == 0) return current;
        if (c.count() == 1 || !is_parameter_key(c[0]))
          throw SchemeError(ErrorKind::kWrongArity, "it takes no argument");
        if (!c[1].is(Direction)) wrong_type(describe_types(bit(Direction)), c[1]);
        return c[0].as_symbol() == "%swap" ? std::exchange(current, c[1]) : c[1];
      },
      [](AbstractCall& c) {
        if (c.count() == 1 ||
            (c.count() == 2 && may_be(c, 0, [](Datum key) { return !is_parameter_key(key); })))
          c.fail(ErrorKind::kWrongArity);
        if (c.count() == 2) expect(c, c[1], bit(Direction));
        if (c.count() != 1) yields<bit(Direction)>(c);
      }};
  row.uses_a_port = true;
  return row;
}

constexpr Primitive kPortRows[] = {
    output<display>("display", kAny),
    output<write_strictly>("write", kAny),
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

    observing({"read", takes().optional(kInputPort), read, any_datum}),
    observing({"read-char", takes().optional(kInputPort), read_char<true>, on_port<kChar | kEof>}),
    observing({"peek-char", takes().optional(kInputPort), read_char<false>, on_port<kChar | kEof>}),
    observing({"read-line", takes().optional(kInputPort), read_line, on_port<kString | kEof>}),
    observing({"char-ready?", takes().optional(kInputPort),
               [](ConcreteCall& c) {
                 return Datum::boolean(open_port_at(c, 0, Type::kInputPort).is_open);
               },
               on_port<kTrue>}),
    {"eof-object", takes(), [](ConcreteCall&) { return Datum::eof(); }, yields<kEof>},

    current_port<Type::kInputPort>("current-input-port"),
    current_port<Type::kOutputPort>("current-output-port"),
    current_port<Type::kOutputPort, true>("current-error-port"),
    output<write_shared>("write-shared", kAny),
    output<write_strictly>("write-simple", kAny),
    observing({"read-string", takes(kInteger).optional(kInputPort), read_string,
               ranged<0, on_port<kString | kEof>>}),
    {"%exchange-port!", takes(kPort),
     [](ConcreteCall& c) { return std::exchange(c.world.current_port(c[0].type()), c[0]); },
     [](AbstractCall& c) { c.give(c.any(types_at(c, 0))); }},
    closer("close-input-port", kInputPort),
    closer("close-output-port", kOutputPort),
    closer("close-port", kPort),

    opening(
        on_a_file(observing({"open-input-file", takes(kString),
                             [](ConcreteCall& c) { return c.world.open_input_file(display(c[0])); },
                             yields<kInputPort, ErrorKind::kInputOutput>}))),
    opening(on_a_file({"open-output-file", takes(kString),
                       [](ConcreteCall& c) { return c.world.open_output_file(display(c[0])); },
                       yields<kOutputPort, ErrorKind::kInputOutput>})),
    opening({"open-input-string", takes(kString),
             [](ConcreteCall& c) {
               Port port;
               *port.text = display(c[0]);
               return c.world.open_port(Type::kInputPort, std::move(port));
             },
             yields<kInputPort>}),
    opening({"open-output-string", takes(),
             [](ConcreteCall& c) { return c.world.open_port(Type::kOutputPort, {}); },
             yields<kOutputPort>}),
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
