// Someone else's interpreter or analyzer, and the ways in which any such tool may misbehave.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "aam/oracle/outside/process.hpp"
#include "aam/oracle/verdict.hpp"

namespace aam::outside {

// The symptoms of a failure.
inline constexpr char kCrash[] = "crash";
inline constexpr char kHang[] = "hang";
inline constexpr char kFlood[] = "flood";
inline constexpr char kErrorExit[] = "error-exit";
inline constexpr char kNonsense[] = "nonsense";
inline constexpr char kWrongOutput[] = "wrong-output";
inline constexpr char kUnsound[] = "unsound";

// ", saying: " and the last line, made printable; or nothing. The cause of a failure tends to come
// last, after any backtrace.
std::string last_words(std::string_view err);

struct Tool {
  std::string name;  // in messages
  CommandTemplate command;
  ProcessLimits limits = {};

  // Hands it the program in a scratch file. The name of that is taken out of what it prints.
  Finished run(std::string_view program, std::string_view input = {}) const;
  // A failure, unless it exited with status 0.
  std::optional<oracle::Verdict> misbehaviour(const Finished& finished) const;
};

}  // namespace aam::outside
