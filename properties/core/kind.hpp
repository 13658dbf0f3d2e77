// A kind of input: all that the engine and the commands know of a language.
#pragma once

#include <rapidcheck/Shrinkable.h>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "aam/properties/core/property.hpp"

namespace aam::properties {

struct Judged {
  oracle::Verdict verdict;
  oracle::Exercised exercised = {};
  std::size_t nodes = 0;
};

// Puts one input, which has been read once, to any number of properties.
using ReadInput = std::function<Judged(const Property&, const Allocator&)>;

// Steers generation away from the bugs that have been met.
class Causes {
 public:
  virtual ~Causes() = default;
  virtual void add(const Counterexample& finding) = 0;
  virtual bool avoids(std::string_view text, Random& random) const = 0;
};

// A kind must say how it is checked and shrunk. The rest has defaults, which suit s-expressions
// that a `text_judge` reads. Any method may recurse, so wants with_deep_stack, and may throw
// InputError.
class InputKind {
 public:
  // With no `released` number it gets a new one.
  explicit InputKind(std::string_view file_extension, std::optional<Input> released = {});
  virtual ~InputKind() = default;

  const Input input;                 // for its properties
  const std::string_view extension;  // of its saved cases

  // Throws InputError unless the text is well formed.
  virtual void check(const Source& source) const = 0;
  // The text, with the smaller well-formed ones to try in its place.
  virtual rc::Shrinkable<std::string> shrinkable(std::string text) const = 0;

  virtual ReadInput read(const std::string& text, const oracle::Budgets& budgets,
                         const Host& host) const;
  virtual std::size_t size(const std::string& text) const;
  // A file as one text that stands alone, and can be shrunk and saved.
  virtual std::string print(const Source& source, bool fold_case) const;
  // Whether a file that is no saved case is of this kind.
  virtual bool recognizes(const Source& /*source*/) const { return false; }
  // An input on which only a tool that never works can fail. Empty if there is none.
  virtual std::string_view trivial() const { return {}; }

  // The words of its language, in order, for a report of those that no case had.
  virtual std::span<const std::string_view> vocabulary() const { return {}; }
  // The text with a few random edits, and still well formed. Empty if the kind cannot do that.
  virtual std::string varied(const std::string& /*text*/, Random& /*random*/) const { return ""; }

  // Whether two findings are likely to be one bug.
  virtual bool have_one_cause(const Counterexample& first, const Counterexample& second) const;
  // What two findings that are alike have in common.
  virtual std::string essence(const std::string& text) const { return text; }
  // May be null.
  virtual std::unique_ptr<Causes> causes() const { return nullptr; }

  // For `aam check`: the file with what is to be judged beside it, and the budgets for that.
  virtual Source with_examples(Source source, std::uint64_t /*seed*/) const { return source; }
  virtual oracle::Budgets budgets_for_files(const Limits& limits) const {
    return {.limits = limits};
  }
};

}  // namespace aam::properties
