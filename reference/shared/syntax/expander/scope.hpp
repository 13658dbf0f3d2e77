// What identifiers mean during expansion. Hygiene is by renaming: each
// identifier that a macro inserts is a new name, which means what the old one did where the macro
// was defined unless the expansion itself binds it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <variant>

#include "aam/reference/shared/syntax/core/expr.hpp"
#include "aam/reference/shared/syntax/text/syntax.hpp"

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
  bool is_builtin = false;  // so the program's own top level has no say in it
  bool operator==(const Free& other) const { return symbol == other.symbol; }
};

using Meaning = std::variant<Free, VariableId, const Macro*, const Keyword*>;

// Equal for two identifiers if binding one would bind the other.
inline std::uint64_t identity(const Syntax& identifier) {
  return identifier.renaming != nullptr ? std::bit_cast<std::uint64_t>(identifier.renaming)
                                        : identifier.atom.bits();
}

// A scope gets no new binding while one inside it is in use.
class Scope {
 public:
  Scope() = default;
  // Each scope that a search passes is paid for out of `work_left`.
  Scope(const Scope& parent, std::int64_t& work_left);

  // A name that is free in here, or in any scope that is made inside from now on, is a built-in
  // one.
  void seal() { is_sealed_ = true; }
  // For a scope that will get bindings after one has been made inside it.
  void keep_in_chain() { meanings_.try_emplace(0); }
  void bind(const Syntax& identifier, Meaning meaning) {
    meanings_[identity(identifier)] = meaning;
  }

  // In this scope alone, or null.
  const Meaning* find_here(const Syntax& identifier) const;
  Meaning lookup(const Syntax& written) const;

 private:
  const Meaning* find(const Syntax& identifier) const;

  const Scope* parent_ = nullptr;  // the nearest that binds anything
  std::size_t depth_ = 0;
  bool is_sealed_ = false;
  std::int64_t* work_left_ = nullptr;
  std::map<std::uint64_t, Meaning> meanings_;
  // What was found further out. Only one scope in many has this, and it keeps deep code linear.
  std::unique_ptr<std::map<std::uint64_t, const Meaning*>> remembered_;
};

}  // namespace aam
