#include "aam/optimized/contracts/event_values.hpp"

#include "aam/reference/shared/contracts/temporal_term.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::contracts {

bool EventValues::catch_up(World& world) {
  if (std::exchange(collections_, world.collections) == world.collections) return false;
  places_.clear();
  survivors_.clear();
  numbered_then_ = numbered_;
  for (std::size_t i = 0; i < known_.size(); ++i) {
    if (world.weakly_held[i] == Datum::undefined()) continue;
    const std::size_t place = places_.size();
    survivors_.insert((known_[place] = known_[i]).number);
    places_[(world.weakly_held[place] = world.weakly_held[i]).bits()] = place;
  }
  known_.resize(places_.size());
  world.weakly_held.resize(places_.size());
  return true;
}

auto EventValues::entry_for(World& world, Datum value) -> Known& {
  const auto [entry, is_new] = places_.try_emplace(value.bits(), known_.size());
  if (!is_new) return known_[entry->second];
  world.weakly_held.push_back(value);
  return known_.emplace_back();
}

void EventValues::add_wrapper(World& world, Datum wrapper, Datum label, std::size_t arity) {
  entry_for(world, wrapper) = {0, arity, label};
}

std::optional<std::size_t> EventValues::arity_of(Datum wrapper) const {
  const auto found = places_.find(wrapper.bits());
  return found == places_.end() ? std::nullopt : known_[found->second].arity;
}

void EventValues::make_room_for(const std::string& contract) {
  if (contract.find("(cons") != std::string::npos) room_ = std::max(room_, contract.size() / 8);
}

Data EventValues::data(World& world, Datum value, bool is_exact) {
  std::size_t room = room_;
  return data(world, value, is_exact, room);
}

Data EventValues::data(World& world, Datum value, bool is_exact, std::size_t& room) {
  // Each value that a monitor has bound makes every event dearer, until it is known to be dead.
  constexpr std::size_t kCostOfABinding = std::size_t{1} << 16U;
  if (value.is_fixnum()) return {.text = std::to_string(value.as_fixnum())};
  if (value.is_null() || value == Datum()) return {.text = value.is_null() ? "'()" : "(void)"};
  if (value.is(Type::kString)) return atom_of(limp::scalar_of({.atom = value}));
  if (contains(types::kScalar, value.type()))
    return {.text = (value.is(Type::kSymbol) ? "'" : "") + write(value)};
  if (value.is_pair()) {
    if (room == 0) return {.text = is_exact ? "... " + write(value) : "..."};
    Data pair{Data::Kind::kCons};
    --room;
    for (const Datum part : value.slots()) pair.parts.push_back(data(world, part, is_exact, room));
    return pair;
  }
  Known& known = entry_for(world, value);
  if (known.number == 0) {
    known.number = ++numbered_;
    if (is_exact) world.press(kCostOfABinding);
  }
  return {Data::Kind::kFunction, known.arity ? known.label.as_symbol() : "", known.number};
}

}  // namespace aam::contracts
