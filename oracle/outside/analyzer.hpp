// The judges of an analyzer that prints the JSON of `aam analyze`.
#pragma once

#include <variant>

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/outside/tool.hpp"
#include "aam/oracle/outside/witness.hpp"
#include "aam/oracle/subject.hpp"

namespace aam::outside {

inline constexpr char kLessPrecise[] = "less-precise";

// In which the analyzer takes operands to be evaluated. Under kAny it must cover both.
enum class Order : std::uint8_t { kLeftToRight, kRightToLeft, kAny };
// From "left-to-right", "right-to-left" or "any".
std::optional<Order> order_named(std::string_view name);

struct Judging {
  std::optional<Order> order = {};  // if none is given, from left to right
  bool fold_case = false;
  bool lists_places = false;  // where the analyzer is less precise than `worklist`
};

// What it says of a program, or why it said nothing that can be relied on.
std::variant<Claims, oracle::Verdict> ask(const Tool& analyzer, const Program& program);

// Whether the claims cover the concrete run. A pass also says how precise they are, beside
// `worklist` under the allocator.
oracle::Verdict judge_claims(const Claims& claims, oracle::Subject& subject,
                             const Allocator& allocator, const Judging& judging = {});

// Whether the claims are nowhere less precise than those of the other analyzer.
oracle::Verdict judge_refinement(const Claims& claims, const Claims& other,
                                 const oracle::Subject& subject, const Judging& judging = {});

}  // namespace aam::outside
