// The concrete semantics of the metalanguage, with its judgments, contexts and binders.
//
// Idea. One store is changed in place, and a log undoes the changes of a rule that does not apply.
// A step hands back what each rule wrote, so a run with one way on copies nothing.
//
// Invariant. A state has the successors that it has in the reference, but for implicit addresses
// and the numbers of the others. A relation has the reference's answers, in the same order.
#pragma once

#include <absl/functional/function_ref.h>

#include "aam/optimized/limp/direct/answer_table.hpp"
#include "aam/optimized/limp/direct/rule_index.hpp"

namespace aam::limp::direct {

using Slots = absl::InlinedVector<Ref, 16>;

struct Move {
  std::uint32_t rule;
  Ref term;
  absl::InlinedVector<std::pair<std::size_t, Ref>, 2> writes;

  void apply(Cells& cells) const {
    for (const auto& [address, contents] : writes) {
      if (address >= cells.size()) cells.resize(address + 1);
      cells[address] = contents;
    }
  }
};
using Moves = absl::InlinedVector<Move, 2>;

// Every member may throw LimitReached.
class Evaluator {
 public:
  Evaluator(const Spec& of, RecursionBudget& budget);

  const Spec& spec;
  RecursionBudget& meter;
  Terms terms;
  Cells cells;  // of the state at hand

  // If so, the number of each rule that fires is added to `fired`.
  bool records = false;
  std::vector<std::uint32_t> fired;
  // If so, the first variant that is made with a part of the wrong sort is noted.
  bool checks_sorts = false;
  std::optional<Remark> ill_sorted;
  const Expr* stuck = nullptr;  // the innermost expression that last had no value
  // The last call of a metafunction of the user's for which no clause applied.
  struct Call {
    std::uint32_t function;
    Refs operands;
  };
  std::optional<Call> without_clause;
  std::uint64_t most_steps = kUnlimited;  // of a -->*

  // Frees every term that is not kept, and forgets whatever a limit cut short.
  void reset();
  // Makes these the cells, whatever has been written since.
  void restore(Cells earlier) {
    cells = std::move(earlier);
    log_.clear();
  }
  // The first state, with its store in `cells`. Null if that is stuck.
  Ref start(Ref input);
  // It leaves `cells` as they were.
  Moves step(Ref term);

  Ref literal(std::uint32_t id) const { return literals_[id]; }
  bool match(const Pattern& pattern, Ref term, Slots& slots);
  bool match_parts(const Pattern& pattern, std::span<const Ref> parts, Slots& slots);
  // Null if it is stuck.
  Ref eval(const Expr& expr, Slots& slots);
  // One or none, unless it is relational.
  Refs values(const Expr& expr, Slots& slots);
  // The same, of a call, an operation or a native whose operands are known.
  Refs values(const Expr& expr, std::span<const Ref> operands);
  Ref call(std::uint32_t metafunction, std::span<const Ref> operands);
  // The same, of a call whose operands may have unknowns in them. Nothing if its values depend on
  // those, or take more than so much work: to give up on an endless call costs less than to throw.
  std::optional<Refs> values_despite_unknowns(const Expr& call, std::span<const Ref> operands,
                                              std::uint64_t most_work);

  enum class Outcome : std::uint8_t { kNone, kStuck, kDone };
  // Calls `is_done` with the slots of each solution of the clauses, until that says so.
  Outcome solve(std::span<const Clause> clauses, Slots& slots, absl::FunctionRef<bool()> is_done);
  bool holds(std::span<const Clause> clauses, Slots& slots) {
    return solve(clauses, slots, [] { return true; }) == Outcome::kDone;
  }

 private:
  struct Change {
    std::size_t address;
    Ref before;
    bool is_new;
  };

  void write(std::size_t address, Ref contents);
  void undo(std::size_t mark);
  void note(const Rule& rule);
  Ref finish(const Expr& expr, std::span<const Ref> parts);
  Ref operate(const Operation& operation, std::span<const Ref> parts);
  Ref on_table(TableOperation operation, std::span<const Ref> parts);
  Ref native(Native which, std::span<const Ref> parts);
  Ref plug(Ref context, Ref term);
  void check_sorts(const Expr& expr, std::span<const Ref> parts);
  Refs answers(std::uint32_t relation, std::span<const Ref> operands);
  void derive(std::uint32_t relation, std::span<const Ref> operands, Refs& found);
  Refs final_states(Ref term);
  bool is_given_up() { return needs_unknown_ |= meter.all_work() > gives_up_at_; }
  // Notes that a match failed on this term. It gives false.
  bool refused(Ref term) {
    needs_unknown_ |= term->tag >= Node::kUnknown;
    return false;
  }

  std::vector<Ref> literals_;
  RuleIndex reductions_;
  std::vector<RuleIndex> clauses_;  // by metafunction
  AnswerTable table_;
  std::vector<Change> log_;
  // Most rules of a step take the same term apart with the same context.
  struct Remembered {
    std::uint32_t relation = 0;
    Ref operand = nullptr;
    Refs answers;
  } last_;
  bool is_stepping_ = false;
  std::uint64_t gives_up_at_ = kUnlimited;
  bool needs_unknown_ = false;  // what is being computed has looked at one, and is of no use
};

// As abstract::explore does under fresh allocation, for an example that is an input.
Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example);

}  // namespace aam::limp::direct
