// Finds properties and kinds of input, by name, among all the topics.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "aam/properties/core/kind.hpp"

namespace aam::properties {

// What one folder adds to the catalogue.
struct Topic {
  std::vector<const InputKind*> kinds = {};
  std::vector<Property> (*properties)() = nullptr;
  // For properties that exist only once a user names them. Null if the name is none of those.
  const Property* (*property_named)(std::string_view) = nullptr;
};
// Defined in catalogue.cpp, the one file that knows them all.
const std::vector<Topic>& topics();

const InputKind& kind_of(Input input);
inline const InputKind& kind_of(const Property& property) { return kind_of(property.input); }
// For a file that is no saved case: the kind that recognizes it, or else the first of all.
const InputKind& kind_recognizing(const Source& source);

const std::deque<Property>& catalogue();
// One of those, or one that a user claims of a specification. Null if there is none.
const Property* find_property(std::string_view name);

// Adds a property of your own. Call this before any check is running.
void register_property(Property property);

// Whether the name matches any of the globs, or there are none. A glob that starts with ! takes
// away from those before it, or from all.
bool is_named_by(std::span<const std::string> globs, const std::string& name);
// Throws std::invalid_argument if a glob matches nothing.
std::vector<const Property*> select_properties(std::span<const std::string> globs);

}  // namespace aam::properties
