// What a run of a program with contracts does.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "aam/reference/shared/contracts/program.hpp"

namespace aam::contracts {

struct Event {
  Data data;
  std::string party;  // who is to blame if it breaks a contract
  std::uint64_t timeline = 0;
  std::size_t site = 0;
};

struct Blame {
  enum class Kind : std::uint8_t { kTemporal, kValue, kArity };
  Kind kind = Kind::kTemporal;
  std::string party;
  std::size_t site = 0;      // of the call or the smon
  std::size_t contract = 0;  // its site
  Data value = {};           // that a structural contract refused
};

// The kind of error that a call of `error` is.
inline constexpr std::string_view kDeliberateError = "user-error";

// An error that is nobody's blame.
struct Error {
  std::size_t site = 0;
  std::string kind;
  std::string message = {};  // if the interpreter gave one
  auto operator<=>(const Error&) const = default;
};

// One way through a program.
struct Path {
  std::vector<Event> events = {};
  std::vector<bool> flips = {};
  std::string output = {};
  // At most one of these.
  std::optional<Blame> blame = {};
  std::optional<Error> error = {};
  std::optional<Data> value = {};
  std::optional<std::string> limit = {};
  std::uint64_t steps = 0;
  std::set<Position> exercised = {};  // the temporal contracts that saw an event
};

}  // namespace aam::contracts
