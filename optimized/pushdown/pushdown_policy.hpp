// The policy of the CESIK*Ξ machine (Figure 16), with memoization (§4.5) and collection (§4.3.1).
//
// The frames of one body are a local continuation, kept in the state. Entering a body makes a
// context of the body, its environment and the store. Ξ says who called each context, and M what
// came of it. With collection, a context also has the addresses that its callers keep alive, which
// makes the collection exact, and so safe to memoize.
//
// A captured continuation names contexts, which name stores, so it cannot itself be in one. As in
// §4.4.2 the value is an address, and a table in the state says what was captured there. Contexts
// leave that table out, which is what makes them finite.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <vector>

#include "aam/optimized/pushdown/liveness.hpp"
#include "aam/reference/shared/machine/rule.hpp"

namespace aam::optimized {

struct PushdownFeatures {
  bool memoizes = true;
  bool collects = false;
};

class PushdownPolicy {
 public:
  struct State {
    StateId control;
    Stores stores;
  };
  struct Successor {
    Rule rule;
    State state;
  };

  PushdownPolicy(StateSpace& space, const Delta& delta, PushdownFeatures features)
      : space_(space), features_(features), liveness_(space, delta, stores_) {
    // Concrete data hides the closures in it, and a concrete run has no precision to gain.
    features_.collects &= !space.allocator.is_fresh();
  }

  std::vector<Successor> successors;  // for the driver to take
  // The age of Ξ, unless memoizing makes that irrelevant.
  std::uint32_t age = 1;

  const SharedStores& stores() const { return stores_; }
  Label start_of(std::uint32_t context) const { return contexts_[context].start; }

  void begin_step(Stores stores) { before_ = written_ = stores; }

  const IdSet& values_at(AddressId address) const { return read(before_.values, address); }
  const IdSet& konts_at(AddressId address) const { return read(before_.captured, address); }
  void join_values(AddressId address, const IdSet& more) {
    written_.values = stores_.join(written_.values, address, more);
  }
  void join_kont(AddressId address, KontId kont) {
    written_.captured = stores_.join(written_.captured, address, IdSet(kont));
  }
  void overwrite(AddressId address, ValueId value) {
    written_.values = stores_.overwrite(written_.values, address, IdSet(value));
  }
  Stores mark() const { return written_; }
  void rewind(Stores mark) { written_ = mark; }

  void emit(Rule rule, const Control& next) { add_successor(rule, next, written_); }

  AddressId keep(Slot /*slot*/, MomentId /*now*/, const IdSet& values) {
    return kImmediate | stores_.sets.id_of(values);
  }
  AddressId push(const Control& state) {
    return kImmediate | stores_.sets.id_of(IdSet(state.kont));
  }

  KontId enter(const Control& body) {
    // In §4.4.2 the callers of an application share a context, whichever resets they are under. No
    // other form has one there, so for any other body they are kept apart.
    Control start = body;
    if (space_.program[body.label()].as<Call>() == nullptr) start.extra = body.meta;
    const std::uint32_t context =
        call(start, features_.collects ? liveness_.of_kont(body.kont) : 0, {body.kont, kSameMeta});
    const KontId kont = space_.konts.id_of({.tail = context});
    if (features_.collects) liveness_.set_roots(kont, contexts_[context].roots);
    return kont;
  }

  std::uint32_t push_prompt(const Control& state) {
    const auto roots = features_.collects ? liveness_.unite(liveness_.of_kont(state.kont),
                                                            roots_of_meta(state.meta))
                                          : 0;
    return call(state, roots, {state.kont, state.meta});
  }

  template <typename Go>
  void leave(const Control& state, const Go& go) {
    const bool is_prompt = state.kont == kHalt;
    const std::uint32_t context = is_prompt ? state.meta : space_.konts[state.kont].tail;
    if (features_.memoizes) contexts_[context].results.push_back({state, before_});
    for (const Caller caller : contexts_[context].callers)
      go(is_prompt ? Rule::kPopPrompt : Rule::kReturn, returned(state, caller));
  }

 private:
  static constexpr std::uint32_t kSameMeta = kNone - 1;

  struct Caller {
    KontId kont;
    std::uint32_t meta;
  };
  struct Context {
    Label start;
    Liveness::Roots roots;
    std::vector<Caller> callers = {};                      // Ξ
    std::vector<std::pair<Control, Stores>> results = {};  // M
  };

  const IdSet& read(StoreId store, AddressId address) const {
    return (address & kImmediate) != 0 ? stores_.sets[address & ~kImmediate]
                                       : stores_.at(store, address);
  }

  Liveness::Roots roots_of_meta(std::uint32_t meta) const {
    return meta == kNone ? 0 : contexts_[meta].roots;
  }

  static Control returned(Control result, Caller caller) {
    result.kont = caller.kont;
    if (caller.meta != kSameMeta) result.meta = caller.meta;
    return result;
  }

  Stores collected(const Control& state, Stores stores) {
    return features_.collects ? liveness_.collect(state, roots_of_meta(state.meta), stores)
                              : stores;
  }

  void add_successor(Rule rule, const Control& next, Stores stores) {
    successors.push_back({rule, {space_.controls.id_of(next), collected(next, stores)}});
  }

  // Records a caller of the context that `state` begins. A caller that comes after some results is
  // given them at once, and one that comes before is in Ξ when they arrive, so none is missed.
  std::uint32_t call(const Control& state, Liveness::Roots roots, Caller caller) {
    const std::uint32_t unique = space_.allocator.is_fresh() ? number(contexts_.size()) : roots;
    // A reset can be the body of a function, and is then the start of two contexts.
    const std::uint32_t is_prompt = caller.meta == kSameMeta ? 0 : 0x80;
    const std::uint32_t id =
        context_ids_.id_of({state.head | is_prompt, state.subject, state.extra, state.moment,
                            collected(state, written_).values, unique});
    if (id == contexts_.size()) contexts_.push_back({state.label(), roots});
    if (!calls_.emplace(id, caller.kont, caller.meta).second) return id;
    contexts_[id].callers.push_back(caller);
    if (!features_.memoizes) ++age;
    for (const auto& [result, stores] : contexts_[id].results)
      add_successor(Rule::kRecall, returned(result, caller), stores);
    return id;
  }

  StateSpace& space_;
  PushdownFeatures features_;
  SharedStores stores_;
  Liveness liveness_;
  Stores before_;
  Stores written_;
  Interner<Key, KeyHash> context_ids_;
  std::vector<Context> contexts_;
  absl::flat_hash_set<std::tuple<std::uint32_t, KontId, std::uint32_t>> calls_;
};

}  // namespace aam::optimized
