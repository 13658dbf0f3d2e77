// Environments and times for the worklist machine.
//
// An address depends only on a variable and the time at which its lambda was entered. So ρ and t
// together are a list of times, one for each enclosing lambda, the last being now. A closure blanks
// the times that it has no free variable for, which merges only states that behave alike.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "aam/optimized/support/times.hpp"
#include "aam/reference/syntax/program.hpp"

namespace aam::optimized {

using ContextId = std::uint32_t;
inline constexpr ContextId kTopLevel = 0;

class Contexts {
 public:
  Contexts(const Program& program, const Allocator& allocator)
      : program_(program), times_(allocator), is_trivial_(allocator.depth() == 0) {
    if (!is_trivial_) contexts_.id_of({kFirstTime});
  }

  TimeId now(ContextId context) const {
    return is_trivial_ ? kFirstTime : contexts_[context].back();
  }
  TimeId time_of(VariableId variable, ContextId context) const {
    return is_trivial_ ? kFirstTime : contexts_[context][program_.variables()[variable].depth];
  }
  // What a closure of `lambda` keeps of the context.
  ContextId close(Label lambda, ContextId context) {
    return is_trivial_ ? kTopLevel : trim(lambda, context);
  }
  // The context of its body, when it is called from `site` at `time`.
  ContextId enter(ContextId closed, Label site, TimeId time) {
    if (is_trivial_) return kTopLevel;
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

  const Program& program_;
  Times times_;
  bool is_trivial_;
  Interner<Levels> contexts_;
  absl::flat_hash_map<Label, std::vector<bool>> levels_used_;
};

}  // namespace aam::optimized
