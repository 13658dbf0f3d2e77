// What a judge says.
#pragma once

#include <cstdint>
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

}  // namespace aam::oracle
