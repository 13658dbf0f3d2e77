// The one check of a program and its run against the standard. A program that passes it has a
// result that the standard fixes, so a Scheme that prints anything else is wrong. It errs towards
// refusing.
//
//   grammar.cpp   the shape of each special form, after macros
//   calls.cpp     the number and the domain of the arguments of each call of a built-in procedure
//   order.cpp     effects whose order is open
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
};

// How the output of another Scheme may differ from ours, and still mean the same.
struct Leeway {
  bool is_approximate = false;     // it has the result of a function such as sin
  bool has_hex_digits = false;     // whose case is free
  bool is_exactness_free = false;  // as that of (sqrt 4) is
};

struct Strictness {
  // `skipped` with the position and the reason, or `inconclusive` if a limit hid the answer.
  std::optional<oracle::Verdict> objection = {};
  Leeway leeway = {};
};

// Recurses, so wants with_deep_stack.
Strictness check_strictly(const oracle::Subject& subject, bool fold_case, const Features& features);

// `rows` is the text of a list of lists of arguments. For each, what `write` prints for the result
// of the primitive, if the standard fixes that. It is a quick forecast of check_strictly.
std::vector<std::optional<std::string>> fixed_results(const Primitive& primitive,
                                                      const std::string& rows,
                                                      const Features& features);

// Whether two outputs are the same but for the spelling of inexact numbers, and the leeway.
bool means_the_same(std::string_view ours, std::string_view theirs, Leeway leeway = {});

}  // namespace aam::outside
