// Tabling: the answers of each call of a judgment, for as long as the outermost call is under way.
//
// Idea. A call that meets itself takes the answers found so far. Calls that depend on each other
// are found as in Tarjan's algorithm, and the first of them repeats until none has a new answer.
#pragma once

#include <absl/functional/function_ref.h>

#include "aam/optimized/limp/direct/terms.hpp"

namespace aam::limp::direct {

class AnswerTable {
 public:
  explicit AnswerTable(Terms& terms) : terms_(terms) {}

  // `derive` adds each answer that the rules give and that is not there yet. The answers of a call
  // that lies on a cycle are in the order of their text, and others in the order of derivation.
  Refs answers(std::uint32_t relation, std::span<const Ref> operands,
               absl::FunctionRef<void(Refs&)> derive);
  bool is_in_use() const { return !entries_.empty(); }

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // Provisional: it has what follows from this round's answers. Stale: from an earlier round's.
  enum class Status : std::uint8_t { kNew, kProvisional, kStale, kComplete };
  struct Slice {
    std::size_t start;
    std::size_t count;
  };
  struct Entry {
    std::uint32_t relation;
    std::uint32_t hash;
    std::uint32_t next;  // in its bucket
    Slice operands;
    Slice answers = {};
    Status status = Status::kNew;
    std::uint32_t reaches = kNone;  // the earliest place in `unfinished_` that it depends on
  };

  std::uint32_t entry_for(std::uint32_t relation, std::span<const Ref> operands);
  // Gives the earliest place in `unfinished_` that the derivations used.
  std::uint32_t derive_once(std::uint32_t entry, Refs& found,
                            absl::FunctionRef<void(Refs&)> derive);
  void sort_by_text(Refs& found);
  void clear();
  Slice stored(std::span<const Ref> terms);
  std::span<const Ref> at(Slice slice) const {
    return std::span(stored_).subspan(slice.start, slice.count);
  }

  Terms& terms_;
  std::vector<Entry> entries_;
  std::vector<Ref> stored_;
  std::vector<std::uint32_t> buckets_ = std::vector<std::uint32_t>(256, kNone);
  std::vector<std::uint32_t> unfinished_;
  std::uint32_t reached_ = kNone;  // by the derivations under way
  std::uint64_t growths_ = 0;      // of the answers of calls on cycles
};

}  // namespace aam::limp::direct
