// Programs for other Schemes to run.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/properties/scheme/vocabulary.hpp"

namespace aam::properties {

// The last line that a portable program prints, unless it raises an error.
inline constexpr std::string_view kEndOfProgram = "aam-done";

// A program in standard spelling, made to write its own result and then kEndOfProgram.
class Portable {
 public:
  // The subject must outlive this. Recurses, so wants with_deep_stack.
  explicit Portable(oracle::Subject& subject, bool fold_case = false);

  // Set if it is not to be run elsewhere. The rest then means nothing.
  std::optional<oracle::Verdict> refusal;
  std::string text;
  std::string bare_text;  // without what prints the result
  std::string output;     // what it should print
  bool ends_in_error = false;

  // The first form or primitive that it needs from outside the vocabulary.
  std::optional<std::string> first_outside(const Vocabulary& vocabulary) const;
  // Whether a Scheme that has the vocabulary might rightly print something else. A position is one
  // in `text`.
  outside::Strictness strictness(const Vocabulary& vocabulary) const;
  // The same for a report, where a position is one in the subject. An objection costs another run.
  outside::Strictness explained_strictness(const Vocabulary& vocabulary) const;
  // `text` as a program, whose run gave `output`.
  oracle::Subject& printer() const { return *printer_; }

  // Whether it can follow other programs in one file, and leaves nothing there that could change
  // them.
  bool can_share_a_process() const;
  // The text for such a file. The suffix ends each name that the program defines, so that none is
  // defined twice there, which would keep a compiler from inlining it. It may be printed too.
  struct Renamed {
    std::string imports;  // and libraries, which go at the start of the file
    std::string body;
  };
  Renamed renamed(std::string_view suffix) const;

 private:
  void make_it_print(bool prints_result);
  std::set<std::string> defined_names() const;

  oracle::Subject& subject_;
  bool fold_case_;
  Sexp forms_;     // without what prints the result
  Sexp printing_;  // those of `text`
  std::unique_ptr<oracle::Subject> printer_;
};

// With lambda for λ, and so on.
std::string in_standard_spelling(const std::string& program);

}  // namespace aam::properties
