#include "aam/reference/shared/primitives/concrete_call.hpp"

#include <fmt/core.h>

#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam {

Datum ConcreteCall::run() {
  constexpr unsigned kWorkOfACall = 4;
  LengthyWork::spend(kWorkOfACall + count());
  if (!self.signature.accepts(count())) {
    throw SchemeError(ErrorKind::kWrongArity, wrong_arity_message(self.name, count()));
  }
  try {
    for (std::size_t i = 0; i < count(); ++i) {
      const Types expected = self.signature.at(i);
      if (!contains(expected, arguments[i].type())) {
        wrong_type(describe_types(expected), arguments[i]);
      }
    }
    return self.concrete(*this);
  } catch (const SchemeError& error) {
    if (error.kind == ErrorKind::kRaised || self.name.starts_with('%')) throw;
    throw SchemeError(error.kind, fmt::format("{}: {}", self.name, error.what()));
  }
}

std::size_t ConcreteCall::index(std::size_t argument, std::size_t end) const {
  const Datum given = arguments[argument];
  if (!given.is_fixnum() || given.as_fixnum() < 0 ||
      static_cast<std::size_t>(given.as_fixnum()) >= end) {
    throw SchemeError(ErrorKind::kOutOfRange, fmt::format("{} is out of range", excerpt(given)));
  }
  return static_cast<std::size_t>(given.as_fixnum());
}

std::size_t ConcreteCall::length(std::size_t argument) const {
  const Datum given = arguments[argument];
  // A length too large to count is left for the heap to refuse.
  if (!given.is_fixnum() && std::is_gt(number::sign(given))) return Datum::kMaxFixnum;
  return index(argument, std::size_t{Datum::kMaxFixnum} + 1);
}

std::vector<Datum> elements_of(Datum list) {
  std::vector<Datum> found;
  for (ListWalk walk(list); walk; ++walk) found.push_back((*walk).car());
  return found;
}

void wrong_type(std::string_view expected, Datum actual) {
  throw SchemeError(ErrorKind::kWrongType,
                    fmt::format("expected {}, but got {}", expected, excerpt(actual)));
}

std::string wrong_arity_message(std::string_view procedure, std::size_t given) {
  return fmt::format("{} cannot take {}", procedure.empty() ? "the procedure" : procedure,
                     counted(given, "argument"));
}

std::string not_a_procedure_message(Datum value) {
  return fmt::format("{} is not a procedure", excerpt(value));
}

}  // namespace aam
