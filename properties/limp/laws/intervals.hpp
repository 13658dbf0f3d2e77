// The intervals of the metalanguage's analyses, which both of its engines share.
#pragma once

#include "aam/properties/core/property.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::properties {

// They are an AbstractDomain. An analysis rounds each result outwards, which here is `widen`.
class LimpIntervals {
 public:
  using Value = std::int64_t;
  using Element = std::optional<limp::Scalar>;
  using In = const Element&;
  using Both = std::pair<Element, Element>;

  static Element of(Value value) { return limp::Scalar::integer(value); }
  static Element bottom() { return std::nullopt; }
  static Element top() { return limp::Scalar::any(limp::Scalar::kInteger); }
  static bool leq(In a, In b);
  static Element join(In a, In b);
  static Element widen(In a, In b);
  static std::string show(In a);

  static Element add(In a, In b) { return compute("+", a, b); }
  static Element subtract(In a, In b) { return compute("-", a, b); }
  static Element multiply(In a, In b) { return compute("*", a, b); }
  static Element quotient(In a, In b) { return compute("quotient", a, b); }
  static Element remainder(In a, In b) { return compute("remainder", a, b); }

  static Both assume_less(In a, In b) { return assume("<", true, a, b); }
  static Both assume_less_or_equal(In a, In b) { return assume("<=", true, a, b); }
  static Both assume_equal(In a, In b) { return assume("=", true, a, b); }
  static Both assume_not_equal(In a, In b) { return assume("=", false, a, b); }
  static Both assume_greater_or_equal(In a, In b) { return assume("<", false, a, b); }
  static Both assume_greater(In a, In b) { return assume("<=", false, a, b); }

 private:
  static Element compute(const char* name, In a, In b);
  static Both assume(const char* comparison, bool truth, In a, In b);
};

// Programs such as '(quotient -3 9 1 2): an operation, and the two ends of each of its operands.
Generator operations_on_intervals();
// The operation keeps the laws of a domain on every pair of integers, and gives the best result.
oracle::Judge intervals_match_brute_force();

}  // namespace aam::properties
