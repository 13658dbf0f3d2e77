// Reads what the user cares about from the states of contracts.limp along a path.
#pragma once

#include "aam/optimized/contracts/verifier.hpp"
#include "aam/optimized/limp/heap.hpp"

namespace aam::contracts {

// The name of its variant, if it has one.
std::string_view head_of(const limp::fast::TermHeap& heap, limp::fast::Id term);

class PathRecorder {
 public:
  using Id = limp::fast::Id;

  PathRecorder(const limp::fast::TermHeap& heap, Path& path) : heap_(heap), path_(path) {}

  // If the point sends an event: the sites of the temporal contracts that may see it.
  void add_watchers(const limp::fast::Point& point, std::set<std::size_t>& sites);
  void record(const limp::fast::Point& point);
  bool prints = true;  // an abstract list may have no end

  // The name of a variant, or "".
  std::string_view head_of(Id term) const;
  bool is_blame(Id state) const { return head_of(state).ends_with("blame"); }

 private:
  std::size_t site(Id term) const { return static_cast<std::size_t>(heap_.scalar(term).number); }
  Id contents(Id address) const;
  Data data(Id value, int& room);
  Data data(Id value);
  void display(Id value, int depth);

  const limp::fast::TermHeap& heap_;
  Path& path_;
  const limp::fast::Point* point_ = nullptr;
  // Both are numbered from 1, as they are first seen.
  absl::flat_hash_map<Id, std::uint64_t> functions_;
  absl::flat_hash_map<Id, std::uint64_t> timelines_;
};

}  // namespace aam::contracts
