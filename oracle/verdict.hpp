// What a judge says.
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>

#include "aam/oracle/explain/side_by_side.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/plural.hpp"

namespace aam::oracle {

// The places where an analysis is more precise than another, as precise, less so, or neither.
struct Precision {
  std::uint64_t finer = 0;
  std::uint64_t same = 0;
  std::uint64_t coarser = 0;
  std::uint64_t incomparable = 0;

  void add(const Precision& more) {
    finer += more.finer;
    same += more.same;
    coarser += more.coarser;
    incomparable += more.incomparable;
  }
  std::uint64_t total() const { return finer + same + coarser + incomparable; }
  std::string text() const {
    return "as precise in " + counted(same, "place") + ", more in " + std::to_string(finer) +
           ", less in " + std::to_string(coarser) + ", neither in " + std::to_string(incomparable);
  }
};

struct Verdict {
  enum class Kind : std::uint8_t { kPass, kFail, kInconclusive, kSkipped };
  static constexpr std::size_t kKindCount = 4;

  Kind kind = Kind::kPass;
  std::string detail = {};  // the witness, the budget that ran out, or why it does not apply
  // The sort of failure, such as "crash", if the judge knows several. Shrinking keeps to one.
  std::string symptom = {};
  SideBySide traces = {};
  Precision precision = {};  // of an outside analyzer, beside ours
  bool is_notable = false;   // worth showing, though it is no failure
  bool is_bounded = false;   // a pass that held only as far as some depth of stack
  // Of an inconclusive verdict, if the judge knows: what ran out, and after how many steps.
  Resource exhausted = Resource::kOther;
  std::uint64_t steps = 0;

  static Verdict pass(std::string note = {}) { return {Kind::kPass, std::move(note)}; }
  static Verdict fail(std::string witness, SideBySide both = {}, std::string sort = {}) {
    return {Kind::kFail, std::move(witness), std::move(sort), std::move(both)};
  }
  static Verdict inconclusive(std::string why) { return {Kind::kInconclusive, std::move(why)}; }
  static Verdict skipped(std::string why) { return {Kind::kSkipped, std::move(why)}; }

  bool passed() const { return kind == Kind::kPass; }
  bool failed() const { return kind == Kind::kFail; }
};

// The verdict on two parts of one claim. The claim was tested if either part was.
inline Verdict worse(Verdict first, Verdict second) {
  constexpr int kRank[] = {1, 3, 2, 0};
  const auto rank = [&](const Verdict& one) { return kRank[static_cast<std::size_t>(one.kind)]; };
  return rank(second) > rank(first) ? std::move(second) : std::move(first);
}

constexpr std::string_view name_of(Verdict::Kind kind) {
  constexpr std::string_view kNames[] = {"pass", "fail", "inconclusive", "skipped"};
  return kNames[static_cast<std::size_t>(kind)];
}

class Tally {
 public:
  void add(Verdict::Kind kind, std::uint64_t count = 1) {
    counts_[static_cast<std::size_t>(kind)] += count;
  }
  void add(const Tally& other) {
    for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] += other.counts_[i];
  }
  std::uint64_t operator[](Verdict::Kind kind) const {
    return counts_[static_cast<std::size_t>(kind)];
  }
  std::uint64_t total() const { return std::reduce(counts_.begin(), counts_.end()); }

  // "3 passed, 0 failed, 1 inconclusive, 0 skipped"
  std::string text() const {
    const auto count = [&](std::size_t kind) { return std::to_string(counts_[kind]); };
    return count(0) + " passed, " + count(1) + " failed, " + count(2) + " inconclusive, " +
           count(3) + " skipped";
  }

 private:
  std::array<std::uint64_t, Verdict::kKindCount> counts_{};
};

}  // namespace aam::oracle
