// Terms with unknowns in them, and bindings that can be undone.
#pragma once

#include "aam/optimized/limp/direct/evaluator.hpp"
#include "aam/properties/limp/search/sampler.hpp"

namespace aam::properties {

class Unknowns {
 public:
  Unknowns(limp::direct::Evaluator& evaluator, Sampler& sampler, Random& random)
      : evaluator_(evaluator),
        terms_(evaluator.terms),
        spec_(evaluator.spec),
        sampler_(sampler),
        random_(random) {}

  int spare_size = 0;  // for what `filled` has to make up

  Ref make(std::uint32_t sort) {
    return terms_.make(limp::direct::Node::kUnknown, sort, std::array<Ref, 1>{});
  }
  // One that is to be filled with a term of about this size, however deep in an input it lies.
  Ref make(std::uint32_t sort, int size) {
    return terms_.make(limp::direct::Node::kUnknown, sort, std::array<Ref, 1>{}, size + 1);
  }
  static std::optional<int> size_wanted(Ref term);
  static Ref resolved(Ref term);
  static bool is_unknown(Ref term) { return resolved(term)->tag == limp::direct::Node::kUnknown; }
  bool are_ground(std::span<const Ref> terms);

  // With what each unknown is bound to in its place.
  Ref as_known(Ref term);

  // Binds an unknown, or changes a cell.
  void set(Ref place, Ref value);
  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);
  void forget() { trail_.clear(); }

  bool unify(Ref left, Ref right);
  // Makes the term match.
  bool fit(const limp::Pattern& pattern, Ref term, limp::direct::Slots& slots);
  // Whether it matches as it stands, may be made to, or cannot. It binds nothing.
  enum class Fit : std::uint8_t { kNever, kPerhaps, kSurely };
  Fit would_fit(const limp::Pattern& pattern, Ref term);

  // With a random term for each unknown. Null if it has a cell, or one of a sort that has no terms.
  Ref filled(Ref term, std::uint32_t sort);

 private:
  bool bind(Ref unknown, Ref term);
  bool occurs(Ref unknown, Ref term);

  limp::direct::Evaluator& evaluator_;
  limp::direct::Terms& terms_;
  const limp::Spec& spec_;
  Sampler& sampler_;
  Random& random_;
  std::vector<std::pair<Ref, Ref>> trail_;
};

}  // namespace aam::properties
