// Temporal contracts about some labelled functions.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "aam/properties/limp/generator/feature_mix.hpp"

namespace aam::properties::contract_writing {

enum class Temporal : std::uint8_t {
  kBind,
  kStar,
  kNot,
  kOr,
  kRebind,
  kAnd,
  kGap,
  kNegatedAction,
  kConstants,
  kUnits,
  kPairs,
  kNegatedPattern,
  kCore,
};

struct Labelled {
  std::string label;
  std::size_t arity;
};

// As they are written in a pattern, an event and a program. The first two are the usual ones.
inline constexpr const char* kSimpleValues[] = {"0", "1", "'a", "#t", "#f", "'()", "\"a\"", "-1"};

class TemporalWriter {
 public:
  TemporalWriter(std::vector<Labelled> functions, std::uint64_t index, int growth, Random& random);

  // Of about so many actions and operators.
  std::string contract(int size);
  // In one of the shapes that real protocols have, which a run does not break at once.
  std::string protocol(int size);

 private:
  std::string several(std::string_view head, int size);
  std::string binding(int size);
  std::string action(bool binds);
  std::string pattern(bool binds, int depth);
  std::string binder();

  std::vector<Labelled> functions_;
  FeatureMix<Temporal> mix_;
  Random& random_;
  std::set<std::string> scope_;
  std::set<std::string> binders_;  // of the action that is being written
};

}  // namespace aam::properties::contract_writing
