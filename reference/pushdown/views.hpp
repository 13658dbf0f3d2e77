// The machines of this chapter with their tables in each state, as their theorems speak of them, in
// the form that the harness takes. To a judge a context is an address, and Ξ a part of the store.
#pragma once

#include <algorithm>

#include "aam/reference/pushdown/abstract_shift_reset.hpp"
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {

// Tells contexts apart without spelling out the stores in them.
template <typename Context>
class ContextNumbers {
 public:
  Term term(Terms& terms, const Context& context, Label site) {
    return terms.make(
        Head::kContext, site,
        {terms.make(Head::kNumber, numbers_.try_emplace(context, numbers_.size()).first->second)});
  }

 private:
  std::map<Context, std::size_t> numbers_;
};

class StackViewer {
 public:
  StackViewer(const Semantics& /*semantics*/, Terms& into) : terms(into) {}

  Terms& terms;

  Term operator()(NoStore /*never*/) const { return {}; }
  Term operator()(const Closure& closure) const { return view_closure(terms, closure); }
  Term operator()(const Kont& kont);
  Term operator()(const Context& context);
  // Sorted.
  Changes entries(const Tables& tables, const Context& context);

 private:
  ContextNumbers<Entry> contexts_;
};

class DelimitedViewer {
 public:
  DelimitedViewer(const delimited::Semantics& /*semantics*/, Terms& into) : terms(into) {}

  Terms& terms;

  Term operator()(NoStore /*never*/) const { return {}; }
  Term operator()(const delimited::Control& control);
  Term operator()(const delimited::Kont& kont);
  Term operator()(const delimited::Meta& meta);
  Term operator()(const delimited::Context& context);
  // Sorted. An approximate context is shown as holding the exact ones that it may be.
  Changes entries(const delimited::Tables& tables, const delimited::Context& context);

 private:
  Term entry(const delimited::Entry& shown);

  ContextNumbers<std::variant<delimited::Entry, delimited::Prompt>> contexts_;
};

template <typename Machine>
struct Extended : Machine::Point::Store {
  typename Machine::Tables tables;
  typename Machine::Point::Context context;  // for its χ
};

template <typename Viewer, typename Machine>
Changes changes_between(Viewer& viewer, const Extended<Machine>& before,
                        const Extended<Machine>& after) {
  using Plain = const typename Machine::Point::Store&;
  Changes changes =
      reference::changes_between(viewer, static_cast<Plain>(before), static_cast<Plain>(after));
  std::ranges::set_difference(viewer.entries(after.tables, after.context),
                              viewer.entries(before.tables, before.context),
                              std::back_inserter(changes));
  return changes;
}

template <typename Machine, typename View>
class Threaded : public Machine {
 public:
  using Machine::Machine;
  struct State {
    using Store = Extended<Machine>;
    typename Machine::Point::Context context;
    Store store;
  };
  using Viewer = View;

  TransitionTo<State> inject() const { return {Rule::kStart, {this->initial().context, {}}}; }

  std::vector<TransitionTo<State>> step(const State& state) const {
    std::vector<TransitionTo<State>> next;
    for (const auto& move : Machine::step({state.context, state.store}, state.store.tables)) {
      next.push_back(
          {move.rule,
           {move.next.context, {move.next.store, state.store.tables, move.next.context}}});
      next.back().next.store.tables.join(move.additions);
    }
    return next;
  }
};

}  // namespace aam::reference::pushdown
