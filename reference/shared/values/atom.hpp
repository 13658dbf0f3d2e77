// The unit in which every machine reports values. An atom stands for a set of concrete values.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "aam/reference/shared/values/datum.hpp"

namespace aam {

struct Atom {
  enum class Origin : std::uint8_t {
    kAny,        // every value of the type
    kConstant,   // the program's constant number `id`
    kPrimitive,  // the primitive number `id`
    kSite,       // every object or procedure made by the expression labelled `id`
  };

  Type type = Type::kVoid;
  Origin origin = Origin::kAny;
  std::uint32_t id = 0;

  static constexpr Atom any(Type of) { return {of, Origin::kAny, 0}; }
  static constexpr Atom made_at(Type of, Label site) { return {of, Origin::kSite, site}; }
  auto operator<=>(const Atom&) const = default;
};

// Sorted, without repeats, and without a constant that another member covers.
using AtomSet = std::vector<Atom>;

// Establishes that invariant.
void normalize(AtomSet& atoms);
void insert(AtomSet& atoms, Atom atom);
bool covers(const AtomSet& atoms, Atom atom);

}  // namespace aam
