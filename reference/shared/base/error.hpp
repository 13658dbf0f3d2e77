// The two ways in which running a program can stop early.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace aam {

enum class ErrorKind : std::uint8_t {
  kWrongType,
  kWrongArity,
  kNotAProcedure,
  kUnboundVariable,
  kUninitializedVariable,
  kDivisionByZero,
  kOutOfRange,
  kImmutable,
  kInputOutput,
  kRaised,
  kUnsupported,
  kExit,  // no error, but the end of the run all the same. The message is the status.
};

// The `kind` of an error in reports.
constexpr std::string_view kind_name(ErrorKind kind) {
  constexpr std::string_view kNames[] = {"wrong-type",
                                         "wrong-arity",
                                         "not-a-procedure",
                                         "unbound-variable",
                                         "uninitialized-variable",
                                         "division-by-zero",
                                         "out-of-range",
                                         "immutable",
                                         "input-output",
                                         "user-error",
                                         "unsupported",
                                         "exit"};
  return kNames[static_cast<unsigned>(kind)];
}

// The program did something that Scheme calls an error.
struct SchemeError : std::runtime_error {
  SchemeError(ErrorKind error_kind, const std::string& message)
      : std::runtime_error(message), kind(error_kind) {}
  ErrorKind kind;
};

// What a run can have too little of. Each but kOther has an option that gives it more.
enum class Resource : std::uint8_t { kFuel, kStates, kTime, kMemory, kOther, kWork };

// The work needs more than it is allowed. This says nothing about the program being wrong.
struct LimitReached : std::runtime_error {
  explicit LimitReached(const std::string& message, Resource used_up = Resource::kOther)
      : std::runtime_error(message), resource(used_up) {}
  Resource resource;
};

}  // namespace aam
