// A map from the reference's states, frames or values. These are slow to compare, so it compares
// only those that agree in all that is quick to hash.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <map>

#include "aam/reference/scheme/state.hpp"

namespace aam::oracle::certifier {

inline std::uint64_t digest(const std::optional<reference::Address>& address) {
  return address ? reference::Rank()(*address) : 0;
}

inline std::uint64_t digest(const reference::scheme::Moment& now) {
  std::uint64_t all = digest(now.handler);
  for (const Label site : now.time) all = mix(all, site);
  return all;
}

inline std::uint64_t digest(const reference::scheme::Kont& kont) {
  return kont ? mix(kont->expr, kont->index, digest(kont->now)) : 0;
}

inline std::uint64_t digest(const reference::scheme::Value& value) {
  using namespace reference::scheme;
  return std::visit(
      Overloaded{[](Datum datum) { return datum.bits(); },
                 [](Atom atom) { return mix(static_cast<std::uint64_t>(atom.type), atom.id); },
                 [](const Object& object) {
                   return mix(object.site,
                              object.fields.empty() ? 0 : reference::Rank()(object.fields[0]));
                 },
                 [](const Closure& closure) { return mix(closure.lambda); },
                 [](const Continuation& jump) { return reference::Rank()(jump.konts); }},
      value);
}

inline std::uint64_t digest(const reference::scheme::Context& context) {
  if (const auto* state = std::get_if<reference::scheme::Eval>(&context))
    return mix(state->expr, digest(state->now), digest(context.meta));
  const auto& state = std::get<reference::scheme::Apply>(context);
  return mix(state.site, digest(state.callee), digest(state.now), digest(context.meta));
}

template <typename Key, typename Mapped>
class StateMap {
 public:
  // As std::map::try_emplace. An entry stays where it is.
  template <typename Given>
  auto try_emplace(Given&& key) {
    auto& alike = by_digest_[digest(key)];
    const auto [entry, is_new] = alike.try_emplace(std::forward<Given>(key));
    return std::pair(&*entry, is_new);
  }

 private:
  absl::flat_hash_map<std::uint64_t, std::map<Key, Mapped>> by_digest_;
};

}  // namespace aam::oracle::certifier
