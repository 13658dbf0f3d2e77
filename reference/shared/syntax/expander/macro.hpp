// syntax-rules (R5RS §4.3.2), with the extensions of R7RS: a chosen ellipsis, `_`, patterns after
// an ellipsis, and the (... template) escape.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "aam/reference/shared/syntax/expander/scope.hpp"

namespace aam {

// Where expansions are built, and how much more work they may take.
struct MacroWorkspace {
  SyntaxPool pool;
  std::deque<Renaming> renamings;
  std::int64_t work_left = 0;
  std::uint64_t work_since_check = 0;  // of the deadline

  // Throws SyntaxError, blaming `use`, once the work is used up.
  void spend(std::uint64_t work, const Syntax& use);
};

class Macro {
 public:
  // `rules` is the whole (syntax-rules ...) form. Both members throw SyntaxError.
  Macro(const Syntax& rules, const Scope& scope);
  Macro(const Macro&) = delete;
  Macro& operator=(const Macro&) = delete;
  ~Macro();

  const Syntax& expand(const Syntax& use, const Scope& use_scope, MacroWorkspace& workspace) const;

  struct Rule;

 private:
  const Scope& scope_;
  std::vector<Rule> rules_;
};

}  // namespace aam
