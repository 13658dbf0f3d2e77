// §4.2.1 and §4.2.2: unroll, up to a depth.
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {

Unrolled unroll(const Tables& tables, const Kont& kont, std::size_t depth, Budget& budget) {
  Unrolled unrolled;
  std::set seen = {kont};
  for (std::vector pending = {kont}; !pending.empty();) {
    const Kont partial = std::move(pending.back());
    pending.pop_back();
    budget.spend();
    if (partial.frames.size() > depth) {
      unrolled.is_all = false;
    } else if (!partial.tail) {
      unrolled.stacks.insert(partial);
    } else {
      for (Kont longer : tables.konts_at(*partial.tail)) {
        longer.frames.insert(longer.frames.end(), partial.frames.begin(), partial.frames.end());
        if (seen.insert(longer).second) pending.push_back(longer);
      }
    }
  }
  return unrolled;
}

}  // namespace aam::reference::pushdown
