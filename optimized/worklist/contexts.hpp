// Environments and times for the worklist machine.
//
// An address depends only on a variable and the time at which its lambda was entered. So ρ and t
// together are a list of times, one for each enclosing lambda, the last being now. A closure blanks
// the times that it has no free variable for, which merges only states that behave alike.
// With flat closures all those times are one, and a context is that time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "aam/optimized/support/copied_variables.hpp"
#include "aam/optimized/support/times.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::optimized {

using ContextId = std::uint32_t;
inline constexpr ContextId kTopLevel = 0;

class Contexts {
 public:
  // `are_addresses`: P4F makes addresses of them, which must then be those of the reference.
  Contexts(const Program& program, const Allocator& allocator, bool are_addresses)
      : program_(program),
        times_(allocator),
        copied_(program, allocator),
        is_flat_(allocator.has_flat_closures()),
        is_linked_(allocator.depth() > 0 && !is_flat_) {
    if (is_linked_) contexts_.id_of({kFirstTime});
    if (is_linked_ && are_addresses) mark_levels_in_scope();
  }

  TimeId now(ContextId context) const { return is_linked_ ? contexts_[context].back() : context; }
  TimeId time_of(VariableId variable, ContextId context) const {
    if (is_linked_) return contexts_[context][program_.variables()[variable].depth];
    return copied_.is_shared(variable) ? kFirstTime : context;
  }
  // The variables that entering a closure of `lambda` copies from its context to the body's.
  std::span<const VariableId> copied_by(Label lambda) {
    return is_flat_ ? copied_.of(lambda) : std::span<const VariableId>();
  }
  // What a closure of `lambda` keeps of the context.
  ContextId close(Label lambda, ContextId context) {
    if (is_linked_) return trim(lambda, context);
    return copied_by(lambda).empty() ? kTopLevel : context;
  }
  // The context of its body, when it is called from `site` at `time`.
  ContextId enter(ContextId closed, Label site, TimeId time) {
    if (!is_linked_) return times_.tick(site, time);
    Levels levels = contexts_[closed];
    levels.push_back(times_.tick(site, time));
    return contexts_.id_of(levels);
  }

 private:
  using Levels = absl::InlinedVector<TimeId, 6>;

  ContextId trim(Label lambda, ContextId context) {
    Levels levels = contexts_[context];
    auto [used, is_new] = levels_used_.try_emplace(lambda, levels.size());
    if (is_new) mark_levels(lambda, used->second);
    for (std::size_t level = 0; level < levels.size(); ++level) {
      if (!used->second[level]) levels[level] = kFirstTime;
    }
    return contexts_.id_of(levels);
  }

  void mark_levels(Label lambda, std::vector<bool>& used) const {
    const auto mark = [&](VariableId variable) {
      const std::uint32_t level = program_.variables()[variable].depth;
      if (level < used.size()) used[level] = true;
    };
    for (std::vector<Label> pending = {lambda}; !pending.empty();) {
      const Expr& expr = program_[pending.back()];
      pending.pop_back();
      if (const auto* reference = expr.as<Reference>()) mark(reference->variable);
      if (const auto* assign = expr.as<Assign>()) mark(assign->variable);
      for_each_child(expr, [&](Label child) { pending.push_back(child); });
    }
  }

  // A closure then keeps the time of each variable in its scope, free or not.
  void mark_levels_in_scope() {
    using Scope = std::vector<bool>;
    for (std::vector pending = {std::pair(program_.root(), Scope(1))}; !pending.empty();) {
      const Label label = pending.back().first;
      const Scope scope = std::move(pending.back().second);
      pending.pop_back();
      const Expr& expr = program_[label];
      if (const auto* lambda = expr.as<Lambda>()) {
        levels_used_[label] = scope;
        for (const Clause& clause : lambda->clauses)
          pending.emplace_back(clause.body, scope).second.push_back(!clause.parameters.empty());
        continue;
      }
      const auto* let = expr.as<Let>();
      const auto* letrec = expr.as<Letrec>();
      for_each_child(expr, [&](Label child) {
        Scope& inner = pending.emplace_back(child, scope).second;
        if ((let != nullptr && child == let->body) || expr.as<Shift>() != nullptr ||
            (letrec != nullptr && !letrec->variables.empty()))
          inner.back() = true;
      });
    }
  }

  const Program& program_;
  Times times_;
  CopiedVariables copied_;
  bool is_flat_;
  bool is_linked_;
  Interner<Levels> contexts_;
  absl::flat_hash_map<Label, std::vector<bool>> levels_used_;
};

}  // namespace aam::optimized
