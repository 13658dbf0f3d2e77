// The programs that the claims about Scheme and its subsets are put to.
#pragma once

#include <cstdint>
#include <string>

#include "aam/properties/core/generator.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"

namespace aam::properties {

// What machines of each pace can afford.
inline constexpr Scale kEveryState{{60, 28, 9}, {200, 60, 14}, 1};
inline constexpr Scale kOneTrace{{60, 60, 60}, {200, 200, 200}};
inline constexpr Scale kEveryIteration{{60, 45, 12}, {150, 100, 20}, 2};
inline constexpr Scale kLiteral{{80, 60, 16}, {Sizes::kAny, 700, 40}, 3};
inline constexpr Scale kOptimized{{120, 120, 40}, {}, 22};

// For the claims that every file is put to, even where that is likely to be inconclusive.
constexpr Scale on_any_file(Scale scale) { return {scale.generated, {}, scale.shares}; }

// The next combination of constructs, closed term or call of a primitive; a mutation of a program
// of the corpus; or a random program. Those of one language and size are a family.
Generator programs(Language language, Scale scale = {});

// Calls of each primitive in turn.
Generator primitive_calls();

// The closed terms of λ, or else of λIF, smallest first.
std::string enumerated_program(Language language, std::uint64_t index);
// The program with a few random edits. It is still well formed.
std::string mutated_program(const std::string& program, Random& random);
// A quoted datum that is hard to print.
std::string quoted_datum(Random& random);

}  // namespace aam::properties
