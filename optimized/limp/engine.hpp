// The step function of the metalanguage, made fast.
//
// Idea. Where the reference passes sets of results about, this backtracks: each function calls its
// continuation once for each way on. Metavariables are slots that the next way overwrites, and a
// step gives deltas to the store and copies none.
//
// Invariant. Whenever a function calls its continuation, the slots, the refinement and the writes
// so far are one of the results that the reference has for the same expression. Each of those
// results gets such a call, so a state has the same successors here as there.
#pragma once

#include <absl/container/node_hash_map.h>
#include <absl/functional/function_ref.h>

#include <optional>

#include "aam/optimized/limp/heap.hpp"
#include "aam/optimized/limp/rule_tree.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp::fast {

using Choices = absl::InlinedVector<std::pair<Id, Id>, 2>;  // a refinement, sorted

struct Write {
  Id address;
  Id contents;
  bool keeps_old;  // a weak change; otherwise strong, or if used a reset
  bool is_used;
  bool operator==(const Write&) const = default;
  template <typename H>
  friend H AbslHashValue(H h, const Write& w) {
    return H::combine(std::move(h), w.address, w.contents, w.keeps_old, w.is_used);
  }
};

struct Delta {
  Choices choices = {};
  absl::InlinedVector<Write, 3> writes = {};  // in the order of their addresses
  bool operator==(const Delta&) const = default;
  template <typename H>
  friend H AbslHashValue(H h, const Delta& d) {
    return H::combine(std::move(h), d.choices, d.writes);
  }
};

struct Move {
  std::uint32_t rule;
  Id term;
  Id time;
  Delta delta;
  bool operator==(const Move&) const = default;
};

// One store for all points, in which every address stands for several locations.
class SharedCells {
 public:
  virtual ~SharedCells() = default;
  virtual Id contents(Id address) = 0;

  // Each time that the last step drew on a cell, with kBottom before each rule.
  std::vector<Id> reads;
  // A remembered answer of a metafunction draws on its cells again, with no read to show for it.
  bool has_reused_an_answer = false;
};

class Engine {
 public:
  Engine(const Spec& spec, const Mode& mode, RecursionBudget& meter);

  std::vector<Point> inject(const Example& example);
  // In the order of the rules. Valid until the next step.
  const std::vector<Move>& step(const Point& point);
  // The moves of define-input.
  const std::vector<Move>& start(const Point& input);
  // Makes the point that was stepped into its successor.
  void advance(Point& point, const Move& move);
  // Frees the cells that the point cannot reach, and clears weak references to them.
  void collect(Point& point);

  // The term without its integers, but for counters. `drops_stack` takes out the rest of each
  // stack.
  Id outline(Id term, bool drops_stack);

  TermHeap heap;
  SharedCells* shared = nullptr;  // if there is one, the cells of a point do not count

 private:
  using Slots = absl::InlinedVector<Id, 12>;
  using Then = absl::FunctionRef<void(const Delta&)>;
  using Take = absl::FunctionRef<void(Id, const Delta&)>;
  using Pairs = std::set<std::pair<Id, Id>>;
  struct Comparison {
    std::map<Choices, Pairs> equal = {};
    std::set<Choices> unequal = {};
  };
  struct Answers {
    std::vector<std::pair<Id, Delta>> all;
    std::uint32_t round = 0;  // the last in which the call was made
    bool is_open = false;
  };
  enum class Answer : std::uint8_t { kYes, kNo, kDepends };

