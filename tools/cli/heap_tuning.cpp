#include "aam/tools/cli/heap_tuning.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <bit>
#include <cstdint>
#include <cstdlib>

namespace aam::cli {

void tune_heap([[maybe_unused]] bool has_one_worker) {
#ifdef __GLIBC__
  // This is address space. Only the pages that are touched take memory.
  constexpr int kGrowth = 32 << 20;
  constexpr std::uintptr_t kHugePage = std::uintptr_t{2} << 20U;
  mallopt(M_TOP_PAD, kGrowth);
  mallopt(M_MMAP_THRESHOLD, kGrowth);
  if (!has_one_worker) return;
  mallopt(M_ARENA_MAX, 1);

  // Grow the heap, ask for huge pages there, and skip what comes before the first of them.
  const auto heap_end = [] { return std::bit_cast<std::uintptr_t>(sbrk(0)); };
  const std::uintptr_t before = heap_end();
  constexpr std::size_t kMoreThanIsFree = 256 << 10;
  void* volatile skipped = std::malloc(kMoreThanIsFree);
  const auto start = std::bit_cast<std::uintptr_t>(static_cast<void*>(skipped));
  if (heap_end() == before || start == 0) return std::free(skipped);
  const std::uintptr_t first = (start + 2 * kMoreThanIsFree + kHugePage) & ~(kHugePage - 1);
  madvise(std::bit_cast<void*>(first), heap_end() - first, MADV_HUGEPAGE);
  skipped = std::realloc(skipped, first - start);
#endif
}

}  // namespace aam::cli
