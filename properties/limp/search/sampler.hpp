// Terms from the grammar alone: at random, and in order of size.
#pragma once

#include "aam/optimized/limp/direct/terms.hpp"
#include "aam/properties/core/random.hpp"

namespace aam::properties {

using limp::direct::Ref;
using limp::direct::Refs;

// A part of a term, and the way to it.
struct Subterm {
  Ref term;
  std::uint32_t sort;
  std::size_t parent;  // among the subterms; the whole is its own
  std::size_t index;
};
// Parents first. The keys of maps are left out.
std::vector<Subterm> subterms_of(const limp::direct::Terms& terms, Ref whole, std::uint32_t sort);
Ref with_replaced(limp::direct::Terms& terms, std::span<const Subterm> all, std::size_t which,
                  Ref replacement);
Ref everywhere(limp::direct::Terms& terms, Ref whole, Ref old, Ref replacement);

class Sampler {
 public:
  Sampler(limp::direct::Terms& terms, Random& random);

  // How many names there are to choose from, and about how large an integer may be.
  int names = 3;
  int magnitude = 4;

  // Not if every term of it has an address.
  bool has_terms(std::uint32_t sort) const { return heights_[sort] < kEndless; }
  Ref scalar(std::uint32_t external);
  // One that is none of these parts, while there are any left.
  Ref unused_symbol(std::span<const Subterm> parts);
  // With about so many variants that have parts.
  Ref term(std::uint32_t sort, int size);
  // A term for each sort, or none if there are not so many. Scalars take two values, and maps are
  // empty.
  Refs nth(std::span<const std::uint32_t> sorts, std::uint64_t index);

 private:
  static constexpr int kEndless = 1'000;

  int height(const limp::Production& production) const;
  std::vector<std::uint32_t> parts_of(const limp::Production& production) const;
  std::uint64_t count(std::span<const std::uint32_t> sorts, int size);
  std::uint64_t count(const limp::Production& production, int size);
  void add_nth(std::span<const std::uint32_t> sorts, int size, std::uint64_t index, Refs& into);
  Ref nth_of(std::uint32_t sort, int size, std::uint64_t index);

  limp::direct::Terms& terms_;
  const limp::Spec& spec_;
  Random& random_;
  std::vector<int> heights_;
  std::vector<Refs> known_;  // by external: its samples, and the literals of the rules
  Refs symbols_;
  std::map<std::pair<std::vector<std::uint32_t>, int>, std::uint64_t> counts_;
};

}  // namespace aam::properties
