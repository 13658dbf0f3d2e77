// Interned states as neutral terms: the same terms that the reference has for the same states.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "aam/optimized/ladder/delta.hpp"
#include "aam/optimized/ladder/memories.hpp"
#include "aam/reference/shared/machine/machine.hpp"

namespace aam::optimized {

class Viewer {
 public:
  Viewer(StateSpace& space, const Delta& delta, Terms& terms)
      : space_(space), delta_(delta), terms_(terms) {}

  // What a pushdown machine keeps out of its stores: the set that an immediate address is, and the
  // expression that starts a context.
  struct Stack {
    std::function<const IdSet&(AddressId)> immediate;
    std::function<Label(std::uint32_t)> start_of;
  };
  std::optional<Stack> stack;

  Term control(StateId id);
  // Appends how the cell went from one set to the other.
  void compare(CellId cell, const IdSet& before, const IdSet& after, Changes& changes);

 private:
  enum class Sort : std::uint8_t { kControl, kAddress, kEnv, kValue, kKont };

  template <typename View>
  Term once(Sort sort, std::uint32_t id, const View& view);

  Term state(const Control& s);
  Term address(AddressId id);
  std::vector<Term> addresses(std::span<const AddressId> ids);
  std::vector<Term> list(ListId id);
  Term env(EnvId id);
  Term value(ValueId id);
  Term kont(KontId id);
  Term context(std::uint32_t id);
  Term moment(MomentId id);

  StateSpace& space_;
  const Delta& delta_;
  Terms& terms_;
  absl::flat_hash_map<std::pair<Sort, std::uint32_t>, Term> viewed_;
};

}  // namespace aam::optimized
