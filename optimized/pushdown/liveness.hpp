// Garbage collection for the pushdown machine (§4.3.1).
//
// Each continuation knows the addresses that it touches, worked out once from those of its tail
// (footnote 4), so a collection never crawls the stack.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "aam/optimized/ladder/delta.hpp"
#include "aam/optimized/support/shared_stores.hpp"

namespace aam::optimized {

// σ, and the continuations that have been captured, which stand where §4.4.2 has χ.
struct Stores {
  StoreId values = kEmptyStore;
  StoreId captured = kEmptyStore;
};

class Liveness {
 public:
  using Roots = std::uint32_t;  // a set of addresses in SharedStores::sets

  Liveness(StateSpace& space, const Delta& delta, SharedStores& stores)
      : space_(space), stores_(stores), delta_(delta), free_(space.program.size()) {}

  Roots of_kont(KontId id);
  // A continuation that returns to a context touches what that context's callers do.
  void set_roots(KontId id, Roots roots) { of_konts_[id] = roots; }
  Roots unite(Roots some, Roots more);

  // Restricts the stores to what the state, and `of_meta`, can reach.
  Stores collect(const Control& state, Roots of_meta, Stores before);

 private:
  const IdSet& free_variables(Label label);
  void touch_variables(const IdSet& variables, EnvId env, IdSet& touched);
  void touch_value(ValueId id, IdSet& touched);
  void touch_operands(ListId list, IdSet& touched);

  StateSpace& space_;
  SharedStores& stores_;
  const Delta& delta_;
  std::vector<std::optional<IdSet>> free_;  // by label
  absl::flat_hash_map<KontId, Roots> of_konts_;
  absl::flat_hash_map<ValueId, Roots> of_values_;
  absl::flat_hash_map<Key, Stores, KeyHash> collected_;
};

}  // namespace aam::optimized
