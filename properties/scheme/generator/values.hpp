// Scheme values as literal text, drawn mostly from where representations and algorithms change.
#pragma once

#include <string>
#include <string_view>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

// Up to about `most`, and mostly within two of a power of two.
int threshold(int most, Random& random);

class ValueWriter {
 public:
  // If `is_portable`, text is ASCII and everything is spelled as R5RS does.
  explicit ValueWriter(Random& random, bool is_portable = false)
      : random_(random), is_portable_(is_portable) {}

  // An expression for a value of one of the domains in properties/scheme/laws/domains.scm.
  std::string of(std::string_view domain);

  std::string integer();
  std::string ratio();
  std::string flonum();  // finite
  std::string character();
  std::string string();
  // Without its quote.
  std::string datum(int depth);

 private:
  std::string near_a_boundary();
  char32_t code();
  std::string items(int depth);

  Random& random_;
  bool is_portable_;
  std::string last_integer_;
};

}  // namespace aam::properties
