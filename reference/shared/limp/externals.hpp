// The external values of the metalanguage (§5.1, §6.6), and the operations on them.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace aam::limp {

// External(E, v). An external gives `number` and `text` whatever meaning it likes.
struct Scalar {
  enum : std::uint32_t { kInteger, kBoolean, kSymbol, kString };

  std::uint32_t external = kInteger;
  std::int64_t number = 0;
  std::string text = {};
  bool is_any = false;  // it stands for every value of its external
  // If it is any integer: just those from `low` to `high`, which differ.
  std::int64_t low = INT64_MIN;
  std::int64_t high = INT64_MAX;

  static Scalar integer(std::int64_t value) { return {kInteger, value}; }
  static Scalar boolean(bool truth) { return {kBoolean, truth ? 1 : 0}; }
  static Scalar any(std::uint32_t external) { return {external, 0, {}, true}; }

  static Scalar between(std::int64_t from, std::int64_t to) {
    return from == to ? integer(from) : Scalar{kInteger, 0, {}, true, from, to};
  }

  std::int64_t least() const { return is_any ? low : number; }
  std::int64_t most() const { return is_any ? high : number; }
  bool may_equal(const Scalar& other) const {
    if (!is_any && !other.is_any) return *this == other;
    return external == other.external && least() <= other.most() && other.least() <= most();
  }
  auto operator<=>(const Scalar&) const = default;
};

struct External {
  std::string name;
  std::vector<Scalar> samples;  // for generated terms
  // Whether an analysis keeps this result of an operation exactly. Only finitely many may be kept.
  std::function<bool(const Scalar&)> is_kept = [](const Scalar&) { return false; };
};

struct Operation {
  using Arguments = std::span<const Scalar>;

  std::string name;
  std::vector<std::uint32_t> parameters;  // their externals
  std::uint32_t result = 0;
  // Nothing if it is stuck.
  std::function<std::optional<Scalar>(Arguments)> concrete;
  // For arguments of which some are unknown. Without it, the result is unknown too.
  std::function<std::vector<Scalar>(Arguments)> abstract = {};
};

// To add your own, append to a copy of the standard ones and hand it to read_spec.
struct Externals {
  std::vector<External> types;
  std::vector<Operation> operations;

  static const Externals& standard();

  // Every result of an operation. Unless `is_exact`, they are drawn from a finite set.
  std::vector<Scalar> apply(std::uint32_t operation, Operation::Arguments arguments,
                            bool is_exact) const;
};

}  // namespace aam::limp
