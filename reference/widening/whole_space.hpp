// §3.3.2: one store for all states, and every context stepped again in every pass.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace aam::reference {

// Computes the least (C, σ) that holds the first state and is closed under the relation of §3.3.2.
//
// A pass adds each successor to C and σ as it finds it, and so goes on to step it. That does not
// change the least fixed point of a monotone relation. The last pass changes nothing, so it is that
// relation exactly.
template <typename Semantics>
class WholeSpace {
 public:
  using State = typename Semantics::State;
  using Context = typename State::Context;
  using Store = typename State::Store;

  WholeSpace(Semantics& semantics, const auto& observe) : semantics_(semantics) {
    add(nullptr, semantics.inject(), observe);
  }

  // All of C, until a pass changes nothing.
  std::vector<std::reference_wrapper<const Context>> frontier;

  void advance(const auto& observe) {
    const Store store_before = store_;
    const std::size_t contexts_before = contexts_.size();
    for (std::size_t stepped = 0; stepped < frontier.size();) {
      const Context& context = frontier[stepped++];
      for (const auto& transition : semantics_.step(State{context, store_}))
        add(&context, transition, observe);
    }
    if (contexts_.size() == contexts_before && store_ == store_before) frontier.clear();
  }

  const Store& store() const { return store_; }
  std::span<const Store> history() const { return {}; }
  std::optional<std::uint64_t> timestamp() const { return std::nullopt; }

 private:
  void add(const Context* from, const auto& transition, const auto& observe) {
    observe(from, transition);
    store_.join(transition.next.store);
    if (const auto [context, is_new] = contexts_.insert(transition.next.context); is_new)
      frontier.emplace_back(*context);
  }

  Semantics& semantics_;
  std::set<Context> contexts_;
  Store store_;
};

}  // namespace aam::reference
