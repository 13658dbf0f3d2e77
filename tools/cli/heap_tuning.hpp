// A short run spends more time in page faults than in its own work. This sets up malloc to take
// few.
#pragma once

namespace aam::cli {

// For the start of main. With `has_one_worker`, every thread allocates from one heap, so that an
// analysis reuses the pages that the parser has freed.
void tune_heap(bool has_one_worker);

}  // namespace aam::cli
