// The times of uniform k-CFA (§3.2), interned.
#pragma once

#include <absl/container/inlined_vector.h>

#include "aam/optimized/support/interner.hpp"
#include "aam/reference/shared/machine/allocator.hpp"

namespace aam::optimized {

using TimeId = std::uint32_t;
inline constexpr TimeId kFirstTime = 0;

class Times {
 public:
  using Sites = absl::InlinedVector<Label, 4>;

  explicit Times(const Allocator& allocator) : depth_(allocator.depth()) {
    if (depth_ > 0) times_.id_of({});
  }

  TimeId tick(Label site, TimeId time) {
    if (depth_ == 0) return kFirstTime;
    Sites sites = {site};
    for (const Label earlier : times_[time]) {
      if (sites.size() < depth_) sites.push_back(earlier);
    }
    return times_.id_of(sites);
  }

  Sites sites_of(TimeId time) const { return depth_ == 0 ? Sites() : times_[time]; }

 private:
  unsigned depth_;
  Interner<Sites> times_;
};

}  // namespace aam::optimized
