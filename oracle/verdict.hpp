// What a judge says.
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>

namespace aam::oracle {

struct Verdict {
  enum class Kind : std::uint8_t { kPass, kFail, kInconclusive, kSkipped };
  static constexpr std::size_t kKindCount = 4;

  Kind kind = Kind::kPass;
  std::string detail = {};  // the witness, the budget that ran out, or why it does not apply

  static Verdict pass(std::string note = {}) { return {Kind::kPass, std::move(note)}; }
  static Verdict fail(std::string witness) { return {Kind::kFail, std::move(witness)}; }
  static Verdict inconclusive(std::string why) { return {Kind::kInconclusive, std::move(why)}; }
  static Verdict skipped(std::string why) { return {Kind::kSkipped, std::move(why)}; }

  bool passed() const { return kind == Kind::kPass; }
  bool failed() const { return kind == Kind::kFail; }
};

constexpr std::string_view name_of(Verdict::Kind kind) {
  constexpr std::string_view kNames[] = {"pass", "fail", "inconclusive", "skipped"};
  return kNames[static_cast<std::size_t>(kind)];
}

class Tally {
 public:
  void add(Verdict::Kind kind) { ++counts_[static_cast<std::size_t>(kind)]; }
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