  // memory.cpp
  static const Write* written(Id address, const Delta& delta);
  Id before(Id address, const Delta& delta) const;
  bool is_used(Id address) const {
    return shared != nullptr || point_->cells.find(address)->is_used;
  }
  void note_read(Id address) const {
    if (shared != nullptr) shared->reads.push_back(address);
  }
  Id contents(Id address, const Delta& delta);
  void choose(Id term, const Delta& delta, Take take);
  void resolve(Id term, const Delta& delta, Take take);
  void fetch(Id address, Lookup modality, const Delta& delta, Take take);
  Ids keys_in(const Keys& keys, const Slots& slots) const;
  Id alloc(const Expr& site, std::uint32_t index, const Field& field, const Slots& slots,
           Delta& delta);
  void update(Id address, Id value, Delta& delta);
  std::uint64_t next_fresh(const Delta& delta) const;
  Id tick(const Rule& rule, const Slots& slots, const Delta& delta);
  Id undelay(Id term, const Delta& delta);

  // collector.cpp
  bool is_weak(Id term, std::size_t index) const;
  Id without_dead_references(Id term, const Cells& live);

  // matcher.cpp
  void compare(Id left, Id right, Pairs pairs, const Delta& delta, Comparison& into);
  void equal(Id left, Id right, const Delta& delta, Then yes, Then no);
  Answer match_at_once(const Pattern& pattern, Id term, Slots& slots, const Delta& delta);
  Answer match_shape(const Pattern& pattern, Id term, Slots& slots, const Delta& delta);
  void match_each_way(const Pattern& pattern, Id term, Slots& slots, const Delta& delta, Then yes,
                      Then no);
  void match_parts(const Pattern& pattern, std::size_t index, Id term, Slots& slots,
                   const Delta& delta, Then yes, Then no);
  void match(const Pattern& pattern, Id term, Slots& slots, const Delta& delta, Then yes, Then no);
  void match_whole(const Pattern& pattern, Id term, Slots& slots, const Delta& delta, Then yes,
                   Then no);
  void split_for(std::span<const limp::Comparison> comparisons, Slots& slots, const Delta& delta,
                 Then yes);

  // engine.cpp
  void eval(const Expr& expr, Slots& slots, const Delta& delta, Take take);
  void eval_parts(const Expr& expr, Ids& parts, std::size_t index, Slots& slots, const Delta& delta,
                  Take take);
  void resolve_parts(const Expr& expr, const Ids& given, Ids& parts, std::size_t index,
                     const Delta& delta, Take take);
  void finish(const Expr& expr, const Ids& parts, const Slots& slots, const Delta& delta,
              Take take);
  void operate(const Expr& expr, const Ids& parts, const Delta& delta, Take take);
  void on_table(TableOperation operation, const Ids& parts, const Delta& delta, Take take);
  void eval(std::span<const Clause> clauses, Slots& slots, const Delta& delta, Then yes, Then no);
  const Answers& answers(std::uint32_t metafunction, Id whole, const Delta& delta);
  void call(std::uint32_t metafunction, Id whole, const Delta& delta, Take take);
  void fire(const Rule& rule, std::uint32_t number);
  std::span<const std::uint32_t> candidates(std::size_t tree, Id term);

  const Spec& spec_;
  const Mode& mode_;
  RecursionBudget& meter_;
  std::vector<Id> literals_;
  std::vector<std::optional<RuleTree>> trees_;  // by metafunction, and last the reductions
  std::array<std::vector<Id>, 2> outlines_;
  const Point* point_ = nullptr;
  std::vector<Move> moves_;
  bool has_delayed_ = false;

  absl::node_hash_map<std::pair<Id, Delta>, Answers> calls_;
  std::uint32_t round_ = 0;  // zero outside any call
  bool is_cyclic_ = false;
  bool has_grown_ = false;

  std::vector<std::uint32_t> marks_;  // by term: the last collection that reached it
  std::uint32_t mark_ = 0;
  std::vector<Id> pending_;
};

// The least set of states, with one store, that is closed under the rules, but for widening.
Exploration explore_globally(const Spec& spec, const Mode& mode, const Term& input,
                             bool wants_graph);

// As abstract::step and abstract::explore.
std::set<Successor> step(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                         const State& state);
Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example);

}  // namespace aam::limp::fast
