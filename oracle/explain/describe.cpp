#include "aam/oracle/explain/describe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::oracle {
namespace {

const Lambda* lambda_of(const Program& program, Atom atom) {
  const bool is_closure = atom.type == Type::kProcedure && atom.origin == Atom::Origin::kSite;
  return is_closure ? program[atom.id].as<Lambda>() : nullptr;
}

std::string describe_any(Type type) {
  switch (type) {
    case Type::kInteger: return "any integer";
    case Type::kRatio: return "any ratio";
    case Type::kFloat: return "any float";
    case Type::kComplex: return "any complex";
    case Type::kInputPort: return "any input port";
    case Type::kOutputPort: return "any output port";
    default: return fmt::format("any {}", kind_name(type));
  }
}

std::string wrong_type_message(const Primitive& primitive) {
  const Types expected = primitive.signature.at(0);
  // With one argument of one type there is no doubt what was wanted, short of its parts.
  if (primitive.name == "car" || primitive.name == "cdr" || expected == types::kRecord) {
    const std::string_view record = primitive.record.name;
    return fmt::format("the argument may not be {}{}{}", describe_types(expected),
                       record.empty() ? "" : " of type ", record);
  }
  return "an argument may have the wrong type";
}

}  // namespace

ShownAtom show(const Program& program, Atom atom) {
  ShownAtom shown{kind_name(atom.type)};
  if (atom.origin == Atom::Origin::kPrimitive) {
    shown.value = program.primitive(atom.id).name;
  } else if (const Lambda* lambda = lambda_of(program, atom);
             lambda != nullptr && lambda->is_library) {
    shown.value = lambda->name;
  } else if (atom.origin == Atom::Origin::kSite) {
    if (atom.type != Type::kValues) shown.position = program[atom.id].position;
  } else if (atom.origin == Atom::Origin::kConstant || contains(types::kBoolean, atom.type)) {
    shown.value = write(program.constant_of(atom).value());
  }
  return shown;
}

std::string describe(const Program& program, Atom atom) {
  if (const auto constant = program.constant_of(atom)) {
    return (atom.type == Type::kSymbol ? "'" : "") + excerpt(*constant);
  }
  if (atom.origin == Atom::Origin::kAny) return describe_any(atom.type);
  if (const auto name = show(program, atom).value) return *name;
  std::string what(atom.type == Type::kValues ? "values" : kind_name(atom.type));
  if (const Lambda* lambda = lambda_of(program, atom)) {
    if (!lambda->name.empty()) what += fmt::format(" {}", lambda->name);
  } else if (atom.type == Type::kProcedure) {
    what = "continuation";
  }
  return fmt::format("{} {}", what, to_string(program[atom.id].position));
}

std::string describe(const Program& program, const AtomSet& atoms, std::size_t most) {
  if (atoms.empty()) return "nothing";
  std::vector<std::string> shown;
  std::string text;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (shown.size() == most) return fmt::format("{} and {} more", text, atoms.size() - i);
    std::string one = describe(program, atoms[i]);
    if (std::ranges::find(shown, one) != shown.end()) continue;
    text += (shown.empty() ? "" : ", ") + one;
    shown.push_back(std::move(one));
  }
  return text;
}

std::string describe(const Program& program, const Failure& failure) {
  const Primitive* culprit = failure.primitive ? &program.primitive(*failure.primitive) : nullptr;
  const bool is_named = culprit != nullptr && !culprit->name.starts_with('%');
  const std::string by = is_named ? fmt::format("{}: ", culprit->name) : "";
  switch (failure.kind) {
    case ErrorKind::kWrongType:
      return by + wrong_type_message(program.primitive(failure.primitive.value()));
    case ErrorKind::kWrongArity: return by + "the number of arguments may be wrong";
    case ErrorKind::kNotAProcedure: return "what is called may not be a procedure";
    case ErrorKind::kUnboundVariable: return variable_error_message(program, failure);
    case ErrorKind::kUninitializedVariable:
      return fmt::format("{} may be used before its definition",
                         program.variables()[program.get<Reference>(failure.site).variable].name);
    case ErrorKind::kDivisionByZero: return by + "the divisor may be zero";
    case ErrorKind::kOutOfRange: return by + "an argument may be out of range";
    case ErrorKind::kImmutable:
      return by + (by.find("bytevector") != std::string::npos ? "the bytevector" : "the string") +
             " may be a literal";
    case ErrorKind::kInputOutput: return by + "input or output may fail";
    case ErrorKind::kRaised:
      return culprit != nullptr && culprit->name == "%uncaught" ? "what is raised may go uncaught"
                                                                : "error may be called";
    case ErrorKind::kExit: return "the program may exit";
    default: return by + "not supported";
  }
}

std::string printable(std::string_view bytes, std::size_t most_characters) {
  std::string text;
  for (std::size_t offset = 0; offset < bytes.size(); --most_characters) {
    if (most_characters == 0) return text + "...";
    const char32_t code = next_char(bytes, offset);
    if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
      text += code == '\n' ? "\\n" : fmt::format("\\x{:x};", std::uint32_t{code});
    } else {
      append_utf8(text, code);
    }
  }
  return text;
}

}  // namespace aam::oracle
