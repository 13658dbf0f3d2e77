#include "aam/properties/catalogue.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <stdexcept>

#include "aam/properties/claims/claims.hpp"
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/outside/subjects.hpp"

namespace aam::properties {
namespace {

// What holds of the Scheme machines under 1cfa holds under m1. The metalanguage has no such thing.
void add_flat_closures(Property& property) {
  if (property.text_judge) {
    property.text_judge = [judge = property.text_judge](
                              const Source& text, const Allocator& allocator,
                              const oracle::Budgets& budgets, oracle::Exercised& exercised) {
      return allocator.has_flat_closures()
                 ? oracle::Verdict::skipped("the metalanguage has no flat closures")
                 : judge(text, allocator, budgets, exercised);
    };
    return;
  }
  const auto takes_scheme = [](const std::string& name) {
    return oracle::machine_named(name).language == Language::kScheme;
  };
  if (std::ranges::count(property.allocators, Allocator::kcfa(1)) > 0 &&
      std::ranges::all_of(property.judge.machines, takes_scheme))
    property.allocators.push_back(Allocator::mcfa(1));
}

bool is_negative(const std::string& glob) { return glob.starts_with('!'); }

bool matches(const std::string& glob, const std::string& name) {
  return glob == name || fnmatch(&glob[is_negative(glob) ? 1 : 0], name.c_str(), 0) == 0;
}

std::deque<Property>& registry() {
  static std::deque<Property> all = [] {
    std::deque<Property> found;
    for (const auto subject :
         {scheme_properties, shared_properties, lambda_properties, ladder_properties,
          pushdown_properties, limp_properties, contract_properties, outside_properties}) {
      std::ranges::move(subject(), std::back_inserter(found));
    }
    std::ranges::for_each(found, add_flat_closures);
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

const std::deque<Property>& catalogue() { return registry(); }

const Property* find_property(std::string_view name) {
  const auto found = std::ranges::find(catalogue(), name, &Property::name);
  return found != catalogue().end() ? &*found : spec_property_named(name);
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
