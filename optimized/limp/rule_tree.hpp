// A decision tree that finds the rules whose patterns a term may match (Maranget, Compiling Pattern
// Matching to Good Decision Trees, 2008). It stops where only the store could decide.
#pragma once

#include "aam/optimized/limp/heap.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp::fast {

class RuleTree {
 public:
  RuleTree(std::span<const Rule> rules, std::span<const Id> literals);

  // In their order.
  std::span<const std::uint32_t> candidates(const TermHeap& heap, Id term) const;

 private:
  using Place = std::vector<std::uint32_t>;  // the fields on the way to it
  using Shape = std::int64_t;                // a variant, or the complement of a literal
  using Tests = std::map<Place, Shape>;

  struct Node {
    std::vector<std::uint32_t> rules;
    Place place = {};
    std::vector<std::pair<Shape, std::size_t>> children = {};
    std::size_t otherwise = 0;
  };

  static void add_tests(const Pattern& pattern, std::span<const Id> literals, const Place& place,
                        Tests& into);
  std::size_t grow(const std::vector<std::uint32_t>& rules, std::set<Place> known);

  std::vector<Tests> tests_;
  std::vector<Node> nodes_;
};

}  // namespace aam::limp::fast
