// All that decides one generated case. Where the generator itself crashes there is no input to
// save, so the recipe is saved in its place:
//
//   ;; recipe 1
//   ;; seed: 8051
//   ;; index: 12
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aam/properties/core/kind.hpp"

namespace aam::properties {

struct Recipe {
  std::uint64_t seed = 0;
  Case wanted = {};
  std::optional<std::string> choices = {};  // that come first, in a guided campaign

  // Runs the property's generator, and leaves its choices here. A search has its own verdict.
  std::pair<std::string, std::optional<Judged>> follow(const Property& property,
                                                       const oracle::Budgets& budgets);
  std::string text() const;
};

// If the text holds a recipe, the input that this gives today. Throws InputError, or whatever the
// generator does.
std::optional<std::string> input_from_recipe(const Property& property, const Source& source,
                                             const oracle::Budgets& budgets);
bool has_recipe(std::string_view text);

}  // namespace aam::properties
