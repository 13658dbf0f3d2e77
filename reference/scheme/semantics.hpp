// The Scheme machine in the form that the harness takes.
#pragma once

#include <memory>

#include "aam/reference/scheme/rules.hpp"
#include "aam/reference/shared/machine/term.hpp"

namespace aam::reference::scheme {

class Semantics {
 public:
  using State = scheme::State;

  Semantics(const Program& program, const Allocator& allocator, World& world, bool is_p4f = false)
      : delta_(allocator.is_fresh() ? concrete_delta(program, world)
                                    : abstract_delta(program, allocator)),
        parameters_{program, allocator, *delta_, is_p4f} {}

  Transition inject() const { return {Rule::kStart, scheme::inject(parameters_.program)}; }
  Transitions step(const State& state) const { return scheme::step(parameters_, state); }
  Atom atom_of(const Value& value) const { return scheme::atom_of(parameters_.program, value); }
  Summary summarize(const Context& context) const;

  struct Viewer {
    Viewer(const Semantics& /*semantics*/, Terms& into) : terms(into) {}
    Term operator()(const Value& value) const;
    Term operator()(const Kont& kont) const;
    Term operator()(const Context& context) const;
    Terms& terms;
  };

 private:
  std::unique_ptr<Delta> delta_;
  Parameters parameters_;
};

struct P4f : Semantics {
  P4f(const Program& program, const Allocator& allocator, World& world)
      : Semantics(program, allocator, world, /*is_p4f=*/true) {}
};

}  // namespace aam::reference::scheme
