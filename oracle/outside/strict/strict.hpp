// The one check of a program and its run against the standard. A program that passes it has a
// result that the standard fixes, so a Scheme that prints anything else is wrong. It errs towards
// refusing.
//
//   lexical.cpp      tokens
//   grammar.cpp      the shape of each special form, after macros; with macros.cpp and
//   libraries.cpp probed_run.cpp   a run that makes the other choice wherever ours is only one of
//   two calls.cpp        each call of a built-in procedure; with numbers.cpp and text.cpp order.cpp
//   effects whose order is open output.cpp       the ways of printing one value
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"

namespace aam::outside {

// What the standard lets a Scheme do without, or do its own way.
struct Features {
  bool rationals = true;
  bool big_integers = true;  // otherwise they have 30 bits
  bool floats = true;        // IEEE 754 doubles, printed so that they read back
  bool reentrant_continuations = true;
  bool long_differences = true;  // - and / take more than two arguments
  bool is_r7rs = false;          // the standard is R7RS, and not R5RS
  // A Scheme that has one of these is held to R7RS §6.2.4 for it, under either standard.
  bool signed_zero = false;
  bool infinities = false;
  bool nan = false;
  bool complex_numbers = false;  // whose parts are both floats
  bool unicode = false;          // every scalar value, in characters and strings; only under R7RS
};

// How the output of another Scheme may differ from ours, and still mean the same.
struct Leeway {
  bool is_approximate = false;     // it has the result of a function such as sin
  bool has_hex_digits = false;     // whose case is free
  bool is_exactness_free = false;  // as that of (sqrt 4) is
  bool is_sign_of_zero_free = false;
  bool has_free_text = false;  // characters that may be named or escaped, or numbered labels
};

struct Strictness {
  // `skipped` with the position and the reason, or `inconclusive` if a limit hid the answer.
  std::optional<oracle::Verdict> objection = {};
  Leeway leeway = {};
};

// About what the program prints, and not about its value. Recurses, so wants with_deep_stack.
Strictness check_strictly(oracle::Subject& subject, bool fold_case, const Features& features);

// The first token of the text that §7.1.1 does not give, or gives another meaning than ours.
std::optional<std::string> nonstandard_token(std::string_view text, bool is_r7rs);

// `rows` is the text of a list of lists of arguments. For each, what `write` prints for the result
// of the primitive, if the standard fixes that. It is a quick forecast of check_strictly.
std::vector<std::optional<std::string>> fixed_results(const Primitive& primitive,
                                                      const std::string& rows,
                                                      const Features& features);

// Whether two outputs are the same but for the spelling of inexact numbers, and the leeway.
bool means_the_same(std::string_view ours, std::string_view theirs, Leeway leeway = {});
// False if it has a name or an escape for a character that we do not know, or is not UTF-8.
bool is_legible(std::string_view output);

}  // namespace aam::outside
