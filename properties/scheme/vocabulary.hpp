// The special forms and primitives that someone's tool supports.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "aam/oracle/outside/strict/strict.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::properties {

// Variables, calls, lambda, integers and booleans are always in it.
class Vocabulary {
 public:
  // Each word is a form, a primitive, a feature such as `named-let` or `floats`, or a group such as
  // `r7rs` or `r5rs`; with nothing supported, that last is meant. Throws std::invalid_argument on
  // any other word.
  explicit Vocabulary(std::span<const std::string> supported = {},
                      std::span<const std::string> without = {});

  Vocabulary without(std::span<const std::string> words) const;
  // The features, such as `nan`, that a tool has only if it is found to, and that are still open.
  std::vector<std::string> possible_extras() const;
  Vocabulary with_extras(std::span<const std::string> extras) const;
  const std::set<std::string, std::less<>>& words() const { return names_; }
  outside::Features features() const;

  bool is_r7rs() const { return is_r7rs_; }
  // What must come before the text, for it to be a program: in R7RS, the imports that it needs.
  std::string preface_to(std::string_view text) const;
  // The text with its preface, and with its libraries defined in the way that the tool takes.
  std::string as_a_program(std::string_view text) const;

  // Also true of a name that is not built in.
  bool has(std::string_view name) const;
  // For a fragment of generated text, which binds no built-in name.
  bool allows_words_of(std::string_view text) const;
  // The first word that the forms of the program need, and that is neither here nor `bound`.
  std::optional<std::string> first_outside(const Sexp& forms, const Program& program,
                                           std::set<std::string_view> bound = {}) const;

 private:
  std::set<std::string, std::less<>> names_;
  std::set<std::string, std::less<>> ruled_out_;
  bool is_r7rs_ = false;
};

// The forms and primitives that the text mentions.
std::set<std::string_view> built_in_words(std::string_view text);
// As R5RS spells it, for λ and call/cc.
std::string_view standard_spelling(std::string_view name);

}  // namespace aam::properties
