#include "aam/properties/catalogue.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <stdexcept>

#include "aam/properties/primitive_programs.hpp"

namespace aam::properties {
namespace {

using namespace oracle;

std::deque<Property>& registry() {
  const std::vector fresh = {Allocator::fresh()};
  const std::vector finite = {Allocator::kcfa(0), Allocator::kcfa(1), Allocator::single(),
                              Allocator::hash(127, 1)};
  static std::deque<Property> all = {
      {.name = "run-prints-expected-output",
       .claim = "A program prints what the .out file beside it holds.",
       .source = "R5RS",
       .allocators = fresh,
       .judge = prints_expected_output()},
      {.name = "run-matches-reference",
       .claim = "The interpreter and ref-scheme have the same output, result and facts.",
       .source = "Figure 6",
       .allocators = fresh,
       .judge = same_run("ref-scheme", "worklist")},
      {.name = "ref-scheme-covers-run",
       .claim = "With a store per state, every fact of the concrete run is covered.",
       .source = "§3.2",
       .allocators = finite,
       .judge = covers_concrete_run("ref-scheme")},
      {.name = "ref-whole-space-covers-run",
       .claim = "With one store, every fact of the concrete run is covered.",
       .source = "§3.3.2",
       .allocators = finite,
       .judge = covers_concrete_run("ref-whole-space")},
      {.name = "worklist-covers-run",
       .claim = "The tuned analysis covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite,
       .judge = covers_concrete_run("worklist")},
      {.name = "worklist-matches-whole-space",
       .claim = "The tuned analysis finds exactly the facts of the least fixed point.",
       .source = "§3.3.2",
       .allocators = finite,
       .judge = same_facts("ref-whole-space", "worklist")},
      {.name = "abstract-delta-covers-concrete",
       .claim = "The abstract meaning of each primitive covers its results, effects and errors.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = [](Dice& dice,
                    int /*size*/) { return program_calling(dice.pick(primitives()), dice); },
       .judge = covers_concrete_run("worklist"),
       .applies_to_files = false},
  };
  return all;
}

}  // namespace

const std::deque<Property>& catalogue() { return registry(); }

void register_property(Property property) {
  if (std::ranges::count(catalogue(), property.name, &Property::name) > 0) {
    throw std::invalid_argument("there is already a property named " + property.name);
  }
  registry().push_back(std::move(property));
}

std::vector<const Property*> select_properties(std::span<const std::string> globs) {
  const auto matches = [](const std::string& glob, const Property& property) {
    return fnmatch(glob.c_str(), property.name.c_str(), 0) == 0;
  };
  for (const std::string& glob : globs) {
    if (std::ranges::none_of(catalogue(),
                             [&](const Property& one) { return matches(glob, one); })) {
      throw std::invalid_argument("no property matches " + glob + "; see aam list properties");
    }
  }
  std::vector<const Property*> selected;
  for (const Property& property : catalogue()) {
    if (globs.empty() || std::ranges::any_of(globs, [&](const std::string& glob) {
          return matches(glob, property);
        })) {
      selected.push_back(&property);
    }
  }
  return selected;
}

}  // namespace aam::properties
