// Garbage collection, with weak references.
#include "aam/optimized/limp/engine.hpp"

namespace aam::limp::fast {

bool Engine::is_weak(Id term, std::size_t index) const {
  return heap.is(term, Kind::kVariant) && heap.is(heap.part(term, index), Kind::kExplicit) &&
         spec_.variants[heap[term].head].fields[index].is_weak;
}

Id Engine::without_dead_references(Id term, const Cells& live) {
  if (heap[term].is_plain || heap[term].count == 0 || heap.is(term, Kind::kLabel)) return term;
  meter_.work();
  Ids parts = heap.parts(term);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool is_dead = is_weak(term, i) && live.find(heap.part(parts[i], 0)) == nullptr;
    parts[i] =
        is_dead ? heap.make(Scalar::boolean(false)) : without_dead_references(parts[i], live);
  }
  return heap.is(term, Kind::kChoice) ? heap.choice(parts)
                                      : heap.make(heap[term].kind, heap[term].head, parts);
}

void Engine::collect(Point& point) {
  marks_.resize(heap.size());
  ++mark_;
  Cells live;
  live.entries.reserve(point.cells.entries.size());
  Ids weakly_held;
  for (pending_.push_back(point.term); !pending_.empty();) {
    const Id id = pending_.back();
    pending_.pop_back();
    if (heap[id].is_plain || std::exchange(marks_[id], mark_) == mark_) continue;
    if (heap.is(id, Kind::kLabel)) {
      pending_.push_back(point.cells.find(id)->contents);
      continue;
    }
    for (std::size_t i = 0; i < heap[id].count; ++i) {
      if (spec_.has_weak_fields && is_weak(id, i)) {
        weakly_held.push_back(heap.part(heap.part(id, i), 0));
      } else {
        pending_.push_back(heap.part(id, i));
      }
    }
  }
  const auto is_live = [&](Id address) { return marks_[address] == mark_; };
  for (const Entry& entry : point.cells.entries) {
    if (is_live(entry.address)) live.entries.push_back(entry);
  }
  if (!std::ranges::all_of(weakly_held, is_live)) {
    point.term = without_dead_references(point.term, live);
    for (Entry& entry : live.entries)
      entry.contents = without_dead_references(entry.contents, live);
  }
  point.cells = std::move(live);
}

}  // namespace aam::limp::fast
