// States in a neutral form, so that a judge can compare machines that share no data structure.
// Terms are hash-consed: two from one table are equal exactly if they are the same number.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "aam/reference/shared/machine/allocator.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam {

enum class Term : std::uint32_t {};

// A term is a head, a number and parts. The comments give the number, then [the parts].
enum class Head : std::uint8_t {
  kNumber,   // n
  kList,     // [any]
  kTime,     // the permissions denied [call sites]
  kAddress,  // the packed slot [index, time]
  kBinding,  // variable [address, or value]
  kEnv,      // [bindings, by variable]

  kAtom,          // the packed atom
  kDatum,         // a concrete scalar: the hash of its text [atom]
  kObject,        // the packed atom [field addresses]
  kClosure,       // expression [env]
  kContinuation,  // site [address]
  kDelayed,       // the types let through [address]
  kChoice,        // [values]

  kHalt,
  kFrame,  // expression [index, env, list of operands, tail, time]

  kEval,      // expression [env, continuation, time]
  kContinue,  // [continuation, value]
  kApply,     // site [callee, list of arguments, continuation, time, flags]
  kAnswer,    // [value]
  kFault,     // site [kind]

  kUnder,  // [state, meta-continuation]

  // The λ-calculus machines of chapter 2.
  kVariable,     // variable
  kAbstraction,  // variable [body]
  kApplication,  // [operator, operand]
  kArgument,     // appL: call [operand, rest of the continuation]
  kFunction,     // appR: call [operator, rest of the continuation]
  kFocus,        // [control, continuation, and the time unless it is the first]

  // Chapter 4.
  kContext,  // an address in Ξ: expression [a number that tells it from others]
  kMarked,   // the permissions granted and denied [continuation]
  kPrompt,   // κ ∘ C: [continuation, meta-continuation]
};

class Terms {
 public:
  explicit Terms(const Program& of) : program(of) {}

  const Program& program;

  Term make(Head head, std::uint64_t number, std::span<const Term> parts);
  Term make(Head head, std::uint64_t number = 0, std::initializer_list<Term> parts = {}) {
    return make(head, number, std::span(parts));
  }

  Head head(Term term) const { return node(term).head; }
  std::uint64_t number(Term term) const { return node(term).number; }
  Label label(Term term) const { return static_cast<Label>(number(term)); }
  std::size_t arity(Term term) const { return node(term).arity; }
  Term part(Term term, std::size_t index) const { return parts_[node(term).first_part + index]; }
  // The term with each part replaced by what `change` makes of it.
  template <typename Change>
  Term rebuilt(Term term, const Change& change) {
    const std::size_t start = scratch_.size();
    for (std::size_t i = 0; i < arity(term); ++i) {
      const Term changed = change(part(term, i));
      scratch_.push_back(changed);
    }
    const Term made = make(head(term), number(term), std::span(scratch_).subspan(start));
    scratch_.resize(start);
    return made;
  }
  std::size_t size() const { return nodes_.size(); }
  // How often a term has been asked for, new or not: a measure of the work of looking at states.
  std::uint64_t requests() const { return requests_; }

  Term time(std::span<const Label> sites, Permissions denied = 0);
  Term address(Slot slot, std::span<const Label> sites);
  bool is_address(Term term) const {
    return head(term) == Head::kAddress || head(term) == Head::kContext;
  }
  Slot slot_of(Term address) const;
  Term atom(Atom atom);
  Term object(Atom atom, std::span<const Term> fields);
  // Of an atom, a datum or an object.
  Atom atom_of(Term value) const;
  // A concrete value other than a closure. What can be changed is known only by its atom.
  Term datum(Datum value);
  const std::string& text_of(Term datum) const { return texts_.at(number(datum)); }
  Term frame(Label expr, std::size_t index, Term env, std::span<const Term> operands, Term tail,
             Term time);
  Term apply(Label site, Term callee, std::span<const Term> arguments, Term kont, Term time,
             bool is_direct = true, bool repeats = false);
  Term fault(Failure failure);

 private:
  struct Node {
    std::uint64_t number;
    std::uint32_t hash;
    std::uint32_t first_part;
    std::uint32_t arity;
    Head head;
  };

  const Node& node(Term term) const { return nodes_[static_cast<std::size_t>(term)]; }
  void grow();

  std::uint64_t requests_ = 0;
  std::vector<Node> nodes_;
  std::vector<Term> parts_;
  std::vector<Term> scratch_;
  std::vector<std::uint32_t> table_;  // open addressing; a term's number plus one, or zero
  std::map<std::uint64_t, std::string> texts_;
};

}  // namespace aam
