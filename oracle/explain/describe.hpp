// Facts in the user's own names and positions.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "aam/reference/shared/machine/run.hpp"

namespace aam::oracle {

// An atom as reports give it. Atoms that differ only in ways a user cannot see look the same.
struct ShownAtom {
  std::string_view kind;
  std::optional<std::string> value = {};
  std::optional<Position> position = {};
  auto operator<=>(const ShownAtom&) const = default;
};

ShownAtom show(const Program& program, Atom atom);

// Such as `3`, `any integer`, `car`, `pair 4:9` or `procedure walk 2:1`.
std::string describe(const Program& program, Atom atom);
// The first so many, with commas between.
std::string describe(const Program& program, const AtomSet& atoms, std::size_t most = 12);
// Why an analysis thinks that this may fail.
std::string describe(const Program& program, const Failure& failure);

// The start of any bytes, as one line of valid UTF-8 that cannot command a terminal.
std::string printable(std::string_view bytes, std::size_t most_characters = 200);

}  // namespace aam::oracle
