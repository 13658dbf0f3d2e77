// Names and their scopes, by a specification's define-binders.
//
// A *use* is a variant such as (var x). Each kind of use has names of its own.
#pragma once

#include "aam/optimized/limp/direct/terms.hpp"

namespace aam::limp::direct {

class Binding {
 public:
  Binding(Terms& terms, RecursionBudget& meter) : terms_(terms), meter_(meter) {}

  bool is_use(Ref term) const;
  bool is_free(Ref use, Ref term);
  // Of one use, or of a list of uses by a list of terms, all at once. Null if they are not that. A
  // binder is renamed only where it would capture a name of a replacement.
  Ref substitute(Ref term, Ref uses, Ref replacements);
  // The same for any two terms that differ only in their bound names.
  Ref canonical(Ref term) { return canonical(term, 0); }
  // The symbol, or failing that the symbol with a number, that is in none of the terms.
  Ref fresh(Ref symbol, std::span<const Ref> avoided);

 private:
  struct Replacement {
    Ref use;
    Ref term;
  };
  using Replacements = absl::InlinedVector<Replacement, 2>;

  Ref substitute(Ref term, const Replacements& replacements);
  Ref without_capture(Ref term, const Replacements& replacements);
  bool binds(Ref term, std::size_t field, Ref use);
  bool mentions(Ref term, Ref symbol);
  // With another name for the binder's name number `index`.
  Ref renamed(Ref term, const Binder& binder, std::size_t index, Ref symbol);
  Ref canonical(Ref term, int depth);

  Terms& terms_;
  RecursionBudget& meter_;
};

}  // namespace aam::limp::direct
