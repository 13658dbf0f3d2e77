// Program text as a tree that can be edited, for shrinking and mutation.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace aam::properties {

struct Sexp {
  std::string text;  // an atom as it is written, or the opening bracket of a list or vector
  std::vector<Sexp> items = {};

  bool is_compound() const { return text == "(" || text == "#("; }
  bool is_form(std::string_view keyword) const {
    return text == "(" && !items.empty() && items[0].text == keyword;
  }
  std::size_t size() const;
  // It and all within it, parents first.
  std::vector<Sexp*> subtrees();
};

// The forms of a program, as the items of one list. Throws SyntaxError.
Sexp read_sexp(const std::string& program, bool fold_case = false);
// One form to a line.
std::string program_text(const Sexp& forms);
// One form, with no line break after it.
std::string line_of(const Sexp& form);

}  // namespace aam::properties
