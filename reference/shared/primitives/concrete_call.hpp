// Concrete Δ: how a machine under fresh allocation calls a primitive.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/values/primitive.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam {

// What a primitive may ask of the machine in place of returning a value.
struct TailCall {
  Datum procedure;
  std::vector<Datum> arguments;
  bool pass_continuation = false;  // as one more argument
};

struct ConcreteCall {
  World& world;
  const Primitive& self;
  std::span<const Datum> arguments;
  Label site;
  std::optional<TailCall> tail_call = {};

  // Checks the signature and runs the primitive. Throws SchemeError or LimitReached.
  Datum run();

  Datum operator[](std::size_t index) const { return arguments[index]; }
  std::size_t count() const { return arguments.size(); }
  Heap& heap() const { return world.heap; }
  // The argument, which must be at least 0 and less than `end`.
  std::size_t index(std::size_t argument, std::size_t end) const;
  // The argument as the length of something to be made.
  std::size_t length(std::size_t argument) const;
};

// Throws unless the list is proper.
std::vector<Datum> elements_of(Datum list);
[[noreturn]] void wrong_type(std::string_view expected, Datum actual);

// The messages for errors that machines raise themselves.
std::string wrong_arity_message(std::string_view procedure, std::size_t given);
std::string not_a_procedure_message(Datum value);

// Walks the pairs of a list. A circular one would never end, so it throws LimitReached.
class ListWalk {
 public:
  explicit ListWalk(Datum list) : whole_(list), here_(list), landmark_(list) {}

  // False at the end of a proper list. Throws SchemeError at the end of another.
  explicit operator bool() const {
    if (!here_.is_pair() && !here_.is_null()) wrong_type("a list", whole_);
    return !here_.is_null();
  }
  Datum operator*() const { return here_; }
  void operator++() {
    if (!advance()) throw LimitReached("a walk along a circular list would never end");
  }
  // False on finding a cycle, by Brent's method.
  bool advance() {
    here_ = here_.cdr();
    if (here_ == landmark_) return false;
    if (std::has_single_bit(++steps_)) landmark_ = here_;
    if (steps_ % kPairsPaidAtOnce == 0) LengthyWork::spend(kPairsPaidAtOnce);
    return true;
  }

 private:
  static constexpr unsigned kPairsPaidAtOnce = 16;

  Datum whole_;
  Datum here_;
  Datum landmark_;
  std::size_t steps_ = 0;
};

}  // namespace aam
