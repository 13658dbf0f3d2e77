// The constructs of which programs are made. Each writes a family of forms round holes, which other
// constructs fill, and says what value comes out.
#pragma once

#include <span>
#include <string_view>

#include "aam/properties/scheme/generator/writer.hpp"

namespace aam::properties {

struct Construct {
  std::string_view name;
  Phrase (*write)(Writer&, Want);
  int nodes;                    // about how many it adds, with what it needs of the library
  int weight;                   // among those that a program has room for
  std::string_view needs = {};  // words, unless it is for any language
  bool (*applies)(const Dialect&) = {};  // a further condition

  bool is_in(const Dialect& dialect) const {
    return dialect.has(needs) && (applies == nullptr || applies(dialect));
  }
};

std::span<const Construct> binding_constructs();
std::span<const Construct> control_constructs();
std::span<const Construct> loop_constructs();
std::span<const Construct> jump_constructs();
std::span<const Construct> dynamic_constructs();
std::span<const Construct> data_constructs();
std::span<const Construct> syntax_constructs();

inline bool in_scheme(const Dialect& dialect) { return dialect.is_scheme(); }
inline bool in_our_scheme(const Dialect& dialect) {
  return dialect.is_scheme() && dialect.is_ours();
}

// Parts that several constructs have.

// The phrase, by way of data or calls that hide its value from an analysis or a compiler.
Phrase hidden(Writer& writer, const Phrase& phrase);
// A test, often of a variable.
Phrase condition(Writer& writer, int depth = 1);
// A call of this procedure, with arguments that it takes. Nothing if none were found.
std::optional<Phrase> primitive_call(Writer& writer, const Builtin& builtin, Want want);
// An expression that raises an error.
std::string faulty(Writer& writer);

}  // namespace aam::properties
