// Someone else's interpreter or analyzer, and the ways in which any such tool may misbehave.
#pragma once

#include <mutex>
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

// The text, with each occurrence of the part taken out.
std::string without(std::string_view text, std::string_view part);

// ", saying: " and the line that best names the cause, made printable; or nothing.
std::string last_words(std::string_view err);

// The processes of a tool that stays alive, which are waiting for a program.
struct IdleServers {
  std::mutex mutex;
  std::vector<std::unique_ptr<Server>> all;
};

struct Tool {
  std::string name;  // in messages
  CommandTemplate command;
  ProcessLimits limits = {};
  std::shared_ptr<IdleServers> servers = {};  // null unless it stays alive
  std::string file_name = "program.scm";

  // The same tool, but with no process that has seen another program.
  Tool afresh() const {
    return {name, command, limits, servers ? std::make_shared<IdleServers>() : nullptr, file_name};
  }

  // Hands it the program in a scratch file. The name of that is taken out of what it prints.
  Finished run(std::string_view program, std::string_view input = {}) const;
  // A failure, unless it exited with status 0.
  std::optional<oracle::Verdict> misbehaviour(const Finished& finished) const;
};

}  // namespace aam::outside
