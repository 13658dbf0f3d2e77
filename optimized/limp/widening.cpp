#include "aam/optimized/limp/widening.hpp"

namespace aam::limp::fast {
namespace {

// Of two terms with one outline.
bool includes(const TermHeap& heap, Id wide, Id narrow) {
  if (wide == narrow || heap[wide].is_plain) return wide == narrow;
  if (heap.is(wide, Kind::kScalar))
    return heap.scalar(wide).least() <= heap.scalar(narrow).least() &&
           heap.scalar(narrow).most() <= heap.scalar(wide).most();
  for (std::size_t i = 0; i < heap[wide].count; ++i) {
    if (!includes(heap, heap.part(wide, i), heap.part(narrow, i))) return false;
  }
  return true;
}

enum class Growth : std::uint8_t { kHull, kToSign, kToAny };

Id joined(TermHeap& heap, Id old, Id other, Growth growth) {
  if (includes(heap, old, other)) return old;
  if (!heap.is(old, Kind::kScalar)) {
    Ids parts = heap.parts(old);
    for (std::size_t i = 0; i < parts.size(); ++i)
      parts[i] = joined(heap, parts[i], heap.part(other, i), growth);
    return heap.make(heap[old].kind, heap[old].head, parts);
  }
  if (growth == Growth::kToAny) return heap.make(Scalar::any(Scalar::kInteger));
  const Scalar& was = heap.scalar(old);
  std::int64_t low = std::min(was.least(), heap.scalar(other).least());
  std::int64_t high = std::max(was.most(), heap.scalar(other).most());
  if (growth == Growth::kToSign && low < was.least())
    low = low >= 0 ? std::min<std::int64_t>(low, 1) : INT64_MIN;
  if (growth == Growth::kToSign && high > was.most())
    high = high <= 0 ? std::max<std::int64_t>(high, -1) : INT64_MAX;
  return heap.make(Scalar::between(low, high));
}

}  // namespace

auto Family::admit(TermHeap& heap, Member newcomer, bool has_intervals)
    -> std::pair<Member, Change> {
  for (const Member& member : members_) {
    if (includes(heap, member.term, newcomer.term)) return {member, Change::kNone};
  }
  if (members_.size() > kMostExact) {
    Member& last = members_.back();
    last.term =
        joined(heap, last.term, newcomer.term, has_intervals ? Growth::kToSign : Growth::kToAny);
    return {last, Change::kWidened};
  }
  for (std::size_t i = 0; members_.size() == kMostExact && i < kMostExact; ++i)
    newcomer.term = joined(heap, newcomer.term, members_[i].term,
                           has_intervals ? Growth::kHull : Growth::kToAny);
  return {members_.emplace_back(newcomer), Change::kAdded};
}

}  // namespace aam::limp::fast
