// Figures 45 and 46.
#include "aam/reference/contracts/semantics.hpp"

namespace aam::contracts {
namespace {

// What the pattern adds to the environment. Each part sees only the environment of the whole.
std::optional<Env> bindings(const Pattern& pattern, const Data& data, const Env& env) {
  using enum Pattern::Form;
  const auto when = [](bool holds) { return holds ? std::optional(Env()) : std::nullopt; };
  switch (pattern.form) {
    case kAny: return Env();
    case kNone: return std::nullopt;
    case kLabel: return when(data.kind == Data::Kind::kFunction && data.text == pattern.name);
    case kNot: return when(!bindings(pattern.parts[0], data, env));
    case kBinder: return Env{{pattern.name, data}};
    case kVariable: return when(env.at(pattern.name) == data);
    case kValue: return when(pattern.value == data);
    case kConstructed: break;
  }
  if (pattern.value.kind != data.kind || pattern.parts.size() != data.parts.size())
    return std::nullopt;
  Env all;
  for (std::size_t i = 0; i < data.parts.size(); ++i) {
    std::optional<Env> more = bindings(pattern.parts[i], data.parts[i], env);
    if (!more) return std::nullopt;
    all.merge(*more);
  }
  return all;
}

}  // namespace

std::optional<Env> match(const Pattern& pattern, const Data& data, const Env& env) {
  std::optional<Env> added = bindings(pattern, data, env);
  if (added) added->insert(env.begin(), env.end());
  return added;
}

}  // namespace aam::contracts
