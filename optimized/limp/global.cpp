// The analysis of a specification with one store, as chapter 3 has for Scheme.
//
// Idea. A state is stepped once, and again only when a cell that it read has grown. It then sees
// just the new terms of that cell, unless one of its rules has drawn on the cell twice.
//
// Invariant. When nothing is waiting, each step that the reference takes from a state, with this
// store, leads to a state and to cells that some here include.
#include <absl/container/flat_hash_set.h>

#include <deque>
#include <queue>

#include "aam/optimized/limp/engine.hpp"
#include "aam/optimized/limp/widening.hpp"

namespace aam::limp::fast {
namespace {

class GlobalAnalysis final : SharedCells {
 public:
  GlobalAnalysis(const Spec& spec, const Mode& mode, RecursionBudget& meter, bool wants_graph)
      : engine_(spec, mode, meter),
        heap_(engine_.heap),
        meter_(meter),
        has_intervals_(mode.integers != nullptr),
        wants_graph_(wants_graph),
        has_fired_(spec.rules.size()) {
    engine_.shared = this;
  }

  void run(const Term& input) {
    const Point given = heap_.from(State{input});
    for (const Move& move : engine_.start(given)) follow(move);
    while (!waiting_.empty() || !grown_.empty()) {
      if (waiting_.empty()) {
        pass_on(grown_.front());
        grown_.pop_front();
        continue;
      }
      const std::uint32_t next = waiting_.top().second;
      waiting_.pop();
      nodes_[next].is_waiting = false;
      step(next);
    }
  }

  void report(Exploration& found) {
    for (std::uint32_t rule = 0; rule < has_fired_.size(); ++rule) {
      if (has_fired_[rule] != 0) found.fired.insert(rule);
    }
    for (const Node& node : nodes_) {
      if (!node.has_moved) found.finals.insert(state_of(node));
      if (wants_graph_) found.nodes.push_back(state_of(node));
    }
    found.edges = std::move(edges_);
  }

 private:
  struct Node {
    Id term;
    Id time;
    bool is_waiting = false;
    bool has_moved = false;
  };
  struct Reader {
    std::uint32_t node;
    std::uint32_t seen;  // so many of the members
    bool reads_twice = false;
  };
  struct Cell {
    Ids members;
    absl::InlinedVector<Reader, 2> readers;
    Id all = TermHeap::kBottom;  // the choice among the members, if that has been made
    std::uint64_t last_rule = 0;
    bool has_grown = false;
  };

  Cell& cell_at(Id address) {
    if (address >= cell_numbers_.size()) cell_numbers_.resize(2 * std::size_t{address} + 1);
    if (cell_numbers_[address] == 0) {
      cells_.emplace_back();
      cell_numbers_[address] = static_cast<std::uint32_t>(cells_.size());
    }
    return cells_[cell_numbers_[address] - 1];
  }

  Id contents(Id address) override {
    if (address == news_.first) return news_.second;
    Cell& cell = cell_at(address);
    if (cell.all == TermHeap::kBottom) cell.all = heap_.choice(cell.members);
    return cell.all;
  }

  void wake(std::uint32_t node, std::uint32_t rank) {
    if (!std::exchange(nodes_[node].is_waiting, true)) waiting_.emplace(rank, node);
  }

  void store(Id address, Id term) {
    const auto [member, change] =
        held_[{address, engine_.outline(term, false)}].admit(heap_, {term, 0}, has_intervals_);
    if (change == Family::Change::kNone) return;
    Cell& cell = cell_at(address);
    cell.members.push_back(member.term);
    cell.all = TermHeap::kBottom;

    if (!cell.readers.empty() && !std::exchange(cell.has_grown, true)) grown_.push_back(address);
  }

  // States come in the order in which their families did, so a loop settles before what follows it.
  std::uint32_t follow(const Move& move) {
    for (const Write& write : move.delta.writes) {
      for (const Id term : heap_.members(write.contents)) store(write.address, term);
    }
    Family& family = states_[{move.time, engine_.outline(move.term, false)}];
    const auto [member, change] =
        family.admit(heap_, {move.term, static_cast<std::uint32_t>(nodes_.size())}, has_intervals_);
    if (change == Family::Change::kNone) return member.number;
    if (change == Family::Change::kAdded) {
      meter_.budget.add_state();
      nodes_.push_back({member.term, move.time});
    }
    nodes_[member.number].term = member.term;
    wake(member.number, family.first_number());
    return member.number;
  }

