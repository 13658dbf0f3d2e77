// Error objects (R7RS §6.11), and the ways in which a run ends early. Handlers are in the prelude.
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam {
namespace {

using namespace types;

// The fields are the kind, the message and the irritants.
constexpr Primitive::Record error_field(std::uint32_t field) {
  return {"error", UINT32_MAX, 3, field};
}

// Takes "message" irritant ..., and 'who "message" irritant ...
std::string message_of(std::span<const Datum> parts) {
  std::string message;
  const bool has_who = parts.size() > 1 && parts[0].is(Type::kSymbol) && parts[1].is(Type::kString);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) message += has_who && i == 1 ? ": " : " ";
    message += i <= (has_who ? 1 : 0) ? display(parts[i]) : write(parts[i]);
  }
  return message.empty() ? "error" : message;
}

Datum end_with_error(ConcreteCall& call) {
  throw SchemeError(ErrorKind::kRaised, message_of(call.arguments));
}

Datum end_uncaught(ConcreteCall& call) {
  if (!call[0].is(Type::kRecord) || call[0].slots()[0] != Datum::of(primitive("%make-error")))
    throw SchemeError(ErrorKind::kRaised, "uncaught exception: " + excerpt(call[0]));
  std::vector<Datum> parts;
  // The program may have changed the list.
  for (ListWalk walk(call[0].slots()[3]); (*walk).is_pair(); ++walk) parts.push_back((*walk).car());
  parts.insert(parts.begin(), call[0].slots()[2]);
  throw SchemeError(ErrorKind::kRaised, message_of(parts));
}

Datum end_with_status(ConcreteCall& call) {
  const std::int64_t otherwise = call[0].is_false() ? 1 : 0;
  throw SchemeError(
      ErrorKind::kExit,
      std::to_string(call[0].is_fixnum() ? call[0].as_fixnum() & UINT8_MAX : otherwise));
}

Datum caught_kind(ConcreteCall& call) {
  const World::Caught& caught = call.world.caught;
  if (caught.kind != ErrorKind::kInputOutput) return Datum::symbol("other");
  if (caught.primitive->names_a_file) return Datum::symbol("file");
  return Datum::symbol(caught.primitive->name == "read" ? "read" : "other");
}

Rows all_exception_rows() {
  static const Primitive kRows[] = {
      {"error", takes().rest(kAny), end_with_error, yields<0, ErrorKind::kRaised>},
      {"%uncaught", takes(kAny), end_uncaught, yields<0, ErrorKind::kRaised>},
      {"%exit", takes(kAny), end_with_status, yields<0, ErrorKind::kExit>},
      {"%caught-kind", takes(), caught_kind, yields<kSymbol>},
      {"%caught-message", takes(),
       [](ConcreteCall& c) { return c.heap().string(c.world.caught.message); }, yields<kString>},
      record_constructor("%make-error", error_field(0), 3),
      record_predicate("error-object?", error_field(0)),
      record_accessor("%error-kind", error_field(0)),
      record_accessor("error-object-message", error_field(1)),
      record_accessor("error-object-irritants", error_field(2))};
  return kRows;
}

}  // namespace

Rows exception_rows() { return all_exception_rows(); }

}  // namespace aam
