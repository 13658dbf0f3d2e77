// What a bisimulation looks at: a state with the differences that do not matter taken out.
#pragma once

#include <cstdint>
#include <vector>

#include "aam/oracle/tracing/tracer.hpp"

namespace aam::oracle {

// Under fresh allocation every normalizer also renames addresses, in the order in which it meets
// them, and makes the one choice that a lazy machine has put off. All but the first need fresh
// allocation.
enum class Focus : std::uint8_t {
  kWholeState,
  kStackInline,  // each continuation address is replaced by the continuation
  kAllInline,    // and each value address by the value
  kUnloaded,     // a machine for the λ-calculus becomes the term that it is reducing
};

class StateNormalizer {
 public:
  StateNormalizer(Terms& terms, Focus focus, bool is_fresh)
      : terms_(terms), focus_(focus), is_fresh_(is_fresh) {}

  Term state(Term context, const TermStore& store);
  // Sorted. Give it the changes that came with the last state.
  Changes changes(Changes raw, const TermStore& store);

 private:
  Term look(Term term, const TermStore& store);
  Term look_at_address(Term address, const TermStore& store);
  Term substitute(Label expr, Term env, const TermStore& store);
  bool is_inlined(Term storable) const;

  template <typename Compute>
  Term once(Term term, const Compute& compute);

  Terms& terms_;
  Focus focus_;
  bool is_fresh_;
  std::vector<std::optional<Term>> seen_;  // by term
  std::uint32_t addresses_named_ = 0;
};

}  // namespace aam::oracle
