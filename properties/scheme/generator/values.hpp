// Scheme values as literal text, drawn mostly from where representations and algorithms change.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "aam/properties/core/random.hpp"
#include "aam/reference/shared/values/datum.hpp"

namespace aam::properties {

// Up to about `most`, and mostly within two of a power of two.
int threshold(int most, Random& random);

class ValueWriter {
 public:
  // If `is_portable`, text is ASCII and everything is spelled as R5RS does.
  explicit ValueWriter(Random& random, bool is_portable = false)
      : random_(random), is_portable_(is_portable) {}

  // What `datum`, `scalar` and `akin_to` may write.
  Types usable = types::kBoolean | types::kList | types::kReal | types::kChar | types::kString |
                 types::kSymbol | types::kVector;
  std::vector<std::string_view> special_floats;  // such as +nan.0
  bool has_odd_symbols = false;                  // that need bars
  bool has_unicode = false;                      // though it is portable
  int tameness = 0;                              // the percentage that are small and usual

  // An expression for a value of one of the domains in properties/scheme/laws/domains.scm.
  std::string of(std::string_view domain);

  std::string integer();
  std::string ratio();
  std::string flonum();  // finite
  std::string character();
  std::string string();
  // Without its quote.
  std::string datum(int depth);
  std::string scalar(Type type);
  // Like this number, character or string: its neighbour, its negation, or in another case.
  std::string akin_to(Datum value);
  // One of them, each as likely as another.
  Type type_among(Types allowed);

 private:
  std::string near_a_boundary();
  char32_t code();
  std::string items(int depth);
  std::string tame(Type type);
  std::string symbol();
  std::string readable_string();
  std::string akin_to_number(Datum value);

  Random& random_;
  bool is_portable_;
  std::string last_integer_;
};

}  // namespace aam::properties
