// What the reference machines have in common: a state is a context and a store.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "aam/reference/shared/machine/run.hpp"
#include "aam/reference/support/address.hpp"

namespace aam::reference {

template <typename ContextType, typename StoreType>
struct StateOf {
  using Context = ContextType;
  using Store = StoreType;

  Context context;
  Store store;
  auto operator<=>(const StateOf&) const = default;
};

// The state after an error, where the dissertation's machines are simply stuck.
struct Fault {
  Failure failure;
  std::string message = {};  // in a concrete run
  auto operator<=>(const Fault&) const = default;
};

template <typename State>
struct TransitionTo {
  Rule rule;
  State next;
  // For the facts: the variables that the step wrote, and the expressions that it went through
  // without a state for each.
  std::vector<std::pair<VariableId, Address>> bound = {};
  std::vector<Label> passed = {};
  std::optional<std::pair<Label, Atom>> called = {};  // if no state before the step shows that
  // A binding is a fact even if it is garbage at once.
  std::optional<typename State::Store> uncollected = {};
};

// What a context says about the program.
struct Summary {
  std::optional<Label> evaluates = {};
  std::optional<std::pair<Label, Atom>> calls = {};
  bool takes_fuel = false;  // it is a call that --fuel counts under fresh allocation
  std::optional<Atom> answer = {};
  Datum concrete_answer = {};
  const Fault* fault = nullptr;
};

}  // namespace aam::reference
