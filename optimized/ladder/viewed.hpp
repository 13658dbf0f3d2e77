// A driver that a judge steps. The judge keeps the budget.
#pragma once

#include "aam/optimized/ladder/engine.hpp"
#include "aam/optimized/ladder/viewer.hpp"

namespace aam::optimized {

template <typename Driver>
struct Viewed {
  template <typename Variant>
  Viewed(Terms& terms, const Options& options, Variant variant)
      : world(options.host, options.limits.max_memory_bytes()),
        unlimited({.max_memory_mb = options.limits.max_memory_mb}),
        driver(Setting{terms.program, options.allocator, run, world, unlimited}, variant),
        viewer(driver.space, *driver.delta, terms) {
    run.facts = Facts(terms.program);
  }

  Run run;
  World world;
  Budget unlimited;
  Driver driver;
  Viewer viewer;
};

}  // namespace aam::optimized
