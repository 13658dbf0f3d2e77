// Temporal contracts, hash-consed and simplified. Every law that is used keeps both denotations,
// and together they make ⊥ the only contract whose partial denotation is empty.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <deque>
#include <set>
#include <tuple>

#include "aam/reference/shared/contracts/temporal.hpp"

namespace aam::contracts {

class DerivativePool {
 public:
  using Id = std::uint32_t;
  using Ids = absl::InlinedVector<Id, 4>;
  static constexpr Id kNothing = 0;
  static constexpr Id kEverything = 1;
  static constexpr Id kEmpty = 2;

  struct Node {
    Contract::Form form;
    const Pattern* action;
    Ids parts;
    bool is_nullable;
  };

  DerivativePool();
  DerivativePool(const DerivativePool&) = delete;
  DerivativePool& operator=(const DerivativePool&) = delete;

  const Node& operator[](Id id) const { return nodes_[id]; }
  std::size_t size() const { return nodes_.size(); }

  Id add(const Contract& contract);
  Contract to_contract(Id id) const;

  Id sequence(Id first, Id second);
  Id negation(Id inner);
  // A union or an intersection.
  Id combine(Contract::Form form, const Ids& parts);
  // Puts values in the place of the variables.
  Id substitute(Id id, Env env);

 private:
  Id simplified(Contract::Form form, const Pattern& action, const Ids& parts);
  Id intern(Contract::Form form, Ids parts, const Pattern* action = nullptr);

  std::deque<Node> nodes_;
  std::set<Pattern> actions_;
  absl::flat_hash_map<std::tuple<Contract::Form, const Pattern*, Ids>, Id> ids_;
};

}  // namespace aam::contracts
