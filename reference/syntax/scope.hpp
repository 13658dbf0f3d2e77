// What identifiers mean during expansion. Hygiene is by renaming: each
// identifier that a macro inserts is a new name, which means what the old one did where the macro
// was defined unless the expansion itself binds it.
#pragma once

#include <cstdint>
#include <map>
#include <variant>

#include "aam/reference/syntax/expr.hpp"
#include "aam/reference/syntax/syntax.hpp"

namespace aam {

class Macro;
class Scope;
struct Keyword;

struct Renaming {
  const Syntax* original;
  const Scope* scope;
};

// A name that no scope binds.
struct Free {
  Datum symbol;
  bool operator==(const Free&) const = default;
};

using Meaning = std::variant<Free, VariableId, const Macro*, const Keyword*>;

// Equal for two identifiers if binding one would bind the other.
inline std::uint64_t identity(const Syntax& identifier) {
  return identifier.renaming != nullptr ? std::bit_cast<std::uint64_t>(identifier.renaming)
                                        : identifier.atom.bits();
}

class Scope {
 public:
  explicit Scope(const Scope* parent) : parent_(parent) {}

  void bind(const Syntax& identifier, Meaning meaning) {
    meanings_[identity(identifier)] = meaning;
  }

  // In this scope alone, or null.
  const Meaning* find_here(const Syntax& identifier) const {
    const auto found = meanings_.find(identity(identifier));
    return found == meanings_.end() ? nullptr : &found->second;
  }

  Meaning lookup(const Syntax& written) const {
    const Syntax* identifier = &written;
    for (const Scope* scope = this; scope != nullptr;) {
      if (const Meaning* meaning = scope->find_here(*identifier)) return *meaning;
      scope = scope->parent_;
      if (scope == nullptr && identifier->renaming != nullptr) {
        scope = identifier->renaming->scope;
        identifier = identifier->renaming->original;
      }
    }
    return Free{identifier->atom};
  }

 private:
  const Scope* parent_;
  std::map<std::uint64_t, Meaning> meanings_;
};

}  // namespace aam
