// A run's values, as a monitor sees them. Whatever has an identity gets a number, which follows it
// when the collector moves it.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "aam/reference/shared/contracts/temporal.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam::contracts {

class EventValues {
 public:
  // To be called before any other member. True if there has been a collection since the last time.
  bool catch_up(World& world);

  // Unless `is_exact`, what is past the first so many pairs is "...".
  Data data(World& world, Datum value, bool is_exact);
  // So that the patterns of this contract see all the pairs that they have.
  void make_room_for(const std::string& contract);

  void add_wrapper(World& world, Datum wrapper, Datum label, std::size_t arity);
  std::optional<std::size_t> arity_of(Datum wrapper) const;
  // As of the last collection.
  bool is_dead(const Data& data) const {
    return data.kind == Data::Kind::kFunction && data.identity <= numbered_then_ &&
           !survivors_.contains(data.identity);
  }

 private:
  struct Known {
    std::uint64_t number = 0;  // from its first event
    std::optional<std::size_t> arity;
    Datum label;
  };

  Known& entry_for(World& world, Datum value);
  Data data(World& world, Datum value, bool is_exact, std::size_t& room);

  std::vector<Known> known_;                                // as in World::weakly_held
  absl::flat_hash_map<std::uint64_t, std::size_t> places_;  // by the bits of the value
  absl::flat_hash_set<std::uint64_t> survivors_;
  std::uint64_t numbered_ = 0;
  std::uint64_t numbered_then_ = 0;
  std::uint64_t collections_ = 0;
  std::size_t room_ = 100;
};

}  // namespace aam::contracts
