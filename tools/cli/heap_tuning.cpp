#include "aam/tools/cli/heap_tuning.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>

namespace aam::cli {

void tune_heap([[maybe_unused]] bool has_one_worker) {
#ifdef __GLIBC__
  // These are amounts of address space. Only the pages that are touched take memory.
  constexpr int kGrowth = 32 << 20;
  constexpr int kFirstGrowth = 1 << 30;
  constexpr std::size_t kMoreThanIsFree = 256 << 10;
  constexpr std::uintptr_t kHugePage = std::uintptr_t{2} << 20U;
  // Under ulimit, address space is scarce too.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, kGrowth);
  if (has_one_worker) {
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, -1);
    mallopt(M_TOP_PAD, kFirstGrowth);
    // Grow the heap, ask for huge pages there, and skip what comes before the first of them.
    const auto heap_end = [] { return std::bit_cast<std::uintptr_t>(sbrk(0)); };
    const std::uintptr_t before = heap_end();
    static void* volatile skipped = nullptr;
    skipped = std::malloc(kMoreThanIsFree);
    const auto start = std::bit_cast<std::uintptr_t>(static_cast<void*>(skipped));
    if (start != 0 && heap_end() != before) {
      const std::uintptr_t first = (start + 2 * kMoreThanIsFree + kHugePage) & ~(kHugePage - 1);
      madvise(std::bit_cast<void*>(first), heap_end() - first, MADV_HUGEPAGE);
      // NOLINTNEXTLINE(bugprone-suspicious-realloc-usage): the block is never freed in any case.
      skipped = std::realloc(skipped, first - start);
    }
  }
  mallopt(M_TOP_PAD, 2 * kGrowth);
#endif
}

}  // namespace aam::cli
