// The sorts, variants and operations of one generated specification.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "aam/properties/limp/generator/feature_mix.hpp"

namespace aam::properties::spec_writing {

enum class Feature : std::uint8_t {
  kNesting,
  kCells,
  kRecursion,
  kArithmetic,
  kEquality,
  kMaps,
  kAllocation,
  kCalls,
  kCountdown,
  kPairs,
  kDelayedLookups,
  kComparisons,
  kBranching,
  kLists,
  kInlineFields,
  kClauses,
  kWeakFields,
  kSyntaxWalk,
  kQualifiedPatterns,
  kLazyLookups,
  kLogic,
  kSets,
  kEllipses,
  kStacks,
  kText,
  kUnions,
  kLoopThroughCell,
  kWrongSorts,
  kCore,
};
using Mix = FeatureMix<Feature>;

// As the grammar spells it.
using Sort = std::string;

inline constexpr const char* kTerm = "t";  // it has the variants that the features call for
inline constexpr const char* kAtom = "u";  // it has three variants, with no fields
inline constexpr const char* kList = "(t ...)";
inline constexpr const char* kSyntax = "e";  // no rule builds it
inline constexpr const char* kInteger = "integer";
inline constexpr const char* kBoolean = "boolean";

inline Sort address_of(const Sort& held) { return "(address " + held + ')'; }
// Empty unless it is a sort of addresses.
Sort held_at(const Sort& address);
// As `alloc` takes it, which is by name.
Sort cell_sort(const Sort& held);

// A variant, or an operation.
struct Form {
  Feature feature;
  Sort result;
  std::string head;  // empty if the result's sort includes that of the only part
  std::vector<Sort> parts = {};
  bool is_variadic = false;  // its last part is a list, which is written without brackets
};

class Signature {
 public:
  // Allows in the mix what its features need.
  Signature(Mix& mix, Random& random);

  std::vector<Form> variants;
  std::vector<Form> operations;
  std::vector<Sort> addresses;

  // The sorts of the fields of a state, from which the features can be written.
  std::vector<Sort> state_fields(Random& random) const;
  // A modality, by the features.
  const char* lookup(Random& random) const;

  // The grammar will have it.
  const Sort& use(const Sort& sort);
  // The lines of define-language for the sorts that are used.
  std::string grammar(Random& random);

 private:
  void add_variants(Random& random);
  void add_operations();
  std::string production(const Form& variant, Random& random) const;

  Mix& mix_;
  Sort key_;
  Sort value_;  // of a map
  Sort map_;
  Sort set_;
  std::set<Sort> used_;
};

}  // namespace aam::properties::spec_writing
