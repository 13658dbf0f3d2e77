#include "aam/reference/shared/values/type.hpp"

#include <array>
#include <utility>

namespace aam {

std::string_view kind_name(Type type) {
  static constexpr std::array<std::string_view, kTypeCount> kNames = {
      "boolean", "boolean", "null",   "void",   "eof",     "number",     "number",
      "number",  "number",  "char",   "symbol", "string",  "bytevector", "port",
      "port",    "pair",    "vector", "record", "promise", "any",        "procedure"};
  return kNames[static_cast<unsigned>(type)];
}

std::string describe_types(Types set) {
  using namespace types;
  // Wider phrases come first, and each takes the types it names out of the set.
  static constexpr std::pair<Types, std::string_view> kPhrases[] = {
      {kNumber, "a number"},
      {kReal, "a real number"},
      {kInteger | kFloat, "an integer"},
      {kInteger, "an exact integer"},
      {kList, "a list"},
      {kPair, "a pair"},
      {kBoolean, "a boolean"},
      {kChar, "a character"},
      {kSymbol, "a symbol"},
      {kString, "a string"},
      {kBytevector, "a bytevector"},
      {kPort, "a port"},
      {kInputPort, "an input port"},
      {kOutputPort, "an output port"},
      {kVector, "a vector"},
      {kRecord, "a record"},
      {kPromise, "a promise"},
      {kProcedure, "a procedure"}};
  std::string text;
  for (const auto& [named, phrase] : kPhrases) {
    if ((set & named) != named) continue;
    text += text.empty() ? "" : " or ";
    text += phrase;
    set &= ~named;
  }
  return text;
}

}  // namespace aam
