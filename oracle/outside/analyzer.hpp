// The judge of an analyzer that prints the JSON of `aam analyze`.
#pragma once

#include <variant>

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/outside/tool.hpp"
#include "aam/oracle/subject.hpp"

namespace aam::outside {

// What it says of a program, or why it said nothing that can be relied on.
std::variant<Claims, oracle::Verdict> ask(const Tool& analyzer, const Program& program);

// Whether the claims cover the concrete run. A pass also says how precise they are, beside
// `worklist` under the allocator.
oracle::Verdict judge_claims(const Claims& claims, oracle::Subject& subject,
                             const Allocator& allocator);

// All that the concrete run did, value by value, which an analyzer has to cover.
Claims witnessed_by(oracle::Subject& subject);

}  // namespace aam::outside
