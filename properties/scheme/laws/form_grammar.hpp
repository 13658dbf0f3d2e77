// A grammar of s-expressions, and a naive recognizer for it. It is the literal twin of a reader:
// what is outside the grammar, the reader has to refuse.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "aam/properties/core/sexp.hpp"

namespace aam::properties {

// No text under test defines this name.
inline constexpr const char* kUnboundName = "unbound-name";

bool is_identifier(const Sexp& form);

// Each form of the text is (<class> alternative ...), and a whole text is a <text>. In an
// alternative, ... repeats what it follows, and a word without angle brackets stands for itself. If
// some alternatives of a class begin with the first word of a form, the others are not tried.
//
//   <any> <atom> <string> <integer>   as they say
//   <constant>                        an atom that is no identifier, or a vector
//   <dots>                            the word ...
//   <name>                            an identifier that is being bound
//   <new>, <new-sort> and the like    one that no other of that class has taken
//   (<distinct> pattern)              the pattern, within which those start afresh
//   (<both> pattern pattern)          what matches the two
//   <variable>                        an identifier that is not of the class <keyword>
//   <known>                           any identifier but kUnboundName
class FormGrammar {
 public:
  enum class Answer : std::uint8_t { kInside, kOutside, kRebindsAKeyword };

  explicit FormGrammar(const std::string& rules);

  void add(const std::string& name, Sexp alternative);
  Answer recognize(const Sexp& forms) const;

 private:
  class Recognizer;

  std::map<std::string, std::vector<Sexp>> classes_;
};

}  // namespace aam::properties
