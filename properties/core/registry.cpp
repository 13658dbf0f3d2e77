#include "aam/properties/core/registry.hpp"

#include <fnmatch.h>
#include <algorithm>
#include <iterator>
#include <stdexcept>

namespace aam::properties {

namespace {

bool is_negative(const std::string& glob) { return glob.starts_with('!'); }

bool matches(const std::string& glob, const std::string& name) {
  return glob == name || fnmatch(&glob[is_negative(glob) ? 1 : 0], name.c_str(), 0) == 0;
}

std::deque<Property>& registry() {
  static std::deque<Property> all = [] {
    std::deque<Property> found;
    for (const Topic& topic : topics())
      std::ranges::move(topic.properties(), std::back_inserter(found));
    return found;
  }();
  return all;
}

}  // namespace

std::vector<Allocator> Property::allocators_given(const std::optional<Allocator>& chosen) const {
  if (!chosen) return allocators;
  const auto is_alike = [&](const Allocator& own) { return own.is_fresh() == chosen->is_fresh(); };
  return std::ranges::any_of(allocators, is_alike) ? std::vector{*chosen}
                                                   : std::vector<Allocator>();
}

const InputKind& kind_of(Input input) {
  for (const Topic& topic : topics()) {
    const auto found = std::ranges::find(topic.kinds, input, &InputKind::input);
    if (found != topic.kinds.end()) return **found;
  }
  throw std::logic_error("a property takes a kind of input that no topic has");
}

const InputKind& kind_recognizing(const Source& source) {
  for (const Topic& topic : topics()) {
    for (const InputKind* kind : topic.kinds) {
      if (kind->recognizes(source)) return *kind;
    }
  }
  return *topics().front().kinds.front();
}

const std::deque<Property>& catalogue() { return registry(); }

const Property* find_property(std::string_view name) {
  const auto found = std::ranges::find(catalogue(), name, &Property::name);
  if (found != catalogue().end()) return &*found;
  for (const Topic& topic : topics()) {
    if (const Property* named = topic.property_named ? topic.property_named(name) : nullptr)
      return named;
  }
  return nullptr;
}

void register_property(Property property) {
  if (std::ranges::count(catalogue(), property.name, &Property::name) > 0) {
    throw std::invalid_argument("there is already a property named " + property.name);
  }
  registry().push_back(std::move(property));
}

bool is_named_by(std::span<const std::string> globs, const std::string& name) {
  bool is_named = std::ranges::all_of(globs, is_negative);
  for (const std::string& glob : globs) {
    if (matches(glob, name)) is_named = !is_negative(glob);
  }
  return is_named;
}

std::vector<const Property*> select_properties(std::span<const std::string> globs) {
  for (const std::string& glob : globs) {
    if (std::ranges::none_of(catalogue(),
                             [&](const Property& one) { return matches(glob, one.name); })) {
      throw std::invalid_argument("no property matches " + glob + "; see aam list properties");
    }
  }
  std::vector<const Property*> selected;
  for (const Property& property : catalogue()) {
    if (is_named_by(globs, property.name)) selected.push_back(&property);
  }
  return selected;
}

}  // namespace aam::properties
