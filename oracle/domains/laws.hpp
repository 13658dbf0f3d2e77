// What must hold of any sound domain. An element covers the value v if `leq` holds of `of` v and
// it.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "aam/oracle/domains/session.hpp"
#include "aam/oracle/verdict.hpp"

namespace aam::domains {

// Symptoms, beside those of any outside tool.
inline constexpr char kBrokenOrder[] = "broken-order";
inline constexpr char kEndlessWidening[] = "endless-widening";

// What a law is put to: the elements A, B and C, and the values x and y, as far as it has them.
struct Instance {
  Element a = 0;
  Element b = 0;
  Element c = 0;
  bool has_values = false;  // without them, a law still asks for its operation
  Integer x = 0;
  Integer y = 0;
};

// The values that a law speaks of.
enum class Covered : std::uint8_t {
  kNone,
  kByFirst,   // A covers x
  kByEither,  // A or B covers x
  kByBoth,    // A and B cover x
  kByEach,    // A covers x, and B covers y
  kSteps,     // x and y are any values
};

struct Law {
  std::string_view name;
  Operation operation;  // which a domain must offer for the law to apply
  std::size_t elements;
  Covered values;
  // Given that the values are covered as said.
  bool (*holds)(Session&, Operation, const Instance&);
  oracle::Verdict (*breach)(Session&, Operation, const Instance&);

  std::size_t value_count() const {
    return values == Covered::kNone ? 0 : values < Covered::kByEach ? 1 : 2;
  }
};

// Those of the order first, since the others rest on them.
std::span<const Law> laws();
// That the domain answers each request that building the element takes.
const Law& law_of_answering();
// Null if there is none.
const Law* law_named(std::string_view name);

// Skipped if the domain lacks an operation or a value of the case. Throws Misbehaviour.
oracle::Verdict judge(Session& session, const Case& one);

}  // namespace aam::domains