  void step(std::uint32_t from) {
    reads.clear();
    has_reused_an_answer = false;
    const Point point{nodes_[from].term, nodes_[from].time};
    const std::vector<Move>& moves = engine_.step(point);
    for (const Id address : reads) {
      rules_tried_ += address == TermHeap::kBottom ? 1 : 0;
      if (address == TermHeap::kBottom) continue;
      Cell& cell = cell_at(address);
      const auto [entry, is_new] =
          reader_numbers_.try_emplace(std::pair(address, from), cell.readers.size());
      if (is_new) cell.readers.push_back({from, static_cast<std::uint32_t>(cell.members.size())});
      cell.readers[entry->second].reads_twice |=
          std::exchange(cell.last_rule, rules_tried_) == rules_tried_ || has_reused_an_answer;
    }
    nodes_[from].has_moved |= !moves.empty();
    for (const Move& move : moves) {
      has_fired_[move.rule] = 1;
      const std::uint32_t to = follow(move);
      if (wants_graph_) edges_.insert({from, move.rule, to});
    }
  }

  // A step may add readers and members, so this goes by numbers.
  void pass_on(Id address) {
    Cell& cell = cell_at(address);
    cell.has_grown = false;
    for (std::size_t i = 0; i < cell.readers.size(); ++i) {  // NOLINT(modernize-loop-convert)
      const Reader reader = cell.readers[i];
      if (reader.seen == cell.members.size()) continue;
      cell.readers[i].seen = static_cast<std::uint32_t>(cell.members.size());
      if (!reader.reads_twice) {
        news_ = {address, heap_.choice(std::span(cell.members).subspan(reader.seen))};
        step(reader.node);
        news_ = {};
      }
      if (cell.readers[i].reads_twice) wake(reader.node, reader.node);
    }
  }

  // With the cells that it reaches.
  State state_of(const Node& node) {
    State state{heap_.to_term(node.term), heap_.to_term(node.time)};
    absl::flat_hash_set<Id> seen;
    for (std::vector<Id> pending = {node.term}; !pending.empty();) {
      const Id id = pending.back();
      pending.pop_back();
      if (heap_[id].is_plain || !seen.insert(id).second) continue;
      if (heap_.is(id, Kind::kLabel)) {
        state.store[heap_.to_term(id)] = {heap_.to_term(pending.emplace_back(contents(id))), true};
      } else {
        std::ranges::copy(heap_.parts(id), std::back_inserter(pending));
      }
    }
    return state;
  }

  using Ranked = std::pair<std::uint32_t, std::uint32_t>;

  Engine engine_;
  TermHeap& heap_;
  RecursionBudget& meter_;
  bool has_intervals_;
  bool wants_graph_;
  std::vector<Node> nodes_;
  std::deque<Cell> cells_;
  std::vector<std::uint32_t> cell_numbers_;                // by address, from 1
  absl::flat_hash_map<std::pair<Id, Id>, Family> states_;  // by time and outline
  absl::flat_hash_map<std::pair<Id, Id>, Family> held_;    // by address and outline
  absl::flat_hash_map<std::pair<Id, std::uint32_t>, std::size_t> reader_numbers_;
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> waiting_;
  std::deque<Id> grown_;
  std::pair<Id, Id> news_;  // a cell of which the step at hand sees only these terms
  std::uint64_t rules_tried_ = 0;
  std::vector<char> has_fired_;
  std::set<Exploration::Edge> edges_;
};

}  // namespace

Exploration explore_globally(const Spec& spec, const Mode& mode, const Term& input,
                             bool wants_graph) {
  const Spec eager = with_eager_lookups(spec);
  return explore_within_limits(mode, [&](Exploration& found, RecursionBudget& meter) {
    GlobalAnalysis analysis(eager, mode, meter, wants_graph);
    analysis.run(input);
    analysis.report(found);
  });
}

}  // namespace aam::limp::fast
