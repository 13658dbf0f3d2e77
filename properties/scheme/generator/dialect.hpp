// What a generated program may use, derived from the language and a vocabulary.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::properties {

struct Construct;

// A procedure that programs can name.
struct Builtin {
  std::string_view name;
  const Primitive* row;
};

class Dialect {
 public:
  static const Dialect& of(Language language);
  // For someone else's tool. If `is_strict`, the standard should fix what the programs print.
  Dialect(Vocabulary vocabulary, bool is_strict);

  // Whether each of these words, with spaces between them, may be used.
  bool has(std::string_view words) const;
  // One of the vocabulary's words that are no form or procedure, such as `rationals`.
  bool has_feature(std::string_view feature) const;
  bool is_scheme() const { return language == Language::kScheme; }
  // It is for our own machines, which take marks, `shift` and what the standard leaves open.
  bool is_ours() const { return !vocabulary_; }

  Language language = Language::kScheme;
  bool is_portable = false;
  Types types = 0;  // of the values that there may be
  std::vector<Builtin> builtins;
  std::vector<Builtin> predicates;  // of one value, or of two
  std::vector<Builtin> mutators;
  std::vector<const Construct*> constructs;

 private:
  explicit Dialect(Language its_language);
  void derive();
  Types types_in_use() const;

  std::optional<Vocabulary> vocabulary_;
};

// Each form and procedure of the language that a program can name.
const std::vector<std::string_view>& words_of_scheme();

}  // namespace aam::properties
